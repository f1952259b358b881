using System.Numerics;
using Hosidf.App.Designs;
using Hosidf.App.Views;
using Hosidf.Plots;

namespace Hosidf.App.Tests.Views;

public sealed class ChartTests : IDisposable
{
    private const string Clegg = "[reset]\nbase = '1/s'\ngamma = 0\n";

    /// <summary>The first harmonic of a Clegg integrator, times the frequency in rad/s.</summary>
    private static readonly Complex CleggGain = new(4 / Math.PI, -1);

    private readonly Uploads uploads = new();

    public void Dispose() => uploads.Dispose();

    private static Setup SetupOf(string toml) => Samples.Setup(new() { Design = Samples.Design(toml), Points = "20" });

    private static PlotLine Line(Chart chart, string label) => chart.Lines.Single(line => line.Label == label);

    private static void AssertFollows(
        Func<double, double> expected, IEnumerable<double> x, IEnumerable<double>? y, double within) =>
        Assert.All(x.Zip(y!), point => Assert.Equal(expected(point.First), point.Second, within));

    [Fact]
    public void Nyquist_has_the_loop_with_C4_the_base_linear_loop_and_a_circle_that_touches()
    {
        var chart = LoopGainView.Nyquist(SetupOf($"{Clegg}[blocks]\nc4 = 2\nplant = '200 * exp(-s*1e-3)'"));

        static Complex Rest(double hertz) => 400 / (Math.Tau * hertz) * Complex.Exp(new(0, -Math.Tau * hertz * 1e-3));
        var (own, linear) = (Line(chart, "L₁C₄"), Line(chart, "base-linear"));
        AssertFollows(hertz => (CleggGain * Rest(hertz)).Real, own.Hz!, [.. own.X], 1e-4);
        AssertFollows(hertz => (CleggGain * Rest(hertz)).Imaginary, own.Hz!, own.Y[0], 1e-4);
        AssertFollows(hertz => (Rest(hertz) / Complex.ImaginaryOne).Imaginary, linear.Hz!, linear.Y[0], 1e-4);

        var circle = chart.Lines.Single(line => line.Label.StartsWith("modulus", StringComparison.Ordinal));
        var nearest = own.Hz!.Min(hertz => (1 + CleggGain * Rest(hertz)).Magnitude);
        Assert.Equal(nearest - 1, circle.X.Max(), 1e-3);
    }

    [Fact]
    public void Nichols_has_the_Clegg_integrators_lag_of_38_degrees()
    {
        var chart = LoopGainView.Nichols(SetupOf($"{Clegg}[blocks]\nplant = '1e4/s'"));

        Assert.All(Line(chart, "L₁C₄").X, degrees => Assert.Equal(-128.146, degrees, 1e-3));
        Assert.All(Line(chart, "base-linear").X, degrees => Assert.Equal(-180, degrees, 1e-3));
    }

    [Fact]
    public void A_reset_stops_the_step_where_the_base_linear_loop_swings_on()
    {
        // Until the first reset y = 1 - cos(100 t). The reset at y = 1 clears the speed, so y stays there.
        var request =
            new StepRequest { Design = Samples.Design($"{Clegg}[blocks]\nplant = '1e4/s'"), Milliseconds = "50" };

        var chart = StepView.Of(Samples.Setup(request), request);

        var (own, linear) = (Line(chart, "y"), Line(chart, "base-linear"));
        AssertFollows(ms => ms < 5 * Math.PI ? 1 - Math.Cos(ms / 10) : 1, own.X, own.Y[0], 1e-6);
        AssertFollows(ms => 1 - Math.Cos(ms / 10), linear.X, linear.Y[0], 1e-6);
        Assert.StartsWith("Simulated. Overshoot 0.0%", chart.Caption);
    }

