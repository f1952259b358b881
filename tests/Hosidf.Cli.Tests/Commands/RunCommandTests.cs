using System.Numerics;
using System.Text.Json;
using Hosidf.Analysis.Simulating;
using Hosidf.Formats.Loops;
using Hosidf.Measurements;
using Hosidf.ReferenceSim;

namespace Hosidf.Cli.Tests.Commands;

public sealed class RunCommandTests : IDisposable
{
    /// <summary>y[k+1] = y[k] + g e[k] / 2, so with g = 1 the error halves with each sample.</summary>
    private const string Halving = "[params]\ng = 1\n[blocks]\nc3 = 500\nplant = 'g/s'\n[sampling]\nrate_hz = 1000\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The values were computed with NumPy and SciPy.
    [Theory]
    [InlineData("motor")]
    [InlineData("motor-linear")]
    [InlineData("motor-limited")]
    public void The_figures_are_the_reference_values(string loop)
    {
        var found = ToolRun.Of("run --json", Stored(loop)).AssertDone().Json.List("scenarios");
        var all = JsonElement.Parse(File.ReadAllText(Checkout.PathOf("tests/data/scenarios/values.json")));

        Assert.All(all.EnumerateArray().Where(entry => $"{entry.At("loop")}" == loop).ToArray(), expected =>
        {
            var actual = found.Single(one => $"{one.At("name")}" == $"{expected.At("scenario")}");
            var chance = expected.TryGetProperty("standardError", out var error) ? 3 * error.GetDouble() : 0;
            foreach (var figure in expected.EnumerateObject().Skip(2).Where(figure => figure.Name != "standardError"))
            {
                var value = figure.Value.GetDouble();
                Assert.Equal(value, actual.Number(figure.Name), 1e-6 * value + chance);
            }
        });
    }

    [Fact]
    public void Anti_windup_settles_a_move_that_runs_away_without_it()
    {
        var text = File.ReadAllText(Stored("motor-limited"))
            .Replace("99.9", "60").Replace("seconds = 0.25", "seconds = 0.8").Replace("5e-09", "0");

        var without = ToolRun.Of("run --json", folder.Save("a.toml", text));
        var with = ToolRun.Of("run --json", folder.Save("b.toml", text.Replace("anti_windup = false", "")));

        // NumPy gives 0.2 m, and 108 ms with another kind of conditional integration.
        Assert.Equal((1, "diverges"), (without.Code, $"{without.Json.List("scenarios")[0].At("status")}"));
        Assert.Equal(0.2, without.Json.List("scenarios")[0].Number("peakError"), 0.02);
        Assert.Equal(0.108, with.AssertDone().Json.List("scenarios")[0].Number("settling"), 0.01);
    }

    [Fact]
    public void A_loop_that_diverges_through_its_resets_fails_however_short_the_run()
    {
        var text = File.ReadAllText(Checkout.PathOf("tests/data/stability/late-trigger.toml"))
            + "[scenarios.a]\nreference = { step = 1 }\nseconds = 0.01\nband = 10\n";

        var run = ToolRun.Of("run --json", folder.Save("a.toml", text));

        var row = run.Json.List("scenarios")[0];
        Assert.Equal((1, "diverges", "ok"), (run.Code, $"{row.At("status")}", $"{row.At("baseLinear", "status")}"));
        Assert.False(row.TryGetProperty("settling", out _));
    }

    [Fact]
    public void Every_case_gets_a_row_and_every_form_the_same_numbers()
    {
        var path = folder.Save("a.toml", Halving + """
            [scenarios.a]
            reference = { step = "2*g" }
            seconds = 0.02
            window = 0.002
            [tune]
            cases = [{ g = 3 }]
            """);

        var run = ToolRun.Of("run --json --out", folder.PathOf("a.mat"), "--trace", folder.PathOf("t.csv"), path);
        ToolRun.Of("run --out", folder.PathOf("a.csv"), "--trace", folder.PathOf("t.json"), path).AssertDone();

        // A case changes the plant alone, so the step stays 2, and the error is 2 (-1/2)^k.
        var rows = run.AssertDone().Json.List("scenarios");
        Assert.Equal([(0, 0), (1, 0.5)], rows.Select(row => (row.Number("case"), row.Number("overshoot"))));
        Assert.Equal([0, 0.5], Column("a.mat", "overshoot"));
        Assert.Equal([0, 0.5], Column("a.csv", "overshoot"));
        Assert.Equal([2, -1, 0.5], Column("t.csv", "error")[20..23]);
        Assert.Equal([2, -1, 0.5], folder.Json("t.json").List("scenarios")[1].Numbers("trace", "error")[..3]);
        Assert.Contains("a, case 1", ToolRun.Of("run", path).Out);
    }

