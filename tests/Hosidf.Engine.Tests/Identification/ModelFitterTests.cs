using System.Numerics;
using static Hosidf.Engine.Tests.Examples;
using static Hosidf.Engine.Tests.Noisy;

namespace Hosidf.Engine.Tests;

public class ModelFitterTests
{
    private static readonly TransferFunction TwoMasses = Mode(180, 0.02) / Mode(260, 0.015) / (S * S) * Delay(3e-4);

    private static readonly Dictionary<string, TransferFunction> Plants = new()
    {
        ["a gain"] = 2,
        ["a free mass"] = Delay(5e-4) / (S * S),
        ["two masses"] = TwoMasses,
        ["a lag"] = -3 / Corner(20) * Delay(3e-3),
        ["a high pass"] = S * S / Mode(40, 0.3),
        ["zeros on the right"] =
            Corner(-150) * Mode(700, -0.05) / (Mode(20, 0.05) * Mode(500, 0.02) * Corner(900)) * Delay(2e-4),
        ["an unstable pole"] = Delay(2e-4) / (Corner(-15) * Corner(15) * Corner(800)),
        ["a long delay"] = Mode(300, 0.03) / (Mode(30, 0.1) * Mode(350, 0.03)) * Delay(8e-3),
        ["four modes"] = (1 / Mode(15, 0.1) + 0.01 / Mode(170, 0.01) - 0.002 / Mode(410, 0.02) + 4e-4 / Mode(950, 0.01))
            * Delay(1e-4),
    };

