using System.Diagnostics;
using System.Globalization;
using Hosidf.Analysis.Export;
using Hosidf.Analysis.Scenarios;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using static System.FormattableString;

namespace Hosidf.Analysis.Tests.Export;

/// <summary>
/// What exported code needs on a drive: a limit, a start, a fault, single precision and a PLC's text.
/// </summary>
public sealed class DriveCodeTests : IDisposable
{
    private const string Strict = "-Wall -Wextra -pedantic -Wdouble-promotion -Werror";

    private const string Clock = "plant = \"1/s^2\"\n[sampling]\nrate_hz = 2e4\n";

    private static readonly ExportOptions InSingle = new() { Precision = ExportPrecision.Single };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ToolFact("gcc")]
    public void The_C_gives_the_forces_of_a_scenario_through_saturation()
    {
        static ScenarioTrace TraceOf(LoadedLoop loop) => LoopScenario.Of(loop, "move", new ScenarioFiles())[0].Scenario
            .Run(loop.Loop, new() { Hardware = loop.Hardware, KeepsTraces = true }, default).Trace!;

        // With no feedback and no limit, the force is the feedforward.
        var ahead = TraceOf(Load($"[blocks]\nc3 = \"0\"\n{Clock}{Move}")).Force;
        var loops = Enumerable.Range(1, 24).Select(Drawn).ToArray();
        var traces = Array.ConvertAll(loops, TraceOf);
        Assert.All(traces, trace => Assert.NotEmpty(trace.SaturatedSamples));
        var forces = InC(
            [.. loops.Select((loop, i) => ControllerExport.Of(loop, ExportTarget.C, $"c{i}"))],
            [.. traces.Select(trace => trace.Error.Zip(ahead).ToArray())]);
        Assert.All(traces, (trace, i) => AssertNear([.. trace.Force], forces[i], 1e-9));
    }

    [ToolFact("g++")]
    public void The_C_compiles_strictly_in_both_languages_and_meets_its_vectors()
    {
        ExportOptions[] kinds = [new(), InSingle, new() { IsSource = true }, InSingle with { IsSource = true }];
        var exports = kinds.Select((kind, i) => ControllerExport.Of(Drawn(i), ExportTarget.C, $"c{i}", kind)).ToArray();
        var vectors = Array.ConvertAll(exports, VectorsOf);
        foreach (var compiler in new[] { "gcc -std=c99", "g++ -xc++" })
        {
            var forces = InC(exports, [.. vectors.Select(InputsOf)], compiler);
            Assert.All(vectors, (rows, i) => AssertNear([.. rows.Select(row => row[2])], forces[i], 1e-12));
        }

        folder.Save("user.c", "#define c2_DECLARATIONS\n#include \"c2.c\"\n"
            + "int main(void) { static c2_state s; return (int)c2_update(&s, 0, 0); }\n");
        Shell($"gcc -std=c99 {Strict} user.c c2.c -o user");
        var refusal = Shell("gcc -U__DBL_MANT_DIG__ -D__DBL_MANT_DIG__=24 -c c2.c", fails: true);
        Assert.Contains("--precision single", refusal);
    }

    [ToolFact("octave-cli")]
    public void The_MATLAB_function_meets_its_vectors_holds_on_NaN_and_takes_integers()
    {
        foreach (var (name, kind) in new[] { ("wide", new()), ("narrow", InSingle) })
        {
            var export = ControllerExport.Of(Drawn(3), ExportTarget.Matlab, name, kind);
            folder.Save(export.FileName, export.Text);
            folder.Save($"{name}.csv", export.Vectors.Value);
        }

        folder.Save("main.m", """
            for name = {'wide', 'narrow'}
                f = str2func(name{1}); v = dlmread([name{1} '.csv'], ',', 1, 0);
                for k = 1:700, assert(abs(double(f(v(k, 1), 0, v(k, 2))) - v(k, 3)) < 1e-12 * max(v(:, 3))); end
                [u, fault] = f(NaN, 0, 0); assert(fault && abs(double(u) - v(700, 3)) < 1e-9);
            end
            clear wide; u = wide(int32(3), int32(3), 0.25); assert(u == 0.25);
            """);
        Shell("octave-cli --norc --quiet main.m");
    }

    [Theory]
    [InlineData(ExportPrecision.Double)]
    [InlineData(ExportPrecision.Single)]
    public void The_function_block_meets_its_vectors_which_reset_and_reach_both_limits(ExportPrecision precision)
    {
        foreach (var loop in Enumerable.Range(1, 4).Select(Drawn))
        {
            var export = ControllerExport.Of(loop, ExportTarget.St, "axis", new() { Precision = precision });
            var (block, rows) = (new PlcBlock(export.Text), VectorsOf(export));
            Assert.All(rows, row => Assert.Equal(row[2], block.Call(row[0], row[1])));
            Assert.Equal(loop.Hardware.Saturation, (rows.Min(row => row[2]), rows.Max(row => row[2])));
            Assert.True(rows.Zip(rows.Skip(1)).Count(pair => pair.First[0] * pair.Second[0] < 0) > 20);
        }
    }

    /// <summary>Under a constant error, only the integrators may move the force after a start.</summary>
    [Theory]
    [InlineData("c3 = \"50 * (1 + 60/s) * lead(30, 450) * notch(900, 0.02, 0.5) * exp(-s*1.2e-4)\"", 3000)]
    [InlineData("c3 = \"50 * (1 + 60/s) * (1 + 0.01/s) * lead(30, 450)\"", 3000)]
    [InlineData("c2 = \"40/s\"\nc3 = \"5 * lead(30, 450)\"", 200)]
    [InlineData("c1 = \"(1 + 40/s) * exp(-s*1e-4)\"\nc3 = \"5 * lead(30, 450)\"", 200)]
    [InlineData("c3 = \"300 * lead(30, 450)\"", (3 - 7) / 0.1)]
    public void A_start_gives_its_force_and_then_only_the_slope_of_the_integrators(string blocks, double slope)
    {
        var loop = Load($"[reset]\nbase = \"lowpass(250)\"\ngamma = 0\n[blocks]\n{blocks}\n{Clock}");
        var block = new PlcBlock(ControllerExport.Of(loop, ExportTarget.St, "axis").Text);
        block.Call(-5, 0);
        (block["start"], block["start_force"]) = (1, 7);
        Assert.Equal(7 + 2, block.Call(0.01, 2), 1e-9);
        block["start"] = 0;
        var perSample = (slope > 0 ? 0.01 * slope : slope) / 2e4;

        // A delay line starts level, so the slope sets in late, and a lead behind it magnifies that.
        var late = blocks.Contains("exp", StringComparison.Ordinal) ? 10 : 0;
        Assert.All(Enumerable.Range(1, 40), k =>
            Assert.Equal(7 + k * perSample, block.Call(0.01, 0), (late + 0.02 * k) * Math.Abs(perSample)));
    }

    [Fact]
    public void A_HIGS_starts_at_its_gain()
    {
        var loop = Load(BundledLoops.Text("higs-pid"));
        var block = new PlcBlock(ControllerExport.Of(loop, ExportTarget.St, "axis").Text);
        (block["start"], block["start_force"]) = (1, 7);
        Assert.Equal(7, block.Call(0.01, 0), 1e-9);
    }

    [ToolFact("gcc")]
    public void An_input_that_is_not_finite_holds_the_force_and_leaves_the_state()
    {
        folder.Save("c.h", ControllerExport.Of(Drawn(1), ExportTarget.C, "c", InSingle).Text);
        folder.Save("main.c", """
            #include <math.h>
            #include "c.h"
            static c_state a, b;
            int main(void) {
                float held = c_step(&a, 1e-6f, 0);
                c_step(&b, 1e-6f, 0);
                if (a.fault || c_step(&a, 0, NAN) != held || c_update(&a, 0, -INFINITY) != held || !a.fault) return 1;
                if (c_step(&a, 2e-6f, 0) != c_step(&b, 2e-6f, 0) || !a.fault) return 2;
                c_start(&a, 1e-6f, 3);
                return a.fault || fabsf(c_update(&a, 1e-6f, 0) - 3) > 1e-4f;
            }
            """);
        Shell($"gcc -std=c99 {Strict} main.c -o main");
        Shell(folder.PathOf("main"));
    }

    [Fact]
    public void Single_precision_keeps_the_depth_of_a_slow_notch()
    {
        var loop = Load($"[blocks]\nc3 = \"notch(1.5, 0.005, 0.5)\"\n{Clock}");
        var export = ControllerExport.Of(loop, ExportTarget.St, "axis", InSingle);
        var block = new PlcBlock(export.Text);
        var forces = Enumerable.Range(0, 80_000).Select(k => block.Call((float)Math.Sin(Math.Tau * 1.5 * k / 2e4), 0));
        Assert.Equal(-40, 20 * Math.Log10(forces.ToArray()[60_000..].Max(Math.Abs)), 0.05);
        Assert.Contains("In single precision the force differs", export.Text);
        Assert.DoesNotContain(export.Warnings, warning => warning.Code == "single-precision");
    }

    [Fact]
    public void Rounding_that_matters_and_a_loop_that_diverges_get_warnings()
    {
        var deep = Load($"[blocks]\nc3 = \"notch(1.5, 1e-7, 1)\"\n{Clock}");
        Assert.Contains(
            ControllerExport.Of(deep, ExportTarget.C, "c", InSingle).Warnings, one => one.Code == "single-precision");

        var export = ControllerExport.Of(Load(Diverging), ExportTarget.C, "c");
        Assert.Equal("loop-diverges", Assert.Single(export.Warnings).Code);
        Assert.Matches("Verdict: .*(?i)diverges", export.Text);
    }

    /// <summary>It is stable without its resets.</summary>
    private static string Diverging => """
        [reset]
        base = "lowpass(187)"
        gamma = 0.2
        [blocks]
        c3 = "39 * (1 + 2*pi*10/s) * lead(76, 400) * lead(255, 1000)"
        cs = "(s/6283 + 1)/(s/125.7 + 1)"
        plant = "661500/(83.57*s^2 + 279.4*s + 583700)"
        [sampling]
        rate_hz = 2000
        latency = 2.5e-4
        """;

    private static string Move => """
        [scenarios.move]
        reference = { distance = 1e-3, velocity = 0.1, acceleration = 20, jerk = 8000 }
        feedforward = { acceleration = 0.95 }
        seconds = 0.04

        """;

    private static double[][] VectorsOf(ControllerExport export) =>
        [.. export.Vectors.Value.Split('\n')[1..^1].Select(row => Array.ConvertAll(row.Split(','), Parsed))];

    private static (double, double)[] InputsOf(double[][] rows) => [.. rows.Select(row => (row[0], row[1]))];

    private static double Parsed(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static void AssertNear(double[] expected, double[] actual, double share) =>
        Assert.InRange(expected.Select((value, k) => Math.Abs(value - actual[k])).Max(), 0, share * expected.Max());

    private LoadedLoop Load(string text) => LoopFile.Load(folder.Save("loop.toml", text));

    /// <summary>
    /// A loop with integrators, delays and resets in changing places, and less force than its move needs.
    /// </summary>
    private LoadedLoop Drawn(int seed)
    {
        var random = new Random(seed);
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        int Between(int low, int high) => random.Next(low, high);
        var integrators = Any("1", "(1 + 60/s)", "(s^2 + 40*s + 900)/s^2");
        return Load(Invariant($"""
            [reset]
            base = "{Any("lowpass(300)", "lowpass(500, 0.9)", "1 + 90/s")}"
            gamma = {Any("0", "0.3", "-0.2")}
            [blocks]
            c1 = "{Any("1", "lead(400, 900) * exp(-s*1.3e-4)", "1 + 20/s")}"
            c2 = "{Any("0", "0.1 + 9/s")}"
            c3 = "{Between(40, 120)}e3 * lead(30, {Between(300, 900)}) * {integrators}"
            cs = "{Any("1", "lead(200, 2000)")}"
            {Clock}{Move}[hardware]
            saturation = [-{Between(12, 18)}, {Between(12, 18)}]
            """));
    }

    /// <summary>The forces that each controller gives for its errors and feedforwards.</summary>
    private double[][] InC(ControllerExport[] exports, (double, double)[][] inputs, string compiler = "gcc -std=c99")
    {
        Array.ForEach(exports, export => folder.Save(export.FileName, export.Text));
        var numbers = inputs.SelectMany(run => run).Select(x => Invariant($"{x.Item1} {x.Item2} "));
        folder.Save("inputs", string.Concat(numbers));
        var runs = inputs.Select((run, i) => $"static c{i}_state s{i}; for (int k = 0; k < {run.Length} && "
            + $"fscanf(in, \"%lf %lf\", &e, &f); k++) printf(\"%.17g \", (double)c{i}_update(&s{i}, e, f));\n");
        folder.Save("main.c", $$"""
            #include <stdio.h>
            {{string.Concat(exports.Select(export => $"#include \"{export.FileName}\"\n"))}}
            int main(void) { double e, f; FILE *in = fopen("inputs", "r"); {{string.Concat(runs)}} return 0; }
            """);
        Shell($"{compiler} {Strict} -ffp-contract=off main.c -o main");
        return [.. Shell(folder.PathOf("main")).TrimEnd().Split(' ').Select(Parsed).Chunk(inputs[0].Length)];
    }

    private string Shell(string command, bool fails = false)
    {
        var words = command.Split(' ');
        var start = new ProcessStartInfo(words[0], words[1..]) { WorkingDirectory = folder.Root };
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var complaints = process.StandardError.ReadToEndAsync();
        var printed = process.StandardOutput.ReadToEnd() + complaints.Result;
        process.WaitForExit();
        Assert.True(process.ExitCode != 0 == fails, $"{command} ended with {process.ExitCode}: {printed}");
        return printed;
    }
}
