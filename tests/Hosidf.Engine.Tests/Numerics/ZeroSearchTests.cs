namespace Hosidf.Engine.Tests;

public class ZeroSearchTests
{
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void FindsTheFirstOfTwoCloseZeros(double gap)
    {
        var search = new ZeroSearch(0, startsAtZero: false);
        Near(0.3, search.Find(PanelTests.Of(t => (t - 0.3) * (t - 0.3 - gap), 0, 1))!.Value, 1e-9);
    }

    [Fact]
    public void ANearMissIsNoZero()
    {
        var search = new ZeroSearch(0, startsAtZero: false);
        Assert.Null(search.Find(PanelTests.Of(t => (t - 0.3) * (t - 0.3) + 1e-11, 0, 1)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheZeroItStartsOnDoesNotCountOnEitherSide(int side)
    {
        var search = new ZeroSearch(0, startsAtZero: true);
        Near(0.75, search.Find(PanelTests.Of(t => side * t * (0.75 - t) - 1e-15, 0, 1))!.Value, 1e-13);
    }

    [Fact]
    public void AZeroOnTheEdgeOfTwoPanelsIsFoundOnce()
    {
        var search = new ZeroSearch(0, startsAtZero: false);
        Assert.Null(search.Find(PanelTests.Of(t => 1 - t, 0, 1)));
        Near(1, search.Find(PanelTests.Of(t => 1 - t, 1, 2))!.Value, 1e-14);
    }
}