    public static TheoryData<string> Names => [.. Plants.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Exact_data_give_the_system_back(string name) =>
        Recovers(Plants[name], ModelFitter.Fit(Of(Plants[name], LogGrid, 0).Unstated()), 1e-6);

    [Theory]
    [MemberData(nameof(Names))]
    public void Noise_of_unknown_size_leaves_the_structure_and_is_averaged(string name)
    {
        var fit = ModelFitter.Fit(Of(Plants[name], LogGrid, 0.01).Unstated());

        Recovers(Plants[name], fit, 0.02);
        Assert.InRange(fit.RmsError, 0.008, 0.012);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void Outliers_are_named_and_attract_no_mode(double noise)
    {
        static bool IsSpoilt(int i) => i % 23 == 7 || i == 100;
        var data = Of(TwoMasses, LogGrid, noise)
            .Unstated((value, i) =>
                IsSpoilt(i) ? value * Complex.FromPolarCoordinates(i % 2 == 0 ? 5 : 0.1, i) : value);

        var fit = ModelFitter.Fit(data);

        Recovers(TwoMasses, fit, 0.02);
        Assert.Equal(LogGrid.Where((_, i) => IsSpoilt(i)), fit.Outliers);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_slight_error_at_the_lowest_points_brings_no_roots_below_the_band(int sign)
    {
        // The pair turns the phase of the first point by one standard deviation of the noise.
        var (lag, grid) = (1 / (S + 0.0755), Frequency.LogSpaced(Rad(0.02), Rad(100), 500));

        var fit = ModelFitter.Fit(Of(lag * (S + sign * 4e-4) / S, grid, 0.02).Unstated());

        // The error is real, so the fit may follow it with stable roots in the band.
        Assert.All(fit.Zeros.Concat(fit.Poles), root => Assert.True(root.Real < 0 && root.Magnitude > 0.006));
        Assert.False(fit.IsPoor);
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.006)]
    public void Modes_that_a_sparse_table_barely_shows_are_no_outliers(double noise)
    {
        var plant = Mode(390, 0.019) / Mode(305, 0.019) * Mode(229, 0.01) / Mode(233, 0.01) / (S * S) * Delay(5e-4);

        var fit = ModelFitter.Fit(Of(plant, Frequency.LogSpaced(Hz(0.4), Hz(3100), 74), noise).Unstated());

        Assert.Equal(
            [233, 305], fit.Poles.Where(pole => pole.Imaginary > 0).Select(pole => pole.Magnitude / Math.Tau), (a, b) =>
            Math.Abs(a / b - 1) < 0.03);
        Assert.Empty(fit.Outliers);
    }

    [Fact]
    public void Through_a_hold_the_fit_is_the_plant_behind_it_and_takes_no_point_above_half_the_rate()
    {
        // Of k / (s + a), the hold gives k (1 - p) / (a (z - p)), with p = exp(-a T).
        static Complex[] Held(TransferFunction lag, IReadOnlyList<Frequency> points)
        {
            var (pole, rest) = (Math.Exp(lag.Poles[0].Real / 1e3), lag.ResponseAt(Hz(1e-9)).Real);
            return [.. points.Select(
                at => rest * (1 - pole) / (Complex.Exp(new(0, at.RadiansPerSecond / 1e3)) - pole))];
        }

        var grid = EvenGrid(900, 90);
        var values = Held(3 / Corner(40), grid).Select((value, i) => grid[i].Hertz < 500 ? value : 7);

        var fit = ModelFitter.FitThroughHold(new(grid, values), Hz(1000), Held);

        Near(-40 * Math.Tau, fit.Poles[0], 1e-4);
        Assert.Equal(490, fit.Data.Frequencies[^1].Hertz);
    }

    [Fact]
    public void A_noise_floor_is_not_modelled()
    {
        // The response sinks into the floor at about 500 Hz.
        var fit = ModelFitter.Fit(Of(TwoMasses, EvenGrid(2000, 1000), 0.003, floor: 2e-7).Unstated());

        Assert.Equal((4, 2, false), (fit.Poles.Count, fit.Zeros.Count, fit.IsPoor));
        Near(260 * Math.Tau, fit.Poles[^1].Magnitude, 2e-3);
        Assert.Contains("noise", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Points_with_a_large_stated_uncertainty_do_not_pull_the_model()
    {
        // A smooth error, which the scatter cannot show.
        double Bias(Frequency at) => at.Hertz > 600 ? Math.Log(at.Hertz / 600) : 0;
        Complex[] truth = [.. LogGrid.Select(TwoMasses.ResponseAt)];
        var data = new MeasuredResponse(
            LogGrid,
            truth.Select((value, i) => value * (1 + Bias(LogGrid[i]))),
            truth.Select((value, i) => 100 * value.Magnitude * Bias(LogGrid[i])));

        Recovers(TwoMasses, ModelFitter.Fit(data), 1e-3);
    }

    [Fact]
    public void A_mass_behind_a_hold_is_followed_to_near_the_Nyquist_frequency_by_a_stable_model()
    {
        const double period = 1e-4;
        static Complex Held(Complex z) => period * period / 2 * (z + 1) / ((z - 1) * (z - 1) * z);
        var grid = EvenGrid(4990, 400);
        Complex[] values = [.. grid.Select(at => Held(Complex.FromPolarCoordinates(1, at.RadiansPerSecond * period)))];

        var fit = ModelFitter.Fit(new MeasuredResponse(grid, values));

        Assert.All(grid.Zip(values), point => Near(point.Second, fit.Model.ResponseAt(point.First), 5e-3));
        Assert.All(fit.Poles, pole => Assert.True(pole == 0 || pole.Real < -0.009 * pole.Magnitude));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(2, true)]
    [InlineData(4, false)]
    [InlineData(7, false)]
    public void A_given_order_is_kept_and_a_poor_fit_says_so(int order, bool isPoor)
    {
        var fit = ModelFitter.Fit(Of(TwoMasses, LogGrid, 0.01), new() { Order = order });

        Assert.Equal((order, isPoor), (fit.Model.Order, fit.IsPoor));
    }

    [Fact]
    public void A_system_that_is_said_to_be_stable_gets_no_unstable_pole()
    {
        var fit = ModelFitter.Fit(Of(Plants["an unstable pole"], LogGrid, 0.01), new() { IsStable = true, Order = 4 });

        Assert.All(fit.Poles, pole => Assert.True(pole.Real <= 0));
    }

    [Fact]
    public void Pure_noise_is_a_poor_fit() => Assert.True(ModelFitter.Fit(Of(1e-9, LogGrid, 0, 1).Unstated()).IsPoor);

    [Fact]
    public void A_band_leaves_out_the_rest_and_must_hold_enough_points()
    {
        var data = Of(TwoMasses, LogGrid, 0.01);

        Assert.Equal([0, 0], ModelFitter.Fit(data, new() { To = Hz(10) }).Poles);
        Assert.Throws<ArgumentException>(() => ModelFitter.Fit(data, new() { From = Hz(1990) }));
    }

    private static void Recovers(TransferFunction truth, FittedModel fit, double tolerance)
    {
        Assert.Equal((truth.Order, truth.RelativeDegree), (fit.Model.Order, fit.Model.RelativeDegree));
        Assert.Equal(truth.Poles.Count(pole => pole == 0), fit.Poles.Count(pole => pole == 0));

        // The fit expects noise not to fade in a notch, so an error there is judged beside the flanks.
        Assert.All(LogGrid, at => Near(
            truth.ResponseAt(at),
            fit.Model.ResponseAt(at),
            tolerance,
            new[] { 0.97, 1, 1.03 }.Max(near => truth.ResponseAt(Hz(near * at.Hertz)).Magnitude)));
        Assert.False(fit.IsPoor);
    }
}
