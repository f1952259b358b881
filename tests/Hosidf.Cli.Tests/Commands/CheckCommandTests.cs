using System.Xml.Linq;

namespace Hosidf.Cli.Tests.Commands;

public sealed class CheckCommandTests : IDisposable
{
    /// <summary>k/(s(s + 1)), whose |S| peaks at <see cref="Peak"/>.</summary>
    private const string Loop = """
        band_hz = [0.01, 10]
        params = { k = 1 }
        blocks = { plant = "k/(s*(s + 1))" }

        [tune]
        limits = [{ peak = "e", max = 2 }, { metric = "phaseMargin", min = 10 }]

        """;

    private const string Step = """
        [sampling]
        rate_hz = 100

        [scenarios.step]
        reference = { step = 1 }
        seconds = 3
        band = 0.01
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_loop_that_keeps_its_limits_passes_without_a_goal()
    {
        var json = Check("--json", Loop).AssertDone().Json;

        Assert.Equal(Peak(1), json.List("limits")[0].Number("worst"), 1e-5);
        Assert.Contains("keeps every limit", Check("", Loop).Out);
    }

    [Fact]
    public void A_case_that_breaks_a_limit_fails_the_check_in_every_form()
    {
        var junit = folder.PathOf("check.xml");

        var run =
            ToolRun.Of("check --json --junit", junit, folder.Save("my.toml", Loop + "cases = [{ k = 2 }, { k = 5 }]"));

        var limit = run.Json.List("limits")[0];
        Assert.Equal((1, 2, false), (run.Code, limit.Number("case"), limit.At("holds").GetBoolean()));
        Assert.Equal(Peak(5), limit.Number("worst"), 1e-4);
        var failure = Assert.Single(XDocument.Load(junit).Descendants("failure"));
        Assert.Contains("in case 2", failure.Attribute("message")!.Value);
    }

    [Fact]
    public void A_peak_outside_the_band_counts()
    {
        var run = Check("--json", Loop.Replace("[0.01, 10]", "[0.01, 0.02]").Replace("k = 1", "k = 5"));

        Assert.Equal(1, run.Code);
        Assert.Equal(Peak(5), run.Json.List("limits")[0].Number("worst"), 1e-4);
    }

    [Fact]
    public void An_unstable_loop_fails()
    {
        var run = Check("", Loop.Replace("k = 1", "k = -1"));

        Assert.Equal(1, run.Code);
        Assert.Contains("not shown to be stable", run.Error);
    }

    [Fact]
    public void A_run_that_does_not_settle_breaks_any_limit_on_its_settling()
    {
        // The envelope exp(-t/2) needs over 9 s to reach the band.
        var text =
            Loop.Replace("peak = \"e\", max = 2", "scenario = \"step\", figure = \"settling\", max = 100") + Step;

        var run = Check("", text);

        Assert.Equal(1, run.Code);
        Assert.Contains("not settled", run.Out);
        Check("", text.Replace("seconds = 3", "seconds = 30")).AssertDone();
    }

    [Theory]
    [InlineData("scenario = \"stop\", figure = \"ma\", max = 1", "no scenario 'stop'")]
    [InlineData("scenario = \"step\", figure = \"ma\", max = 1", "needs a window")]
    [InlineData("scenario = \"step\", figure = \"speed\", max = 1", "is not one of peakError")]
    [InlineData("scenario = \"step\", max = 1", "Name a scenario and a figure")]
    [InlineData("metric = \"slack\", max = 1", "takes a min")]
    public void A_wrong_limit_is_refused(string limit, string words) =>
        Check("", Loop.Replace("peak = \"e\", max = 2", limit) + Step).AssertRefused(words);

    [Fact]
    public void A_check_without_limits_is_refused() =>
        Check("", Loop[..Loop.IndexOf("limits", StringComparison.Ordinal)] + "base_margin = 0.2")
            .AssertRefused("no limits");

    private static double Peak(double k) => Enumerable.Range(1, 500_000).Select(i => i * 1e-5)
        .Max(w => w * Math.Sqrt((1 + w * w) / (Math.Pow(k - w * w, 2) + w * w)));

    private ToolRun Check(string flags, string text) =>
        ToolRun.Of($"check {flags}".Trim(), folder.Save("my.toml", text));
}
