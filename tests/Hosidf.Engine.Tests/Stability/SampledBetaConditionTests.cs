using System.Numerics;
using Hosidf.Engine.Tests.Sampled;
using static Hosidf.Engine.Tests.Sampled.SampledLoops;

namespace Hosidf.Engine.Tests;

public class SampledBetaConditionTests
{
    // Without feedback Gz is 0 and Gx is 1/(1 - a q), whose real part is least at half the rate.
    [Theory]
    [InlineData(0, ElementRule.Tustin)]
    [InlineData(-0.7, ElementRule.Tustin)]
    [InlineData(0.5, ElementRule.ZeroOrderHold)]
    public void WithoutFeedbackTheSlackIsThatOfTheLag(double gamma, ElementRule rule)
    {
        var loop = At(new() { Reset = ResetElement.FromBase(1 / (S / 0.4 + 1), gamma), Plant = 0 }, 1, 0, rule);
        var pole = rule == ElementRule.Tustin ? 0.8 / 1.2 : Math.Exp(-0.4);

        Assert.Equal(gamma + (1 - gamma) / (1 + pole), Stability.Check(loop).Slack!.Least, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void TwoStatesThatActAsOneHaveItsSlackInAnyUnits(double unit)
    {
        // The second state is a lag that nothing drives or reads, whose own slack is larger.
        var one = Named("cglp-pid");
        var pole = 244.8 * Math.PI;
        double[][] a = [[-pole, 0], [0, -3 * pole]];
        var two = one with { Reset = ResetElement.FromStateSpace(a, [pole * unit, 0], [1 / unit, 0], 0, 0, 0) };

        Assert.Equal(0.515, Stability.Check(two).Slack!.Least, 0.001);
        Assert.Equal(StabilityConclusion.Proven, Stability.Check(two).Conclusion);
    }

    [Fact]
    public void TheSlackOfTwoStatesDoesNotDependOnTheirCoordinates()
    {
        // The same element in x and in T x, with T = [1 2; 0 500]. An equal gamma commutes with T.
        var w = 300 * Math.Tau;
        double SlackOf(double[][] a, double[] b, double[] c) => Stability.Check(
            Named("cglp-pid") with { Reset = ResetElement.FromStateSpace(a, b, c, 0, 0.3, 0.3) }).Slack!.Least;

        var plain = SlackOf([[-w, 0], [w, -4 * w]], [w, 0], [0.2, 2]);
        var mixed = SlackOf([[w, -w / 50], [500 * w, -6 * w]], [w, 0], [0.2, 0.0032]);

        Assert.Equal(plain, mixed, 3e-4);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    public void ANarrowResonanceIsNotSteppedOver(double damping)
    {
        // A pair of poles beside a pair of zeros draws a circle of the same size, however lightly they are damped.
        static TransferFunction Pair(double omega, double damping) =>
            S * S / omega / omega + 2 * damping * S / omega + 1;
        var mode = Pair(777 * (1 + 20 * damping), damping) / Pair(777, damping);
        var loop = At(PciPid with { Cs = mode }, 1e4, 5e-5);

        var slack = Stability.Check(loop).Slack!;

        // With the engine's multipliers, the formula on a plain grid across the mode comes down to the slack,
        // which another frequency shares, and no lower.
        var paths = new SampledTime(loop).Closed;
        var centre = 2 * Math.Atan(777 / 2e4);
        var least = Enumerable.Range(-8000, 16001).Select(i => centre * (1 + i * damping / 1e3)).Min(angle =>
        {
            var (path, q) = (paths.FromJumps(angle)[0], Complex.FromPolarCoordinates(1, -angle));
            var (z, beta) = (path[paths.Trigger], slack.Beta[0]);
            return path[LoopSignal.State].Real + beta * (z * (1 + q)).Real - beta * beta / (4 * slack.Mu)
                - slack.Mu * Math.Pow((z * (1 - q)).Magnitude, 2);
        });
        Assert.True(slack.Least < 0.4, "The mode sets the slack.");
        Assert.InRange(least, slack.Least - ResponseGrid.Accuracy, slack.Least + 1e-3);
    }

    [Theory]
    [InlineData(0.002, StabilityVerdict.Certified, "It survives")]
    [InlineData(0.1, StabilityVerdict.NotCertified, "does not survive")]
    public void ATableNeedsASlackThatSurvivesItsUncertainty(double share, StabilityVerdict verdict, string words)
    {
        var loop = Tabulated(At(PciPid, 1e4, 5e-5), 1500);
        var table = (MeasuredResponse)loop.Plant;
        var stated =
            new MeasuredResponse(table.Frequencies, table.Values, table.Values.Select(x => share * x.Magnitude));

        var report = Stability.Check(loop with { Plant = stated });

        Assert.Equal(0.417, report.Slack!.Least, 0.005);
        Assert.True(report.Slack.WithUncertainty < report.Slack.Least);
        Assert.Equal(verdict, report.SampledBeta!.Verdict);
        Assert.Contains(words, report.SampledBeta.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void ALoopThatIsUnstableWithoutResetsGetsNoSlack()
    {
        var report = Stability.Check(At(CglpPid, 300, 0));

        Assert.Equal((StabilityVerdict.NotCertified, null), (report.SampledBeta!.Verdict, report.Slack));
    }

    [Fact]
    public void NoSmallLoopThatIsCertifiedGrowsInAPlainRecursion()
    {
        var random = new Random(5);
        var conclusions = Enumerable.Range(0, 60).Select(_ =>
        {
            var small = new SmallLoop(
                0.3 * random.NextDouble(), 0.6 * random.NextDouble(), 1.8 * random.NextDouble() - 0.9, random.Next(4));
            var conclusion = Stability.Check(small.Loop).Conclusion;
            var grows = !(small.Run(0.0123, 1500).Error.TakeLast(500).Max(Math.Abs) < 1e6);
            Assert.False(grows && conclusion == StabilityConclusion.Proven, $"{small}");
            return (conclusion, grows);
        }).ToArray();

        Assert.Contains((StabilityConclusion.Proven, false), conclusions);
        Assert.Contains((StabilityConclusion.Diverges, true), conclusions);
        Assert.DoesNotContain((StabilityConclusion.Decays, true), conclusions);
    }
}
