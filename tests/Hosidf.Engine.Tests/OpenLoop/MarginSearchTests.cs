namespace Hosidf.Engine.Tests;

public class MarginSearchTests
{
    private static Margins Of(TransferFunction plant) => OpenLoop.Margins(new ResetLoop { Plant = plant });

    [Fact]
    public void ACleggIntegratorLagsBy38Degrees()
    {
        var crossover = Assert.Single(OpenLoop.Margins(Alone(ResetElement.FromBase(1 / S, 0))).GainCrossovers);
        Near(Math.Sqrt(1 + 16 / Math.PI / Math.PI), crossover.Frequency.RadiansPerSecond, 1e-10);
        Near(180 - double.RadiansToDegrees(Math.Atan(Math.PI / 4)), crossover.PhaseMarginDegrees, 1e-10);
    }

    [Fact]
    public void NegativeMarginsKeepTheirSign()
    {
        var margins = Of(27 / (S + 1).Pow(3));
        Near(180 - 3 * double.RadiansToDegrees(Math.Atan(Math.Sqrt(8))),
            Assert.Single(margins.GainCrossovers).PhaseMarginDegrees, 1e-9);
        Near(20 * Math.Log10(8.0 / 27), Assert.Single(margins.PhaseCrossovers).GainMarginDecibels, 1e-9);
    }

    [Fact]
    public void C4Counts() => Near(
        6, Assert.Single(OpenLoop.Margins(new ResetLoop { Plant = 2 / S, C4 = 3 }).GainCrossovers)
            .Frequency.RadiansPerSecond, 1e-10);

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.002001)]
    public void AResonanceCrossesTwiceHoweverLittleItRises(double gain)
    {
        // |L| = 1 is a quadratic in ω².
        var centre = 1 - 2e-6;
        var spread = Math.Sqrt(centre * centre - 1 + gain * gain);
        Assert.Equal(
            [Math.Sqrt(centre - spread), Math.Sqrt(centre + spread)],
            Of(gain / (S * S + 0.002 * S + 1)).GainCrossovers.Select(crossover => crossover.Frequency.RadiansPerSecond),
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void ThereMayBeNone()
    {
        Assert.Empty(Of(0.5 / (S + 1)).GainCrossovers);
        Assert.Empty(Of(0.5 / (S + 1)).PhaseCrossovers);
        Assert.Empty(Of(1 / (S * S)).PhaseCrossovers);
        Assert.Empty(Of(1).GainCrossovers);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e12)]
    public void ACrossoverFarFromEveryCornerIsFound(double gain) =>
        Near(gain, Assert.Single(Of(gain / S).GainCrossovers).Frequency.RadiansPerSecond, 1e-10);

    [Fact]
    public void ADelayCrossesOnceATurn()
    {
        var margins = Of(TransferFunction.Delay(1) / S);
        Assert.True(margins.PhaseCrossovers.Count > 10);
        Assert.All(margins.PhaseCrossovers, (crossover, turn) =>
            Near(Math.PI / 2 + turn * Math.Tau, crossover.Frequency.RadiansPerSecond, 1e-10));
        Assert.Single(margins.Warnings);
    }
}
