using System.Numerics;
using System.Text.Json;
using Hosidf.Analysis.Scenarios;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Tests;

/// <summary>A dead band, a dwell and a HIGS, against values that were computed outside this project.</summary>
public sealed class LawTests : IDisposable
{
    private const string Motor = """
        [params]
        w = "2*pi"
        [blocks]
        c3 = "650000 * (1 + w*10/s) * lead(35, 450) * lead(280, 3000) * notch(900, 0.02, 0.5)"
        plant = "(1/s^2 - 0.2/(s^2 + 2*0.02*w*900*s + (w*900)^2))/5"
        [sampling]
        rate_hz = 8000
        latency = 0.0001875
        [hardware]
        resolution = 5e-9
        [scenarios.move]
        reference = { distance = 0.010000301, velocity = 0.25, acceleration = 20, jerk = 4000, snap = 1600000.0 }
        feedforward = { acceleration = 4.9, lead = 0.00025 }
        seconds = 0.25
        [reset]
        base = "1/(s/(w*250) + 1)"
        gamma = 0

        """;

    private const string Higs = "[reset]\nhigs = { hz = 60, gain = 1 }\n";
    private const string Plant = "[blocks]\nplant = \"1/(s + 1)\"\n";

    private readonly ScratchFolder folder = new();

