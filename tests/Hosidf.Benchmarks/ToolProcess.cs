using System.Diagnostics;
using System.Globalization;
using Hosidf.Tests.Shared;

namespace Hosidf.Benchmarks;

/// <summary>The cost of whole runs of the tool, start-up included.</summary>
internal static class ToolProcess
{
    private static readonly string Tool = Path.Combine(AppContext.BaseDirectory, "Hosidf.Cli.dll");

    /// <summary>The median time and the largest resident memory of some runs.</summary>
    public static (double Seconds, double Megabytes) Measure(int runs, params string[] arguments)
    {
        var costs = Enumerable.Range(0, runs).Select(_ => RunOnce(arguments)).Order().ToArray();
        return (costs[runs / 2].Seconds, costs.Max(cost => cost.Megabytes));
    }

    /// <summary>The cost of estimating a response from a simulated recording of this length, saved as text.</summary>
    public static (double Seconds, double Megabytes) MeasureRecording(
        int samples, Func<int, double> input, params string[] flags)
    {
        var folder = Directory.CreateTempSubdirectory("hosidf-");
        try
        {
            // A mode at 13 Hz, at 10 kHz, with noise and hum on its sensor.
            var (path, random, now, before) = (Path.Combine(folder.FullName, "simulated.csv"), new Random(1), 0.0, 0.0);
            string Row(int i)
            {
                var (u, y) = (input(i), now + 1e-6 * random.NextDouble() + 1e-5 * double.SinPi(i * 0.010002));
                (now, before) = (1.9996 * now - 0.99967 * before + 7e-5 * u, now);
                return $"{i / 1e4:F4},{u:G9},{y:G9}";
            }

            File.WriteAllLines(path, Enumerable.Range(0, samples).Select(Row).Prepend("time (s),u,y"));
            return Measure(3, ["frf", path, "--from", "u", "--to", "y", .. flags]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The seconds of 50 designs through the Python package, and of as many runs of the tool.</summary>
    public static (double Package, double Tool) MeasureDesigns()
    {
        var script = Checkout.PathOf("tests/Hosidf.Benchmarks/designs.py");
        using var python = Process.Start(new ProcessStartInfo("/usr/bin/python3", ["-B", "-W", "ignore", script])
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["HOSIDF"] = $"dotnet \"{Tool}\"",
                ["PYTHONPATH"] = Checkout.PathOf("harness/clients/python"),
            },
        })!;
        return python.StandardOutput.ReadToEnd().Split(' ') is [var package, var tool]
            ? (double.Parse(package, CultureInfo.InvariantCulture), double.Parse(tool, CultureInfo.InvariantCulture))
            : throw new InvalidOperationException("designs.py failed. It needs Python with NumPy.");
    }

    private static (double Seconds, double Megabytes) RunOnce(string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Tool, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var clock = Stopwatch.StartNew();
        var errors = process.StandardError.ReadToEndAsync();
        process.BeginOutputReadLine();
        var peak = 0L;
        while (!process.WaitForExit(5))
        {
            peak = Math.Max(peak, PeakMemory(process));
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException(
                $"hosidf {arguments[0]} exited with {process.ExitCode}. {errors.Result}");
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
