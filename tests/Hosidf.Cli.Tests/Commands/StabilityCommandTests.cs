using System.Text.Json;
using Hosidf.Analysis.Simulating;
using Hosidf.Formats.Loops;
using Hosidf.ReferenceSim;

namespace Hosidf.Cli.Tests.Commands;

public class StabilityCommandTests
{
    [Fact]
    public void A_certified_loop_has_a_witness()
    {
        var result = ToolRun.Of("stability cglp-pid --json").AssertDone().Json;

        Assert.Equal(
            ["base-linear certified", "open-loop certified", "h-beta certified"],
            result.List("conditions").Select(condition => $"{condition.At("id")} {condition.At("verdict")}"));
        Assert.True(result.Number("witness", "rho") > 0);
    }

    // The angles were computed with NumPy.
    [Theory]
    [InlineData("add-on-mild", 31.854, 163.695, "with 48.2 degrees to spare")]
    [InlineData("add-on-strong", 7.519, 178.337, "with 9.18 degrees to spare")]
    public void The_margin_is_that_of_the_Nyquist_stability_vector(string loop, double from, double to, string words)
    {
        var json = ToolRun.Of("stability --json", Field(loop)).AssertDone().Json;

        Assert.Equal(
            [from, to], json.List("nsvDegrees").Select(angle => angle.GetDouble()), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Contains(words, json.GetProperty("summary").GetString());
    }

    [Theory]
    [InlineData("pi-ci", 0, "stable apart from a hidden integrator")]
    [InlineData("pi-ci", 0, "-1.75 +- 4.116j")]
    [InlineData("dead-beat", 1, "Only the base-linear loop is known to be unstable, and the resets may hold it")]
    public void It_says_what_the_verdicts_mean(string loop, int code, string words)
    {
        var run = ToolRun.Of("stability", Field(loop));

        Assert.Equal(code, run.Code);
        Assert.Contains(words, run.Out);
    }

    [Fact]
    public void The_vector_is_plotted_where_there_is_one()
    {
        using var folder = new ScratchFolder();

        ToolRun.Of("stability cglp-pid --out", folder.PathOf("a.svg")).AssertDone();
        ToolRun.Of("stability pid --out", folder.PathOf("b.svg")).AssertRefused("no stability vector");

        Assert.Contains("half plane", File.ReadAllText(folder.PathOf("a.svg")));
        Assert.False(File.Exists(folder.PathOf("b.svg")));
    }

    [Fact]
    public void A_sufficient_condition_that_does_not_hold_is_no_failure() =>
        Assert.Contains("not certified", ToolRun.Of("stability pci-pid").AssertDone().Out);

    [Fact]
    public void An_unstable_loop_fails()
    {
        using var folder = new ScratchFolder();

        // By Routh's test, k/(s + 1)^3 is stable up to k = 8.
        var run = ToolRun.Of("stability", folder.Save("a.toml", "[blocks]\nplant = '9/(s + 1)^3'"));

        Assert.Equal(1, run.Code);
        Assert.Contains(": unstable", run.Out);
    }

    public static IEnumerable<object[]> References => Values().SelectMany(entry =>
        new object[][] { [$"{entry.At("loop")}", false], [$"{entry.At("loop")}", true] });

    // The slacks and the fates were computed with NumPy.
    [Theory]
    [MemberData(nameof(References))]
    public void A_sampled_loop_gets_its_slack_and_its_fate(string name, bool asTable)
    {
        using var folder = new ScratchFolder();
        var expected = Values().Single(entry => entry.GetProperty("loop").GetString() == name);
        var verdict = expected.GetProperty("verdict").GetString();

        var run = ToolRun.Of("stability --json", asTable ? Tabulated(folder, Stored(name)) : Stored(name));

        var conditions = run.Json.List("conditions").ToDictionary(condition => $"{condition.At("id")}");
        Assert.Equal(expected.Number("slack"), conditions["sampled-beta"].Number("slack"), 0.005);
        var last = conditions.GetValueOrDefault("free-response", conditions["sampled-beta"]);
        Assert.Equal(verdict, $"{last.At("verdict")}");
        var (code, words) = verdict switch
        {
            "certified" => (0, "Stability is proven."),
            "unstable" => (1, "The loop diverges."),
            _ => (0, "The loop decays in free runs, but its stability is unproven."),
        };
        Assert.Equal(code, run.Code);
        Assert.StartsWith(words, run.Json.GetProperty("summary").GetString());
    }

    [Fact]
    public void The_slack_and_the_run_that_grows_are_plotted()
    {
        using var folder = new ScratchFolder();

        var run = ToolRun.Of("stability --out", folder.PathOf("a.svg"), Stored("flipped-state"));

        Assert.Equal(1, run.Code);
        Assert.Contains("a slack of", File.ReadAllText(folder.PathOf("a.svg")));
        Assert.Contains("free run", File.ReadAllText(folder.PathOf("a.svg")));
    }

    private static JsonElement[] Values() =>
        [.. JsonElement.Parse(File.ReadAllText(Checkout.PathOf("tests/data/stability/values.json"))).EnumerateArray()];

    private static string Stored(string loop) => Checkout.PathOf($"tests/data/stability/{loop}.toml");

    /// <summary>The loop with the simulator's response through the hold in the place of its plant.</summary>
    private static string Tabulated(ScratchFolder folder, string path)
    {
        var model = SimulatorModel.Of(LoopFile.Load(path));
        double[] hertz = [.. Enumerable.Range(0, 400).Select(i => Math.Pow(0.49 * model.Stage!.RateHz, i / 399.0))];
        var rows = VirtualStage.HeldResponse(model.Loop.Plant, model.Stage!, hertz)
            .Select((value, i) => FormattableString.Invariant($"{hertz[i]},{value.Real},{value.Imaginary}"));
        folder.Save("plant.csv", string.Join('\n', rows.Prepend("hz,real,imag")));
        var lines = File.ReadLines(path).Where(line => !line.StartsWith("latency", StringComparison.Ordinal))
            .Select(line => line.Split(' ')[0] == "plant" ? "plant = { frf = 'plant.csv' }" : line);
        return folder.Save("loop.toml", string.Join('\n', lines));
    }

    private static string Field(string loop) => Checkout.PathOf($"examples/field/{loop}.toml");
}
