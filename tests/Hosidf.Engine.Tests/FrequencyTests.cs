namespace Hosidf.Engine.Tests;

public class FrequencyTests
{
    [Fact]
    public void UnitsConvert() => Near(1, Rad(Math.Tau).Hertz, 1e-16);

    [Fact]
    public void AGridHasItsEndsExactlyAndEqualRatios()
    {
        var grid = Frequency.LogSpaced(Hz(0.3), Hz(300), 4);
        Assert.Equal((0.3, 300), (grid[0].Hertz, grid[3].Hertz));
        Near(30, grid[2].Hertz, 1e-14);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void OnlyAPositiveNumberIsAFrequency(double hertz) => Assert.Throws<ArgumentException>(() => Hz(hertz));
}
