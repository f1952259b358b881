using System.Numerics;

namespace Hosidf.Engine.Tests;

public class MeasuredResponseTests
{
    [Fact]
    public void APowerLawIsExactBetweenPointsInAnyOrder()
    {
        var response = new MeasuredResponse([Rad(100), Rad(1), Rad(10)], [-1e-4, -1, -1e-2]);
        Near(-1.0 / 9, response.ResponseAt(Rad(3)), 1e-14);
    }

    [Fact]
    public void ThePhaseIsUnwrapped() => Near(
        Complex.Exp(new Complex(0, -Math.Tau * 3.337)),
        Measure(TransferFunction.Delay(0.01), 1, 500, 2000).ResponseAt(Hz(333.7)),
        1e-6);

    [Fact]
    public void NothingIsExtrapolated() =>
        Assert.Throws<ArgumentException>(() => Measure(Stage, 1, 10, 9).ResponseAt(Hz(11)));

    [Fact]
    public void ARepeatedFrequencyIsRefused() =>
        Assert.Throws<ArgumentException>(() => new MeasuredResponse([Hz(1), Hz(1)], [1, 2]));
}