    [Fact]
    public void Files_give_a_move_and_a_spectrum()
    {
        folder.Save("ramp.csv", "time (s),r (mm)\n0,0\n0.002,4\n0.004,4\n0.006,4\n");
        folder.Save("psd.csv", "hz,psd\n0,0.006\n500,0.006\n");
        var path = folder.Save("a.toml", Halving + "[scenarios.a]\nreference = { file = 'ramp.csv' }\n"
            + "[scenarios.b]\nnoise = { psd = 'psd.csv', scale = 2 }\n");

        var run = ToolRun.Of("run --json --out", folder.PathOf("a.svg"), "--spectrum", folder.PathOf("s.csv"), path);

        // White noise gives the error a third of its variance.
        var rows = run.AssertDone().Json.List("scenarios");
        Assert.Equal((0.002, 0.003), (rows[0].Number("moveEnd"), Math.Round(rows[0].Number("peakError"), 12)));
        Assert.Equal(2, rows[1].Number("rmsError"), 1e-6);
        Assert.Equal(2, Column("s.csv", "cas")[^1], 1e-6);
        Assert.Contains("Cumulative amplitude", File.ReadAllText(folder.PathOf("a.svg")));
        ToolRun.Of("run --out", folder.PathOf("psd.csv"), path).AssertRefused("is an input");
    }

    [Fact]
    public void A_seed_names_the_run()
    {
        var path = folder.Save("a.toml", Halving + "[scenarios.a]\nnoise = { rms = 1 }\n");
        string Run(int seed) => ToolRun.Of($"run --json --seed {seed}", path).AssertDone().Out;

        Assert.Equal(Run(5), Run(5));
        Assert.NotEqual(Run(5), Run(6));
    }

    [Theory]
    [InlineData("reference = { distance = 1, velocity = 1, acceleration = 9 }\nseconds = 1",
        ":8: scenarios.a: The move ends")]
    [InlineData("reference = { step = 1, start = 0.9 }\nseconds = 1\nwindow = 0.2", "longer than the 0.1 s")]
    [InlineData("reference = { step = 1 }\nseconds = 1e6", "limit of 100,000,000 samples")]
    [InlineData("reference = { step = 1 }", "needs its length")]
    [InlineData("reference = { step = 1 }\nseconds = 1\nband = -1", "above zero")]
    [InlineData("reference = { distance = 1, velocity = 1, jerk = 1 }\nseconds = 9",
        ":9: scenarios.a.reference: The source needs its acceleration")]
    [InlineData("reference = { step = 1, hz = 2 }", "exactly one of")]
    [InlineData("reference = 1", "A source is a table")]
    [InlineData("reference = { step = 'x' }\nseconds = 1", "scenarios.a.reference.step: Unknown name")]
    [InlineData("refrence = { step = 1 }", "reference")]
    [InlineData("noise = { hz = 500, amplitude = 1 }\nseconds = 1", "below half the rate")]
    [InlineData("noise = { rms = 1, shape = '1/s' }", "no RMS")]
    [InlineData("noise = { psd = 'negative.csv' }", "negative.csv: The PSD is negative or not finite at 500 Hz")]
    [InlineData("noise = { psd = 'short.csv' }", "stops at 100 Hz")]
    [InlineData("noise = { psd = 'root.csv' }", "Square an amplitude density")]
    [InlineData("noise = { file = 'none.csv' }", "none.csv")]
    [InlineData("noise = { rms = 1 }\nfeedforward = { velocity = 1 }", "Feedforward needs")]
    [InlineData("noise = { rms = 1 }\n[hardware]\nsaturation = [1, 2]", "hardware.saturation")]
    [InlineData("", "no reference, disturbance or noise")]
    public void A_wrong_scenario_is_refused_at_its_place(string lines, string words)
    {
        folder.Save("negative.csv", "hz,psd\n0,1\n500,-1\n");
        folder.Save("short.csv", "hz,psd\n0,1\n100,1\n");
        folder.Save("root.csv", "hz,m/sqrt(Hz)\n0,1\n500,1\n");

        ToolRun.Of("run", folder.Save("a.toml", $"{Halving}[scenarios.a]\n{lines}\n")).AssertRefused(words);
    }

    [Fact]
    public void A_loop_needs_a_scenario_and_a_rate()
    {
        var continuous = BundledLoops.Text("pid") + "[scenarios.a]\nreference = { step = 1 }\nseconds = 1\n";

        ToolRun.Of("run pid").AssertRefused("no scenario");
        ToolRun.Of("run", folder.Save("a.toml", continuous)).AssertRefused("rate_hz");
        ToolRun.Of("run --scenario b", Stored("motor")).AssertRefused("They are move, step, standstill");
    }

    [Fact]
    public void The_new_sections_are_written_back_whole()
    {
        var text = File.ReadAllText(Stored("motor-limited"))
            + "[scenarios.'two parts']\nnoise = [{ psd = '1', channel = '2' }, { rms = 'w', shape = 'lowpass(3)' }]\n";
        var document = LoopDocument.Parse(text, "a.toml");

        var again = LoopDocument.Parse(document.ToToml(), "a.toml");

        Assert.Equal(text, again.ToToml(text));
        Assert.Equal(JsonSerializer.Serialize(document.Scenarios), JsonSerializer.Serialize(again.Scenarios));
        Assert.Equal(("99.9", false), (again.Hardware!.Saturation![0], again.Hardware.AntiWindup));
    }

