using System.Text.Json;

namespace Hosidf.Cli.Tests;

/// <summary>Loops that invite a wrong verdict. Each right answer is that of the model behind the file.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_unstable_plant_on_a_clock_needs_its_gain()
    {
        var stability = Run("stability --json", "sampled-maglev");
        var closed = Run("closed --hz 100 --json", "sampled-maglev");

        Assert.Equal((1, 1), (stability.Code, closed.Code));
        Assert.Contains("+108.", stability.Json.List("conditions")[0].At("reason").GetString());
        Assert.Equal("unstable", closed.Points[0].At("status").GetString());
        Assert.Contains("No feasible design", Run("tune --effort 0.1", "tune-maglev").Error);
    }

    [Fact]
    public void A_mode_between_two_points_is_in_the_verdict()
    {
        var run = Run("stability", "light-mode-hbeta");

        Assert.Equal(1, run.Code);
        Assert.Contains("The loop diverges.", run.Out);
        Assert.Contains("a mode between two points, at 344.7 Hz", run.Out);
    }

    [Fact]
    public void A_band_may_start_above_the_first_mode()
    {
        Assert.Contains("Stability is proven.", Run("stability", "band-above-mode").AssertDone().Out);
        Assert.Equal(1.2485, Run("closed --hz 100 --json", "band-above-mode").Points[0].Number("peak", "e"), 1e-4);
    }

    [Fact]
    public void A_bad_first_point_is_named_and_decides_nothing()
    {
        var run = Run("stability", "first-point").AssertDone();

        Assert.Contains("Stability is proven.", run.Out);
        Assert.Contains("far from its fit at 0.5 Hz", run.Error);
    }

    [Fact]
    public void A_stable_loop_is_not_called_unstable_for_roots_that_no_point_places() =>
        Assert.DoesNotContain("Base-linear loop: unstable", Run("stability", "two-low-points").AssertDone().Out);

    [Theory]
    [InlineData("1", "Base-linear loop: unstable")]
    [InlineData("0", "The stated number of unstable poles is 0")]
    [InlineData("2", "Base-linear loop: unstable")]
    public void A_stated_number_of_unstable_poles_is_held_to_the_data(string count, string words) =>
        Assert.Contains(
            words, ToolRun.Of("stability", Edited("sampled-maglev", "\" }", $"\", unstable_poles = {count} }}")).Out);

    [Fact]
    public void A_number_of_unstable_poles_is_whole() =>
        ToolRun.Of("stability", Edited("sampled-maglev", "\" }", "\", unstable_poles = -1.5 }"))
            .AssertRefused("unstable_poles counts the poles");

    [Fact]
    public void A_gain_margin_may_lie_at_rest()
    {
        var crossover = Run("open --hz 1 --json", "margin-at-rest").Json.List("margins", "phaseCrossovers").Single();

        Assert.Equal(0, crossover.Number("hz"));
        Assert.Equal(-20 * Math.Log10(3), crossover.Number("gainMarginDecibels"), 1e-4);
    }

    [Fact]
    public void Peaks_just_off_a_divisor_of_the_rate_are_those_of_a_long_run()
    {
        // From a plain recursion over 6e6 samples, to five digits.
        var point = Run("closed --hz 250.001 --json", "slide-peak").Points[0];

        Assert.InRange(point.Number("errorEstimate"), 0, 1e-3);
        Assert.All(
            new[] { ("e", 0.91033), ("y", 0.15767), ("u", 4.4900) },
            peak => Assert.Equal(1, point.Number("peak", peak.Item1) / peak.Item2, point.Number("errorEstimate")));
    }

    [Fact]
    public void A_latency_past_the_limit_is_refused_at_its_line() =>
        Run("closed", "latency-limit").AssertRefused("latency-limit.toml:5: sampling.latency");

    [Fact]
    public void A_latency_beside_a_measured_plant_is_not_applied_silently()
    {
        var run = ToolRun.Of("export", Edited("sampled-maglev", "4000", "4000\nlatency = 1e-4"));

        Assert.Contains("The latency is not applied", run.Error);
        Assert.Contains("the latency that the measured plant holds", run.Out);
    }

    [Fact]
    public void A_notch_that_moves_is_named_and_prewarping_keeps_it()
    {
        static double NotchHertz(JsonElement json) =>
            json.List("c3", "sos")[0].Numbers() is var b ? 1e4 * Math.Acos(-b[1] / (b[0] + b[2])) / Math.Tau : 0;

        var plain = Run("export --to json", "moved-notch");
        var kept = ToolRun.Of("export --to json", Edited("moved-notch", "10000", "10000\nprewarp = true"));

        Assert.Contains("from 2000 Hz to 1786 Hz", plain.Error);
        Assert.Equal(1e4 / Math.PI * Math.Atan(Math.PI / 5), NotchHertz(plain.Json), 1e-6);
        Assert.Equal(2000, NotchHertz(kept.Json), 1e-6);
        Assert.DoesNotContain("moves the notch", kept.Error);
    }

    [Fact]
    public void The_peak_is_sought_beyond_the_band()
    {
        var run = ToolRun.Of("closed closed-example --hz 10:1000:10 --json");
        var simulated = ToolRun.Of("simulate closed-example --hz 3627 --json").Points[0].Number("peak", "e");

        Assert.Equal(simulated, run.Json.Number("pseudoSensitivityPeak", "value"), 1e-5);
        Assert.Contains("outside the band", run.Error);
    }

    [Fact]
    public void A_frequency_at_which_the_loop_diverges_is_in_no_region()
    {
        var text = File.ReadAllText(Checkout.PathOf("golden/loops/cglp-pid.toml"));
        var loop = folder.Save("loud.toml", text.Replace("35.7", "800"));

        Assert.Equal("unstable", ToolRun.Of("simulate --hz 100 --json", loop).Points[0].At("status").GetString());
        Assert.Empty(ToolRun.Of("resets --hz 100 --json", loop).Json.List("regions"));
    }

    private static string PathOf(string name) => Checkout.PathOf($"tests/data/verdicts/{name}");

    private static ToolRun Run(string line, string name) => ToolRun.Of(line, PathOf($"{name}.toml"));

    private string Edited(string name, string old, string replacement)
    {
        folder.Save("sampled-maglev.csv", File.ReadAllText(PathOf("sampled-maglev.csv")));
        return folder.Save("edited.toml", File.ReadAllText(PathOf($"{name}.toml")).Replace(old, replacement));
    }
}
