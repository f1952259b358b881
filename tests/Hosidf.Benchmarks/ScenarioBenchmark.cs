using System.Diagnostics;
using System.Globalization;
using Hosidf.Analysis.Export;
using Hosidf.Analysis.Scenarios;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Tests.Shared;

namespace Hosidf.Benchmarks;

/// <summary>
/// The engine's run of a move beside a plain C loop round the exported controller, and a certificate.
/// </summary>
internal static class ScenarioBenchmark
{
    /// <summary>
    /// The plant of motor.toml behind its hold, as a free mass and a mode. The inputs are read from a table, and the
    /// error and the force are stored. The figures are left out of the time.
    /// </summary>
    private const string Source = """
        #include <math.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <time.h>
        #include "ctl.h"

        /* The flow of q'' + 2 zeta w q' + w^2 q = u over a time: two columns for the state, and one for u. */
        static void flow(double w, double zeta, double t, double m[2][3])
        {
            double s = zeta * w, d = w * sqrt(1 - zeta * zeta), e = exp(-s * t), c = cos(d * t);
            double n = w > 0 ? sin(d * t) / d : t;
            m[0][0] = e * (c + s * n), m[0][1] = e * n, m[0][2] = w > 0 ? (1 - m[0][0]) / (w * w) : t * t / 2;
            m[1][0] = -w * w * e * n, m[1][1] = e * (c - s * n), m[1][2] = e * n;
        }

        int main(int count, char **words)
        {
            long n = atol(words[1]), runs = 0;
            double *r = malloc(4 * n * sizeof *r), *ff = r + n, *error = ff + n, *force = error + n, sum = 0;
            double a[4][4] = {{0}}, older[4], newer[4], c[4] = {0.2, 0, -0.04, 0}, full[2][3], half[2][3];
            if (count != 2 || fread(r, sizeof *r, 2 * n, fopen("inputs", "rb")) != (size_t)(2 * n)) return 1;
            for (int p = 0; p < 4; p += 2) {
                double w = p * 3.141592653589793 * 900;
                flow(w, 0.02, 1 / 8e3, full), flow(w, 0.02, 0.5 / 8e3, half);
                for (int i = 0; i < 2; i++) {
                    a[p + i][p] = full[i][0], a[p + i][p + 1] = full[i][1];
                    newer[p + i] = half[i][2], older[p + i] = full[i][2] - half[i][2];
                }
            }
            clock_t start = clock();
            for (; clock() - start < CLOCKS_PER_SEC / 5; runs++) {
                ctl_state state = {0};
                double x[4] = {0}, next[4], u1 = 0, u2 = 0;
                for (long k = 0; k < n; k++) {
                    double y = 0;
                    for (int i = 0; i < 4; i++) y += c[i] * x[i];
                    error[k] = r[k] - y;
                    force[k] = ctl_update(&state, r[k] - y, ff[k]);
                    for (int i = 0; i < 4; i++) {
                        next[i] = older[i] * u2 + newer[i] * u1;
                        for (int j = 0; j < 4; j++) next[i] += a[i][j] * x[j];
                    }
                    for (int i = 0; i < 4; i++) x[i] = next[i];
                    u2 = u1, u1 = force[k];
                }
            }
            double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / runs;
            for (long k = 0; k < n; k++) sum += error[k] * error[k];
            printf("%.17g %.17g\n", seconds, sqrt(sum / n));
            return 0;
        }
        """;

    /// <summary>Rows of the work, the two times, their ratio, and by how much the RMS errors differ.</summary>
    public static IEnumerable<string[]> Rows()
    {
        var loaded = LoopFile.Load(Checkout.PathOf("tests/data/scenarios/motor.toml"));
        var given = LoopScenario.Of(loaded, "move", new ScenarioFiles())[0];
        var folder = Directory.CreateTempSubdirectory("hosidf-").FullName;
        File.WriteAllText(Path.Combine(folder, "ctl.h"), ControllerExport.Of(loaded, ExportTarget.C, "ctl").Text);
        File.WriteAllText(Path.Combine(folder, "main.c"), Source);
        Run(folder, "gcc", "-O2", "main.c", "-o", "main", "-lm");
        foreach (var seconds in new[] { 0.25, 100 })
        {
            // With no controller, the force is the feedforward.
            var scenario = given.Scenario with { Seconds = seconds };
            var inputs = scenario.Run(given.Loop with { C3 = 0 }, new() { KeepsTraces = true }).Trace!;
            File.WriteAllBytes(
                Path.Combine(folder, "inputs"),
                    [.. inputs.Reference.Concat(inputs.Force).SelectMany(BitConverter.GetBytes)]);
            double[] InC() => Array.ConvertAll(
                Run(folder, Path.Combine(folder, "main"), $"{inputs.Force.Count}").Split(' '),
                word => double.Parse(word, CultureInfo.InvariantCulture));
            ScenarioFigures InEngine() => scenario.Run(given.Loop, new() { WithBaseLinear = false }).Figures!;

            var turns = Turns.Take(() => ProcessorSeconds(InEngine), () => InC()[0]);
            yield return
            [
                $"a move and {seconds} s in all", Turns.Milliseconds(turns.Second), Turns.Milliseconds(turns.First),
                turns.Ratio, $"{Math.Abs(InEngine().RmsError / InC()[1] - 1):0e0}",
            ];
        }

        Directory.Delete(folder, recursive: true);
    }

    /// <summary>The time of a sampled-beta certificate for a loop of which nothing is known yet.</summary>
    public static string Certificate(string name)
    {
        var loop = BundledLoops.Load(name).Loop;
        return Turns.Milliseconds(Enumerable.Range(0, 15)
            .Select(_ => ProcessorSeconds(() => Stability.Check(Workloads.Fresh(loop)).Slack!)).Order().ElementAt(5));
    }

    private static double ProcessorSeconds(Func<object> work)
    {
        var (start, runs) = (Environment.CpuUsage.TotalTime, 0);
        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 200; runs++)
        {
            GC.KeepAlive(work());
        }

        return (Environment.CpuUsage.TotalTime - start).TotalSeconds / runs;
    }

    private static string Run(string folder, string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed.");
    }
}
