namespace Hosidf.Engine.Tests;

public class OpenLoopConditionTests
{
    [Theory]
    [InlineData(0, 0.5, StabilityVerdict.Certified)]
    [InlineData(-1, -0.9, StabilityVerdict.Certified)]
    [InlineData(1, 0, StabilityVerdict.Certified)]
    [InlineData(1, 0.01, StabilityVerdict.Unstable)]
    public void AFirstOrderElementNeedsGammaTimesItsGrowthBelow1(double pole, double gamma, StabilityVerdict verdict) =>
        Assert.Equal(verdict, OpenLoopCondition.Check(ResetElement.FromBase(1 / (S - pole), gamma)).Verdict);

    [Fact]
    public void AStableBaseCanDivergeThroughItsResets()
    {
        // With the first state reset to zero the multiplier is entry (2, 2) of e^(At), which starts as 1 + t.
        var element = ResetElement.FromStateSpace([[-3, -2], [2, 1]], [1, 0], [0, 1], 0, 0);
        Assert.All(element.Poles, pole => Assert.True(pole.Real < 0));
        Assert.Equal(StabilityVerdict.Unstable, OpenLoopCondition.Check(element).Verdict);
    }

    [Fact]
    public void AnIntegratorThatNeverResetsIsMarginal() => Assert.Equal(
        StabilityVerdict.NotCertified,
        OpenLoopCondition.Check(ResetElement.FromStateSpace([[0, 0], [0, 0]], [1, 1], [1, 1], 0, 0)).Verdict);
}
