namespace Hosidf.Engine.Tests;

public class CurveTests
{
    private static readonly Curve Square = new([PanelTests.Of(_ => 1, 0, Math.PI)], alternates: true);

    [Fact]
    public void ASumOfShiftedSquareWavesIsAStaircase()
    {
        var sum = Curve.Sum(new Sinusoid(0, 1), 0, [(Square, 0, 1), (Square, 1, 2)]);
        Near(-1, sum.At(0.5), 1e-14);
        Near(3, sum.At(2), 1e-14);
        Near(-3, sum.At(-1), 1e-14);
        Near(Math.Sqrt((1 + 9 * (Math.PI - 1)) / Math.PI), sum.Rms(), 1e-14);
    }

    [Fact]
    public void ThePeakLiesBetweenTheNodes() =>
        Near(6, Curve.Sum(new Sinusoid(new(3, 4), 1), 0, [(Square, 0, 1)]).Peak(), 1e-14);
}