    [Fact]
    public void A_disturbance_step_lasts_until_it_has_settled()
    {
        // The integrator's tail is far slower than the crossover suggests.
        var design = Samples.Design("[blocks]\nc3 = '1 + 20/s'\nplant = '1000/s'");
        var request = new StepRequest { Design = design, Input = "disturbance" };

        var line = Line(StepView.Of(Samples.Setup(request), request), "y");

        // The poles are the roots of s^2 + 1000 s + 20000.
        var (slow, fast) = (-500 + Math.Sqrt(230_000), -500 - Math.Sqrt(230_000));
        AssertFollows(
            ms => 1000 * (Math.Exp(slow * ms / 1e3) - Math.Exp(fast * ms / 1e3)) / (slow - fast),
            line.X,
            line.Y[0],
            1e-5);
        Assert.InRange(line.Y[0]![^1], 0, 0.02);
    }

    [Fact]
    public void The_controller_leaves_the_plant_out()
    {
        var request =
            new CurvesRequest { Design = Samples.Design($"{Clegg}[blocks]\nc3 = 5\nplant = '7/s'"), Orders = "3" };

        var third = Line(ControllerView.Of(Samples.Setup(request), request), "K₃");

        AssertFollows(hertz => 20 * Math.Log10(5 * 4 / (3 * Math.PI * Math.Tau * hertz)), third.X, third.Y[0], 1e-3);
    }

    [Fact]
    public void A_clock_warps_the_controller_and_delays_only_the_plant()
    {
        var design = Samples.Design(
            "[blocks]\nc3 = '1/s'\nplant = '1/s'\n[sampling]\nrate_hz = 4000\nlatency = 2.5e-4");
        var request = new CurvesRequest { Design = design, Points = "9" };

        var controller = Line(ControllerView.Of(Samples.Setup(request), request), "K₁");
        var held = PlantView.Of(Samples.Setup(request), new() { Design = design }).Lines[1];

        AssertFollows(
            hertz => -20 * Math.Log10(8000 * Math.Tan(Math.PI * hertz / 4000)), controller.X, controller.Y[0], 1e-3);
        AssertFollows(_ => -90, controller.X, controller.Y[1], 1e-3);
        AssertFollows(hertz => -90 - 360 * hertz * 1.5 / 4000, held.X, held.Y[1], 1e-3);
    }

    [Fact]
    public void A_measured_plant_has_its_uncertainty_and_a_fit_that_comes_after_the_data()
    {
        var table = Samples.Csv("frequency (Hz),real,imag,uncertainty", 200, 2000, hertz =>
            [hertz, Samples.Stage(hertz).Real, Samples.Stage(hertz).Imaginary, 0.05 * Samples.Stage(hertz).Magnitude]);
        var request = new PlantRequest { Design = new Design().WithBlock("plant", uploads.Measured(table)) };
        List<object> early = [];

        var chart = PlantView.Of(Samples.Setup(request, uploads) with { SendEarly = early.Add }, request);

        static double Decibels(double hertz, double factor) => 20 * Math.Log10(factor * Samples.Stage(hertz).Magnitude);
        var (band, fit) = (Line(chart, "uncertainty, 2σ"), Line(chart, "fit"));
        AssertFollows(hertz => Decibels(hertz, 0.9), band.X, band.Y[0], 1e-3);
        AssertFollows(hertz => Decibels(hertz, 1.1), band.X, band.UpTo![0], 1e-3);
        AssertFollows(hertz => Decibels(hertz, 1), fit.X, fit.Y[0], 1e-2);
        Assert.Equal("Fitting…", Assert.IsType<Chart>(Assert.Single(early)).Progress);
    }

    [Fact]
    public void Sigma2_and_the_risk_have_the_values_from_NumPy()
    {
        var design = Samples.Design(File.ReadAllText(Checkout.PathOf("examples/field/add-on-strong.toml")));
        var request = new ResponseRequest { Design = design, Band = [27.5, 40], Points = "2" };

        var chart = NonlinearityView.Of(Samples.Setup(request), request);

        Assert.Equal(13.83, Line(chart, "σ₂").Y[0]![0], 0.01);

        // It resets six times a period at 40 Hz, and extra resets begin at 1.
        Assert.InRange(Line(chart, "reset risk").Y[1]![1], 1, 2);
    }
}
