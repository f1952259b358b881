namespace Hosidf.Engine.Tests;

public class FreeResponseTests
{
    [Fact]
    public void ARealPoleThatNoResetMeetsGrowsAtItsOwnRate()
    {
        // Positive feedback round 1/(s + 1): s^2 + s - 6 has the root 2, and the error keeps its sign.
        var report = Stability.Check(new() { Reset = ResetElement.FromBase(-6 / S, 0), Plant = 1 / (S + 1) });

        Assert.Equal(StabilityConclusion.Diverges, report.Conclusion);
        Assert.Equal(2, report.FreeRun!.GrowthPerSecond, 1e-3);
    }

    [Theory]
    [InlineData(0.5, StabilityConclusion.Decays)]
    [InlineData(0.9, StabilityConclusion.Diverges)]
    public void AnOscillatorGrowsByItsPolesTimesGammaEachHalfPeriod(double gamma, StabilityConclusion conclusion)
    {
        // Round an integrator, x' = 0.2 x + e oscillates as e^(t/10) sin(wt). At each zero of e only x is left.
        var report = Stability.Check(new() { Reset = ResetElement.FromBase(1 / (S - 0.2), gamma), Plant = 1 / S });
        var halfPeriod = Math.PI / Math.Sqrt(0.99);

        Assert.Equal(conclusion, report.Conclusion);
        Assert.Equal(0.1 + Math.Log(gamma) / halfPeriod, report.FreeRun!.GrowthPerSecond, 0.01);
        Assert.Equal(
            conclusion == StabilityConclusion.Diverges ? StabilityVerdict.Unstable : StabilityVerdict.NotCertified,
            report.FreeResponse!.Verdict);
    }

    [Fact]
    public void AnOscillationThatKeepsItsSizeIsUndecided()
    {
        var gamma = Math.Exp(-0.1 * Math.PI / Math.Sqrt(0.99));

        var report = Stability.Check(new() { Reset = ResetElement.FromBase(1 / (S - 0.2), gamma), Plant = 1 / S });

        Assert.Equal(StabilityConclusion.Unknown, report.Conclusion);
        Assert.StartsWith("Stability is undecided.", report.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void ALoopThatIsProvenIsNotRun()
    {
        var report = Stability.Check(CglpPid);

        Assert.Equal((StabilityConclusion.Proven, null), (report.Conclusion, report.FreeResponse));
    }

    [Fact]
    public void ATableIsRunAsItsFit()
    {
        var report = Stability.Check(PciPid with { Plant = Measure(Stage, 1, 5000, 300) });

        Assert.Equal(StabilityConclusion.Decays, report.Conclusion);
        Assert.Contains("fitted model", report.FreeResponse!.Reason, StringComparison.Ordinal);
    }
}
