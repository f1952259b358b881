using System.Diagnostics;

namespace Hosidf.Benchmarks;

/// <summary>The cost of whole runs of the tool, start-up included.</summary>
internal static class ToolProcess
{
    /// <summary>The median time and the largest resident memory of some runs.</summary>
    public static (double Seconds, double Megabytes) Measure(int runs, params string[] arguments)
    {
        var costs = Enumerable.Range(0, runs).Select(_ => RunOnce(arguments)).Order().ToArray();
        return (costs[runs / 2].Seconds, costs.Max(cost => cost.Megabytes));
    }

    /// <summary>The cost of estimating a response from a simulated recording of this length, saved as text.</summary>
    public static (double Seconds, double Megabytes) MeasureRecording(int samples)
    {
        var folder = Directory.CreateTempSubdirectory("hosidf-");
        try
        {
            var path = Path.Combine(folder.FullName, "simulated.csv");
            var rows = Enumerable.Range(0, samples).Select(i =>
                $"{i / 1e4:F4},{Math.Sin(Math.Tau * i / 100):F9},{0.5 * Math.Sin(Math.Tau * i / 100 - 1):F9}");
            File.WriteAllLines(path, rows.Prepend("time (s),u,y"));
            return Measure(3, "frf", path, "--from", "u", "--to", "y", "--period", "100");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (double Seconds, double Megabytes) RunOnce(string[] arguments)
    {
        var tool = Path.Combine(AppContext.BaseDirectory, "Hosidf.Cli.dll");
        var start = new ProcessStartInfo("dotnet", [tool, .. arguments])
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
