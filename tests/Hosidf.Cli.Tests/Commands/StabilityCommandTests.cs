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
}
