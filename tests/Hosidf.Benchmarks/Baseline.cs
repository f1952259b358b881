using System.Diagnostics;
using System.Numerics;
using System.Text.Json;

namespace Hosidf.Benchmarks;

/// <summary>The time and the answer of one piece of work in baseline.py.</summary>
internal sealed record Baseline(double Seconds, double[][] Answer)
{
    /// <summary>Runs the script with the first Python that has SciPy.</summary>
    public static Dictionary<string, Baseline> Run()
    {
        foreach (var python in new[] { "/usr/bin/python3", "python3", "python" })
        {
            if (Output(python, "-c", "import scipy") is not null)
            {
                var json = Output(python, Path.Combine(AppContext.BaseDirectory, "baseline.py"))
                    ?? throw new InvalidOperationException("baseline.py failed.");
                return JsonSerializer.Deserialize<Dictionary<string, Baseline>>(json, JsonSerializerOptions.Web)!;
            }
        }

        throw new InvalidOperationException("The baselines need Python with SciPy: apt-get install python3-scipy");
    }

    /// <summary>
    /// The largest difference from our answer, relative to the baseline's, which must be within bounds.
    /// </summary>
    public double Compare(IEnumerable<Complex> ours, double tolerance)
    {
        var errors =
            ours.Select((value, i) => (value / new Complex(Answer[i][0], Answer[i][1]) - 1).Magnitude).ToArray();
        return errors.Length == Answer.Length && Array.TrueForAll(errors, error => error <= tolerance)
            ? errors.Max()
            : throw new InvalidOperationException($"The answers differ by {errors.Max():E1}, past {tolerance:E0}.");
    }

    private static string? Output(string program, params string[] arguments)
    {
        try
        {
            using var process =
                Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : null;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }
}