    private static JsonElement[] Values =>
        JsonDocument.Parse(File.ReadAllText(Checkout.PathOf("tests/data/laws/values.json"))).RootElement.List();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("higs-pid", 60)]
    [InlineData("higs-pid", 300)]
    [InlineData("slow-higs", 10)]
    [InlineData("slow-higs", 300)]
    public void The_harmonics_of_a_HIGS_are_the_reference_values(string loop, double hertz)
    {
        var expected = Values.Single(value => value.At("kind").GetString() == "open"
            && value.At("loop").GetString() == loop && value.Number("hz") == hertz);

        var point = ToolRun.Of($"open --json --harmonics 3 --hz {hertz}", Loop(loop, null)).AssertDone().Points[0];

        Assert.InRange(Distance(expected, point, "cr"), 0, 1e-8);
    }

    [Theory]
    [InlineData("closed")]
    [InlineData("simulate")]
    public void A_sampled_loop_with_a_HIGS_has_the_reference_values(string command)
    {
        var cases = Values.Where(value => value.At("loop").GetString()!.EndsWith("-sampled", StringComparison.Ordinal));

        Assert.Equal(7, cases.Count());
        Assert.All(cases, expected =>
        {
            var point = Closed(command, expected, 1e4);
            Assert.InRange(Distance(expected, point, "e"), 0, 1e-8);
            Assert.Equal(1, point.Number("peak", "e") / expected.Number("peak", "e"), 1e-8);
        });
    }

    [Fact]
    public void As_the_rate_rises_the_error_from_continuous_time_falls_with_the_sample_time()
    {
        var cases = Values.Where(value =>
            value.At("kind").GetString() == "exact" && value.At("loop").GetString() == "higs-pid");

        Assert.Equal(6, cases.Count());
        Assert.All(cases, expected =>
        {
            var (coarse, fine) = (Closed("closed", expected, 6e4), Closed("closed", expected, 2.4e5));
            Assert.InRange(Distance(expected, coarse, "e") / Distance(expected, fine, "e"), 3.5, 4.5);
            Assert.Equal(expected.Number("switches"), fine.Number("resets"));
        });
    }

    [Theory]
    [InlineData("", 40)]
    [InlineData("dead_band = 2e-8", 3)]
    [InlineData("dwell = 5e-3", 14)]
    public void A_guard_leaves_out_resets_of_a_move(string guard, double resets)
    {
        var file = folder.Save("motor.toml", Motor + guard);
        var loaded = LoopFile.Load(file);
        var move = LoopScenario.Of(loaded, "move", new ScenarioFiles(), withCases: false)[0].Scenario;

        Assert.Equal(resets, move.Run(loaded.Loop, new() { Hardware = loaded.Hardware }).Figures!.Resets);
        ToolRun.Of("verify --check scenario", file).AssertDone();
    }

    [Fact]
    public void A_HIGS_runs_a_limited_step_as_the_simulator_does()
    {
        var file = folder.Save("step.toml", BundledLoops.Text("higs-pid")
            + "[hardware]\nsaturation = 20\n[scenarios.step]\nreference = { step = 1 }\nseconds = 0.1\n");

        ToolRun.Of("verify --check scenario", file).AssertDone();
    }

    [Fact]
    public void A_sine_leaves_out_the_dead_band_and_says_so()
    {
        var plain = ToolRun.Of("closed --json --hz 100", folder.Save("plain.toml", Motor));
        var guarded = ToolRun.Of("closed --json --hz 100", folder.Save("band.toml", Motor + "dead_band = 5"));

        Assert.Equal(plain.Points[0].Harmonics("e"), guarded.Points[0].Harmonics("e"));
        Assert.Contains("The dead band is left out", guarded.Error);
    }

    [Fact]
    public void What_does_not_cover_a_HIGS_says_so()
    {
        var (continuous, sampled) = (Loop("higs-pid", null), Loop("higs-pid", 1e4));

        Assert.Contains("give it a sample rate", ToolRun.Of("closed --hz 100", continuous).Error);
        ToolRun.Of("closed --hz 100 --method saikumar", continuous).AssertDone();
        Assert.Contains("No reset certificate covers a HIGS", ToolRun.Of("stability", continuous).Out);
        Assert.Contains("decays in free runs", ToolRun.Of("stability", sampled).AssertDone().Out);
        Assert.Contains("no resets to count", ToolRun.Of("resets --hz 100", sampled).Error);
    }

    [Theory]
    [InlineData(Higs + "gamma = 0\n" + Plant, "reset.higs: A HIGS is the whole element")]
    [InlineData(Higs + "dwell = 1\n" + Plant, "reset.dwell: A HIGS has no resets")]
    [InlineData(Higs + Plant + "cs = \"lead(1, 2)\"", "blocks.cs: A HIGS switches on its own input")]
    [InlineData("[reset]\nhigs = { hz = 60, gain = -1 }\n" + Plant, "reset.higs.gain: The gain of a HIGS")]
    [InlineData("[reset]\nbase = \"1/s\"\ngamma = 0\ndwell = 1\n" + Plant, "reset.dwell: A dead band or a dwell acts")]
    [InlineData("[reset]\nbase = \"1/s\"\ngamma = 0\ndead_band = -1\n" + Plant, "reset.dead_band: A dead band or")]
    public void A_law_that_does_not_suit_its_loop_is_refused(string text, string words) =>
        ToolRun.Of("open", folder.Save("bad.toml", text)).AssertRefused(words);

    /// <summary>The largest gap in the orders 1, 3 and 5, over the first harmonic.</summary>
    private static double Distance(JsonElement expected, JsonElement point, string signal)
    {
        var found = point.Numbers("orders").Zip(point.Harmonics(signal)).ToDictionary();
        var wanted = expected.Harmonics(signal);
        return wanted.Select((value, i) => Complex.Abs(value - found[1 + 2 * i])).Max() / wanted[0].Magnitude;
    }

    private string Loop(string name, double? rate) => folder.Save(
        $"{name}-{rate}.toml",
        File.ReadAllText(Checkout.PathOf($"tests/data/laws/{name.Replace("-sampled", "")}.toml"))
            + (rate is null ? "" : $"\n[sampling]\nrate_hz = {rate}\n"));

    private JsonElement Closed(string command, JsonElement place, double rate) => ToolRun.Of(
        $"{command} --json --harmonics 3 --hz {place.Number("hz")} --input {place.At("input").GetString()}",
        Loop(place.At("loop").GetString()!, rate)).AssertDone().Points[0];
}
