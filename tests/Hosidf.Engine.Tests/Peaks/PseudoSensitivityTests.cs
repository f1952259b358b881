namespace Hosidf.Engine.Tests;

public class PseudoSensitivityTests
{
    private static readonly TransferFunction S = TransferFunction.S;

    private static IReadOnlyList<Frequency> Grid(int count) =>
        Frequency.LogSpaced(Frequency.FromRadiansPerSecond(0.013), Frequency.FromRadiansPerSecond(100), count);

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.01)]
    public void A_linear_loop_has_the_peak_of_the_closed_form_on_a_coarse_grid(double damping)
    {
        // With L = 1/(s (s + 2 z)), |S|^2 = (x^2 + 4 z^2 x)/((1 - x)^2 + 4 z^2 x) in x = w^2.
        var x = (1 + Math.Sqrt(1 + 8 * damping * damping)) / 2;
        var cross = 4 * damping * damping * x;

        var peak = PseudoSensitivity.Peak(new() { Plant = 1 / (S * (S + 2 * damping)) }, Grid(4))!;

        Assert.Equal(1, peak.Value / Math.Sqrt((x * x + cross) / ((1 - x) * (1 - x) + cross)), 1e-4);
        Assert.Equal(Math.Sqrt(x), peak.Frequency.RadiansPerSecond, 1e-3);
        Assert.Equal(1, peak.BaseLinear!.Value / peak.Value, 1e-4);
    }

    [Fact]
    public void A_reset_loop_has_the_peak_that_a_fine_sweep_finds()
    {
        var loop = new ResetLoop { Reset = ResetElement.FromBase(1 / (S + 1), 0), Plant = 2 / (S * (S / 20 + 1)) };
        var fine = ClosedLoop.Sweep(loop, Grid(2000), new() { Harmonics = 1 }).Max(point => point.PseudoSensitivity);

        var peak = PseudoSensitivity.Peak(loop, Grid(6))!;

        Assert.InRange(peak.Value / fine, 1 - 1e-7, 1 + 1e-4);
        Assert.True(peak.IsComplete && peak.BaseLinear!.Value > peak.Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_noisy_table_has_the_peak_that_all_its_points_give(int seed)
    {
        var points = Noisy.EvenGrid(2000, 1000);
        var loop = CglpPid with { Plant = Noisy.Of(Stage, points, 0.03, seed: seed) };
        var all = ClosedLoop.Sweep(loop, points[24..200], new() { Harmonics = 1 }).Max(at => at.PseudoSensitivity);

        var peak = PseudoSensitivity.Peak(loop, Frequency.LogSpaced(Hz(50), Hz(400), 12))!;

        Assert.InRange(peak.Value / all, 0.999, 1.02);
    }

    [Fact]
    public void The_overall_peak_lies_beyond_the_range_of_a_model_and_at_the_end_of_a_table()
    {
        var loop = new ResetLoop { Plant = 1 / (S * (S + 0.6)) };
        var below = Frequency.LogSpaced(Rad(0.01), Rad(0.3), 8);
        var lag = new ResetLoop { Plant = Measure(3 / (S + 1), 0.001, 1, 100) };

        Assert.Equal(0.3, PseudoSensitivity.Peak(loop, below)!.Frequency.RadiansPerSecond, 1e-9);
        Assert.Equal(
            PseudoSensitivity.Peak(loop, Grid(9))!.Value, PseudoSensitivity.OverallPeak(loop, below)!.Value, 1e-6);
        Assert.Equal("peak-at-band-edge", PseudoSensitivity.OverallPeak(lag, below)!.Warnings.Single().Code);
    }

    [Fact]
    public void An_unstable_loop_has_no_peak() =>
        Assert.Null(PseudoSensitivity.Peak(new() { Plant = -2 / (S + 1) }, Grid(3)));
}
