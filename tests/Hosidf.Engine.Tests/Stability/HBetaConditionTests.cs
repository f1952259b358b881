using System.Numerics;

namespace Hosidf.Engine.Tests;

public class HBetaConditionTests
{
    [Fact]
    public void TheWitnessMakesTheRealPartPositive()
    {
        var report = Stability.Check(CglpPid);
        Assert.Equal(StabilityVerdict.Certified, report.HBeta.Verdict);
        foreach (var frequency in Frequency.LogSpaced(Hz(1e-3), Hz(1e6), 5000))
        {
            var (pole, rest) = (244.8 * Math.PI, CglpPid.C3.ResponseAt(frequency) * Stage.ResponseAt(frequency));
            var state = 1 / (new Complex(pole, frequency.RadiansPerSecond) + pole * rest);
            Assert.True((report.Witness!.Rho * state - report.Witness.Beta * pole * rest * state).Real > 0);
        }

        // NumPy gives a span of 179.97388 degrees on 20,000 frequencies.
        Near(180 - 179.97388, report.HBetaMarginDegrees!.Value, 1e-3);
    }

    [Fact]
    public void ACleggIntegratorInAPidIsNotCertified()
    {
        var report = Stability.Check(PciPid);
        Assert.Equal((StabilityVerdict.NotCertified, null), (report.HBeta.Verdict, report.Witness));

        // NumPy gives a span of 359.2557 degrees on 200,000 frequencies.
        Near(180 - 359.2557, report.HBetaMarginDegrees!.Value, 1e-4);
    }

    [Fact]
    public void ACleggIntegratorOnOneLagIsCertifiedWithBetaOverRhoFrom0To1()
    {
        // Gx + b Gz = (s + 1 - b) / (s² + s + 1), with the real part (1 - b + b ω²) / |den|²: so 0 < b < 1.
        var report = Stability.Check(new() { Reset = ResetElement.FromBase(1 / S, 0), Plant = 1 / (S + 1) });
        Near(45, report.HBetaMarginDegrees!.Value, 1e-5);
        Assert.InRange(report.Witness!.Beta / report.Witness.Rho, 0.01, 0.99);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e4, 1)]
    [InlineData(-1e-3, 1)]
    [InlineData(1, 2)]
    public void TheStabilityVectorIsItsFormulaWhateverTheUnitOfTheState(double unit, int states)
    {
        var (corner, lead) = (244.8 * Math.PI, Lead(216) / Lead(2400));
        var lag = ResetElement.FromStateSpace([[-corner]], [corner / unit], [unit], 0, 0);
        var loop = states == 1
            ? CglpPid with { Reset = lag }
            : CglpPid with { Reset = lag.FollowedBy(lead), C3 = (TransferFunction)CglpPid.C3 / lead };

        var vector = Stability.Check(loop).Vector!;

        Assert.All(vector.Frequencies.Zip(vector.Degrees), point =>
        {
            var l = CglpPid.C3.ResponseAt(point.First) * Stage.ResponseAt(point.First);
            var r = corner / new Complex(corner, point.First.RadiansPerSecond);
            var m1 = Complex.Conjugate(1 + l * r);
            Assert.Equal(double.RadiansToDegrees(Math.Atan2((m1 * r).Real, (m1 * l * r).Real)), point.Second, 1e-4);
        });
        Assert.InRange(vector.MarginDegrees, 0, 180);
    }

    [Fact]
    public void TheContinuousConditionsDoNotCoverASampledLoop()
    {
        var report = Stability.Check(CglpPid with { Sampling = new() { Rate = Hz(1e4) } });

        Assert.Equal(StabilityVerdict.Certified, report.BaseLinear.Verdict);
        Assert.All([report.OpenLoop, report.HBeta], condition => Assert.Equal(
            (StabilityVerdict.NotCertified, true),
            (condition.Verdict, condition.Reason.Contains("sampled loop", StringComparison.Ordinal))));
        Assert.Equal(
            StabilityVerdict.Unstable,
            Stability.Check(CglpPid with { Sampling = new() { Rate = Hz(300) } }).BaseLinear.Verdict);
    }

    [Fact]
    public void AZeroLimitAtInfinityFails()
    {
        // Gx and Gz have no term in 1/s², so ω² Re(Gx + b Gz) tends to zero for every b.
        var report =
            Stability.Check(new() { Reset = ResetElement.FromBase(0.1 / S, 0), C2 = 1, Plant = 1 / (S + 1).Pow(2) });
        Assert.Equal(StabilityVerdict.NotCertified, report.HBeta.Verdict);
    }

    [Fact]
    public void WhereTheTestDoesNotApplyThereIsNoMargin()
    {
        var twoStates = new ResetLoop { Reset = ResetElement.FromBase(1 / (S + 1).Pow(2), 0, 0), Plant = 1 / (S + 1) };
        Assert.All([twoStates, CglpPid with { C4 = -1 }, Alone(ResetElement.FromBase(1 / S, 0))], loop =>
            Assert.Equal((StabilityVerdict.NotCertified, null),
                (Stability.Check(loop).HBeta.Verdict, Stability.Check(loop).HBetaMarginDegrees)));
    }
}
