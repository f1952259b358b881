using static Hosidf.Engine.Tests.Examples;
using static Hosidf.Engine.Tests.Noisy;

namespace Hosidf.Engine.Tests;

public class ResponseDoubtsTests
{
    private static readonly TransferFunction Plant = Stage * Mode(850, 0.002) / Mode(950, 0.002) * Delay(1.5e-4);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.02, 0)]
    [InlineData(0.02, 1e-4)]
    public void Sharp_resonances_and_noise_do_not_stand_out(double noise, double floor)
    {
        Assert.Empty(Of(Plant, EvenGrid(5000, 2000), noise, floor).Unstated().Doubts());
        Assert.Empty(Of(Plant, LogGrid, noise, floor).Doubts());
    }

    [Theory]
    [InlineData(120)]
    [InlineData(150)]
    public void A_long_delay_on_an_even_grid_does_not_stand_out(int count) =>
        Assert.Empty(Of(Delay(0.02) / Corner(300), EvenGrid(600, count), 0).Unstated().Doubts());

    [Fact]
    public void One_wrong_point_is_named()
    {
        var response = Of(Plant, EvenGrid(500, 100), 0.005).Unstated((value, i) => i == 9 ? 1.3 * value : value);

        Assert.Contains("at 50 Hz.", Assert.Single(response.Doubts()), StringComparison.Ordinal);
    }
}
