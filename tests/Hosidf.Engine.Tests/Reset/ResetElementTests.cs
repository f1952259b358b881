namespace Hosidf.Engine.Tests;

public class ResetElementTests
{
    [Fact]
    public void ABaseTakesTheControllerFormOfTf2ss()
    {
        var element = ResetElement.FromBase((2 * S * S + 3 * S + 4) / (S * S + 5 * S + 6), 0.5);
        Assert.Equal([-5, -6, 1, 0], element.A.SelectMany(row => row), (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal([1, 0, -7, -8, 2, 0.5, 1], [.. element.B, .. element.C, element.D, .. element.Gamma],
            (double a, double b) => Math.Abs(a - b) < 1e-14);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1.01)]
    [InlineData(double.NaN)]
    public void GammaOutsideItsRangeIsRefused(double gamma) =>
        Assert.Throws<ArgumentException>(() => ResetElement.FromBase(1 / S, gamma));

    [Fact]
    public void AnElementOfOrderThreeEqualsItsFirstOrderPartBeforeAFilter()
    {
        var whole = ResetElement.FromStateSpace([[-1, 0, 0], [2, -2, 0], [0, 3, -3]], [1, 0, 0], [0, 0, 1], 0, 0.3);
        var split =
            new ResetLoop { Reset = ResetElement.FromBase(1 / (S + 1), 0.3), Plant = 1, C3 = 6 / (S + 2) / (S + 3) };
        var (expected, actual) =
            (OpenLoop.Solve(split, Rad(1.5)).Output, OpenLoop.Solve(Alone(whole), Rad(1.5)).Output);
        Assert.All([1, 3, 7, 199], order => Near(expected.Harmonic(order), actual.Harmonic(order), 1e-11));
        Near(expected.Peak, actual.Peak, 1e-12);
    }
}
