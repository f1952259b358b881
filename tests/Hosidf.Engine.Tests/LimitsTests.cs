namespace Hosidf.Engine.Tests;

public class LimitsTests
{
    private static void Refused(string limit, Func<object> call) =>
        Assert.Contains(limit, Assert.Throws<ArgumentException>(call).Message, StringComparison.Ordinal);

    [Fact]
    public void EachLimitIsNamed()
    {
        var order150 = (1 / (S + 1)).Pow(150);
        Refused("100,000", () => Frequency.LogSpaced(Hz(1), Hz(2), 100_001));
        Refused("100,000", () => OpenLoop.Solve(CglpPid, Hz(1), 100_001));
        Refused("100,000", () => ClosedLoop.Solve(CglpPid, Hz(1), new() { Harmonics = 0 }));
        Refused("5e7", () => OpenLoop.Sweep(CglpPid, Frequency.LogSpaced(Hz(1), Hz(2), 1000), 50_001));
        Refused("200 states", () => order150 * order150);
        Refused("200 states", () => Stability.Check(new ResetLoop { C3 = order150, Plant = order150 }));
    }

    [Fact]
    public void AnUnsetFrequencyAndAnUnnamedMethodAreRefused()
    {
        Refused("no value", () => ClosedLoop.Sweep(CglpPid, new Frequency[2]));
        Refused("named values", () => ClosedLoop.Solve(CglpPid, Hz(1), new() { Method = (ClosedLoopMethod)9 }));
    }

    [Fact]
    public void ABlockMustBeProperAndCausal()
    {
        Refused("C3 is improper", () => CglpPid with { C3 = S + 1 });
        Refused("negative delay", () => CglpPid with { Plant = Stage / TransferFunction.Delay(1) });
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    [InlineData(1e300)]
    public void AnAbsurdFrequencyGivesNumbersOrAReason(double hertz)
    {
        var open = OpenLoop.Solve(CglpPid, Hz(hertz));
        Assert.True(open.Reason is not null || double.IsFinite(open.Output.Peak));
        foreach (var method in Enum.GetValues<ClosedLoopMethod>())
        {
            var closed = ClosedLoop.Solve(CglpPid, Hz(hertz), new() { Method = method });
            Assert.True(closed.Reason is not null || double.IsFinite(closed.Error.Peak + closed.Control.Rms));
        }
    }
}