    [Fact]
    public void The_example_runs() =>
        ToolRun.Of("run --scenario move", Checkout.PathOf("examples/scenarios/motor.toml")).AssertDone();

    [Fact]
    public void A_step_is_measured_against_the_value_at_rest()
    {
        // After 5 ms this response is still 5% above 1.
        var brief = ToolRun.Of("simulate closed-example --step --seconds 0.005 --json").AssertDone().Json;
        var whole = ToolRun.Of("simulate closed-example --step --seconds 0.02 --json").AssertDone().Json;
        var unstable = folder.Save("a.toml", "[blocks]\nplant = '8.01/(s + 1)^3'");

        Assert.Equal(0.115, brief.Number("overshoot"), 0.001);
        Assert.False(brief.TryGetProperty("settling", out _));
        Assert.Equal(0.008, whole.Number("settling"), 1e-4);
        Assert.Contains("does not settle", ToolRun.Of("simulate --step --seconds 50", unstable).Out);
    }

    [Theory]
    [InlineData(0.003, false)]
    [InlineData(0.1, true)]
    public void A_measured_plant_is_run_as_its_fit(double noise, bool isDoubted)
    {
        var model = SimulatorModel.Of(LoopFile.Load(Stored("motor")));
        double[] hertz = [.. Enumerable.Range(0, 200).Select(i => 3 * Math.Pow(1300, i / 199.0))];
        var random = new Random(2);
        var rows = VirtualStage.HeldResponse(model.Loop.Plant, model.Stage!, hertz).Select((value, i) =>
            value * (1 + Complex.FromPolarCoordinates(hertz[i] < 200 ? noise : 0.003, Math.Tau * random.NextDouble())));
        folder.Save("plant.csv", "hz,real,imag\n" + string.Concat(
            rows.Select((value, i) => FormattableString.Invariant($"{hertz[i]},{value.Real},{value.Imaginary}\n"))));
        var lines = File.ReadLines(Stored("motor")).Where(line => line.Split(' ')[0] != "latency")
            .Select(line => line.Split(' ')[0] == "plant" ? "plant = { frf = 'plant.csv' }" : line);

        var run = ToolRun.Of("run --json --scenario move", folder.Save("a.toml", string.Join('\n', lines)));

        Assert.Contains("run-on-fit", run.AssertDone().Out);
        Assert.Equal(isDoubted, run.Out.Contains("feedforward-hangs-on-gain"));
        Assert.True(isDoubted || Math.Abs(run.Json.List("scenarios")[0].Number("ma") / 1.0192e-6 - 1) < 0.05);
    }

    // The simulated rig is a plain recursion, with a limit and a feedforward that is 10% low.
    [Theory]
    [InlineData(1.02, 500, "")]
    [InlineData(1.2, 500, "the plant is 20% stronger")]
    [InlineData(1, 505, "of the recorded feedback unexplained")]
    public void A_recorded_move_is_a_golden_trace(double plant, double gain, string failure)
    {
        var path = folder.Save("a.toml", Halving + "[hardware]\nsaturation = 0.97\n[scenarios.a]\nseconds = 0.2\n"
            + "reference = { distance = 0.1, velocity = 1 }\nfeedforward = { velocity = 0.9 }\n");
        var (y, text) = (0.0, "time (s),e,force,ff\n");
        for (var k = -50; k < 200; k++)
        {
            var (e, ff) = (Math.Clamp(k, 0, 100) * 1e-3 - y, k is >= 0 and < 100 ? 0.9 : 0);
            var force = Math.Clamp(gain * e + ff, -0.97, 0.97);
            text += FormattableString.Invariant($"{(k + 50) / 1e3},{e},{force},{ff}\n");
            y += plant * force / 1000;
        }

        ToolRun.Of(
            "golden move --scenario a --start 0.05 --e e --u force --feedforward ff --provenance simulated --rig r",
            folder.Save("run.csv", text), "--loop", path, "--traces", folder.PathOf("traces")).AssertDone();
        var check = ToolRun.Of("golden check --traces", folder.PathOf("traces"));

        Assert.Equal(failure == "" ? 0 : 1, check.Code);
        Assert.Contains(failure, check.Out);
        Assert.Contains("a-a (simulated)", ToolRun.Of("verify --check golden --traces", folder.PathOf("traces")).Out);
    }

    private static string Stored(string loop) => Checkout.PathOf($"tests/data/scenarios/{loop}.toml");

    private double[] Column(string file, string channel)
    {
        using var opened = MeasurementFile.Open(folder.PathOf(file));
        return opened.Read(channel)[0].Values;
    }
}
