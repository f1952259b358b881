using Hosidf.Formats.Golden;

namespace Hosidf.Formats.Tests.Golden;

public class PublishedFiguresTests
{
    [Fact]
    public void The_figures_give_the_reductions_that_the_paper_states()
    {
        var (plain, shaped) = (PublishedFigures.Bundled.Controllers[1], PublishedFigures.Bundled.Controllers[2]);

        Assert.Equal(21.43, 100 * (1 - (shaped.PeakError / plain.PeakError)), 2);
        Assert.Equal(99.85, 100 * (1 - (shaped.L3 / plain.L3))!.Value, 2);
        Assert.Equal(99.86, 100 * (1 - (shaped.S3 / plain.S3))!.Value, 2);
        Assert.Equal((false, true), (plain.IsCrossoverLowerBound, shaped.IsCrossoverLowerBound));
    }
}
