using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Hosidf.Analysis.Export;
using Hosidf.Analysis.Simulating;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Tests.Export;

public sealed class ControllerExportTests : IDisposable
{
    private const int Samples = 600;

    /// <summary>Every kind of block, with delays, a held element, and a name that tries to leave its comment.</summary>
    private const string Awkward = """
        name = "a */ #error x /* ??/ \\\n#error y\r%}\nerror('z') \u2028 \\"
        [reset]
        a = [[-900, -4e5], [1, 0]]
        b = [1, 0]
        c = [30, 4e5]
        d = 0.1
        gamma = [-0.3, 1]
        [blocks]
        c1 = "(s/900 + 1)/(s/2000 + 1) * exp(-s*2.5e-4)"
        c2 = "0.2 + 40/s"
        c3 = "-3 * (s^2 + 40*s + 1e6)/(s^2 + 900*s + 1e6) * exp(-s*1e-4)"
        c4 = "1/(s/9000 + 1)^2"
        cs = "(s/500 + 1)/(s/5000 + 1)"
        plant = "1/(s + 1)"
        [sampling]
        rate_hz = 1e4
        element = "zoh"
        """;

    // Whole steps, as an encoder gives, so that the error rests at zero between its signs.
    private static readonly double[] Reference = Signal(k => Math.Round(4 * Math.Sin(0.043 * k)));
    private static readonly double[] Measurement = Signal(k => Math.Round(2 * Math.Sin(0.171 * k)));

    private readonly ScratchFolder folder = new();

    private LoadedLoop[] Loops => [.. new[] { "cglp-pid", "pid", "pci-pid", "sore" }
        .Select(name => BundledLoops.Text(name) + "[sampling]\nrate_hz = 1e4\n")
        .Append(BundledLoops.Text("higs-pid"))
        .Append(BundledLoops.Text("sampled-cglp-pid").Replace("[reset]", "[reset]\ndead_band = 2.5\ndwell = 2.5e-3"))
        .Append(Awkward).Append("[blocks]\nplant = \"1/s\"\n[sampling]\nrate_hz = 1e4\n")
        .Select(text => LoopFile.Load(folder.Save("loop.toml", text)))];

    public void Dispose() => folder.Dispose();

    [ToolFact("gcc")]
    public void The_C_header_compiles_strictly_and_follows_the_simulator()
    {
        var loops = Loops;
        var calls = loops.Select((_, i) =>
            $"{{ c{i}_state s = {{0}}; for (int k = 0; k < {Samples}; k++) "
            + $"printf(\"%.17g\\n\", c{i}_step(&s, r[k], y[k])); }}");
        folder.Save("main.c", $$"""
            #include <stdio.h>
            {{string.Concat(Save(loops, ExportTarget.C).Select(file => $"#include \"{file}\"\n#include \"{file}\"\n"))}}
            static const double r[] = { {{Listed(Reference)}} }, y[] = { {{Listed(Measurement)}} };
            int main(void) { {{string.Join('\n', calls)}} return 0; }
            """);
        Run("gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "main.c", "-o", "main");
        FollowsTheSimulator(loops, Numbers(Run(folder.PathOf("main"))));
    }

    [ToolFact("octave-cli")]
    public void The_MATLAB_function_follows_the_simulator_in_Octave()
    {
        var loops = Loops;
        var calls = Save(loops, ExportTarget.Matlab).Select((_, i) =>
            $"c{i}(1, 0); clear c{i}; for k = 1:{Samples}, fprintf('%.17g\\n', c{i}(r(k), y(k))); end");
        folder.Save("main.m", $"r = [{Listed(Reference)}]; y = [{Listed(Measurement)}];\n{string.Join('\n', calls)}\n");
        FollowsTheSimulator(loops, Numbers(Run("octave-cli", "--norc", "--quiet", "main.m")));
    }

    [Fact]
    public void The_library_runs_the_same_controller()
    {
        LoadedLoop[] loops = [.. Loops.Where(loaded => loaded.Loop.C4 is TransferFunction { Order: 0 })];
        double[] errors = [.. Reference.Zip(Measurement, (r, y) => r - y)];
        FollowsTheSimulator(loops, [.. loops.SelectMany(loaded => SampledController.Of(loaded.Loop).Run(errors))]);
    }

    [Fact]
    public void The_coefficients_are_those_of_the_trapezoidal_rule()
    {
        const string text = "[reset]\na = [[-2]]\nb = [3]\nc = [5]\nd = 0\ngamma = 0.5\n"
            + "[blocks]\nc3 = \"exp(-s*0.5)/s\"\nplant = \"1/s\"\n[sampling]\nrate_hz = 4\n";
        var export = ControllerExport.Of(LoopFile.Load(folder.Save("loop.toml", text)), ExportTarget.Json);
        var json = JsonDocument.Parse(export.Text).RootElement;
        Assert.Equal("""{"sos":[[0.125,0.125,0,1,-1,0]],"delaySamples":2}""", json.GetProperty("c3").GetRawText());
        Assert.Equal(0.75 / 1.25, json.GetProperty("element").GetProperty("transition")[0][0].GetDouble(), 1e-15);
        Assert.Equal(0.375 / 1.25, json.GetProperty("element").GetProperty("inputNow")[0].GetDouble(), 1e-15);
    }

    private static double[] Signal(Func<int, double> at) => [.. Enumerable.Range(0, Samples).Select(at)];

    private static string Listed(double[] values) => string.Join(", ", values.Select(value => $"{(int)value}"));

    private static double[] Numbers(string lines) =>
        [.. lines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => double.Parse(line, CultureInfo.InvariantCulture))];

    private static void FollowsTheSimulator(LoadedLoop[] loops, double[] outputs)
    {
        Assert.Equal(loops.Length * Samples, outputs.Length);
        foreach (var (loaded, actual) in loops.Zip(outputs.Chunk(Samples)))
        {
            var model = SimulatorModel.Of(loaded);
            var expected = VirtualStage.Controller(model.Loop, model.Stage!, Reference, Measurement);
            var tolerance = 1e-11 * expected.Max(Math.Abs);
            Assert.All(expected, (value, k) => Assert.Equal(value, actual[k], tolerance));
        }
    }

    private string[] Save(LoadedLoop[] loops, ExportTarget target) => [.. loops
        .Select((loaded, i) => ControllerExport.Of(loaded, target, $"c{i}"))
        .Select(export => Path.GetFileName(folder.Save(export.FileName, export.Text)))];

    private string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, error.Result);
        return output;
    }
}

/// <summary>A test that is skipped without a program on the path, unless HOSIDF_REQUIRE_TOOLS is 1.</summary>
internal sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(string program)
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        Program = program;
        Skip = Environment.GetEnvironmentVariable("HOSIDF_REQUIRE_TOOLS") == "1"
            || folders.Any(folder => File.Exists(Path.Combine(folder, program)))
            ? null
            : $"{program} was not found.";
    }

    public string Program { get; }
}
