namespace Hosidf.Engine.Tests;

public class ResetRegionsTests
{
    [Fact]
    public void TheBoundaryIsRefinedFarBelowTheStep()
    {
        var found = ClosedLoop.MultipleResetRegions(PciPid, Frequency.LogSpaced(Hz(1), Hz(1000), 7));
        var region = Assert.Single(found.Regions);
        Assert.Empty(found.Undecided);
        Assert.Equal(Hz(1), region.From);
        Assert.InRange(region.To.Hertz, 37.055, 37.065);
        Assert.Equal(2, ClosedLoop.Solve(PciPid, Hz(region.To.Hertz * 1.0001)).ResetPhases.Count);
    }

    [Fact]
    public void AnUnstableLoopIsUndecidedRatherThanFreeOfRegions()
    {
        var found = ClosedLoop.MultipleResetRegions(CglpPid with { C4 = -1 }, [Hz(10), Hz(100)]);
        Assert.Empty(found.Regions);
        Assert.Equal([ResponseStatus.Unstable, ResponseStatus.Unstable], found.Undecided.Select(point => point.Status));
    }
}
