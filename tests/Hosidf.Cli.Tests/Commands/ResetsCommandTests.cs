namespace Hosidf.Cli.Tests.Commands;

public class ResetsCommandTests
{
    [Fact]
    public void The_region_of_the_Clegg_PID_ends_at_37_06_Hz()
    {
        var run = ToolRun.Of("resets pci-pid --hz 1:1000:200 --json").AssertDone();

        var region = Assert.Single(run.Json.List("regions"));
        Assert.Equal(1, region.Number("fromHz"));
        Assert.Equal(37.06, region.Number("toHz"), 0.01);
    }

    [Fact]
    public void An_end_of_the_sweep_is_not_passed_off_as_a_boundary()
    {
        var text = ToolRun.Of("resets pci-pid --hz 60,20").AssertDone().Out;

        Assert.Contains("20.00* to 37.06 Hz", text);
        Assert.Contains("The region may go on.", text);
    }

    [Theory]
    [InlineData("closed-example")]
    [InlineData("cglp-pid")]
    [InlineData("shaped-cglp-pid")]
    public void The_loops_of_the_paper_have_none(string loop) =>
        Assert.Contains("No multiple-reset region: ", ToolRun.Of($"resets {loop} --hz 1:1000:200").AssertDone().Out);

    [Fact]
    public void An_unstable_loop_is_not_called_free_of_regions()
    {
        using var folder = new ScratchFolder();
        var path = folder.Save("a.toml", "[reset]\nbase = '1/(s + 1)'\ngamma = 0.9\n[blocks]\nplant = '1/(s - 100)'");

        var run = ToolRun.Of("resets --hz 10,20", path);

        Assert.Equal(1, run.Code);
        Assert.Contains("No frequency has an answer.", run.Out);
    }
}
