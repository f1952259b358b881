using Hosidf.App.Designs;
using Hosidf.App.Views;
using Hosidf.Engine;
using Hosidf.Plots;

namespace Hosidf.App.Tests.Views;

public class BodeTests
{
    private static Chart Plot(CurvesRequest request) => BodeView.Of(Samples.Setup(request), request);

    private static IEnumerable<PlotLine> Companions(Chart chart) =>
        chart.Lines.Where(line => line.Pen.Role is not (LineRole.Own or LineRole.Peak));

    [Fact]
    public void A_Clegg_integrator_has_its_textbook_harmonics()
    {
        var design = Samples.Design(
            "band_hz = ['1/(2*pi)', 10]\n[reset]\nbase = '1/s'\ngamma = 0\n[blocks]\nplant = 1");

        var curves = Plot(new() { Design = design, Signal = "Cr", Orders = "3 1 2", Points = "2" }).Lines;

        // At 1 rad/s, Cr_1 = 4/π - j and Cr_3 = 4/(3π).
        Assert.Equal(["Cr₁", "Cr₂", "Cr₃"], curves.Select(curve => curve.Label));
        Assert.Equal(10 * Math.Log10(1 + 16 / (Math.PI * Math.PI)), curves[0].Y[0]![0], 1e-4);
        Assert.Equal(-double.RadiansToDegrees(Math.Atan(Math.PI / 4)), curves[0].Y[1]![0], 1e-4);
        Assert.Equal("zero", curves[1].Absent);
        Assert.Equal(20 * Math.Log10(4 / (3 * Math.PI)), curves[2].Y[0]![0], 1e-4);
    }

    [Fact]
    public void The_phase_of_a_delay_is_unwrapped()
    {
        var bode = Plot(new() { Design = Samples.Design("[blocks]\nplant = '20/s * exp(-0.004*s)'"), Signal = "L" });

        Assert.All(bode.Lines[0].X.Zip(bode.Lines[0].Y[1]!), point =>
            Assert.Equal(-90 - 360 * 0.004 * point.First, point.Second, 1e-3));
    }

    [Theory]
    [InlineData("S", 1)]
    [InlineData("T", 6)]
    [InlineData("CS", 3)]
    [InlineData("PS", 2)]
    public void Each_sensitivity_of_a_linear_loop_is_its_transfer_function(string signal, double numerator)
    {
        var design = Samples.Design("[blocks]\nc3 = 3\nplant = 2");

        var curves = Plot(new() { Design = design, Signal = signal, Points = "2", Peak = true }).Lines;

        Assert.Equal(2, curves.Count);
        Assert.All(curves, curve => Assert.Equal(20 * Math.Log10(numerator / 7), curve.Y[0]![0], 1e-4));
    }

    [Fact]
    public void Points_without_an_answer_are_a_gap_with_its_reason()
    {
        var bode = Plot(new() { Design = Opening.Bundled("sore"), Method = "zhang", Points = "5" });

        Assert.All(bode.Lines[0].Y[0]!, value => Assert.Equal(double.NaN, value));
        Assert.Equal(1000, Assert.Single(bode.Gaps).ToHz, 1e-9);
        Assert.StartsWith("No answer at 5 frequencies from 1 to 1000 Hz. Theorem 2", Assert.Single(bode.Notes));
    }

    [Fact]
    public void A_warning_names_its_frequencies() => Assert.StartsWith(
        "Warning at 1, 10 Hz: The loop resets more than twice",
        Assert.Single(Plot(new() { Design = Opening.Bundled("pci-pid"), Method = "df", Points = "4" }).Notes));

    [Fact]
    public void Separate_gaps_are_not_merged()
    {
        ResultPoint[] points =
        [
            .. Enumerable.Range(1, 9).Select(hertz =>
                new ResultPoint(Frequency.FromHertz(hertz), hertz is 4 or 5 or 6 ? "ok" : "unstable")
                {
                    Reason = "It grows.",
                }),
        ];

        Assert.Equal(2, PlotNotes.Gaps(points).Length);
        Assert.Equal(
            ["No answer at 6 frequencies, from 1 to 3 Hz and from 7 to 9 Hz. It grows."], PlotNotes.Of(points));
    }

    [Fact]
    public void A_slow_sweep_arrives_from_coarse_to_fine()
    {
        List<object> early = [];
        var setup = Samples.Setup(new() { Design = Opening.Bundled("pid"), Points = "1025" });
        setup = setup with { SendEarly = early.Add };

        var last = Refinement.Run(
            setup,
            batch => batch.Select(frequency => new ResultPoint(frequency, "ok")),
            (points, _) => points.Select(point => point.Frequency).ToArray(),
            pause: TimeSpan.Zero);

        Assert.Equal(setup.Grid, last);
        Assert.NotEmpty(early);
        Assert.All(early.Cast<Frequency[]>(), part => Assert.Equal((last[0], last[^1]), (part[0], part[^1])));
    }

    [Fact]
    public void The_uncertainty_of_a_measured_plant_is_a_band_round_the_loop_gain()
    {
        using var uploads = new Uploads();
        var table = Samples.Csv("frequency (Hz),real,imag,uncertainty", 50, 2000, hertz => [hertz, 0.5, 0, 0.025]);
        var design = new Design().WithBlock("plant", uploads.Measured(table));
        var request = new CurvesRequest { Design = design, Signal = "L" };

        var band = Assert.Single(Companions(BodeView.Of(Samples.Setup(request, uploads), request)));

        // Two deviations are 10% at a measured point. Between two points their errors partly cancel.
        Assert.All(band.UpTo![0]!, upper => Assert.InRange(Math.Pow(10, upper / 20) / 0.5, 1.07, 1.1001));
    }

    [Fact]
    public void A_weighted_limit_is_drawn_on_its_own_signal()
    {
        var design = Samples.Design(
            "[blocks]\nplant = '100/s'\n[tune]\n"
            + "limits = [{ peak = 'u', input = 'r', max = 4, hz = [10, 100], weight = 's' }]");

        var limit = Assert.Single(Companions(Plot(new() { Design = design, Signal = "CS", Points = "2" })));

        Assert.Equal((10, 100), (limit.X[0], limit.X[^1]));
        Assert.Equal(20 * Math.Log10(4 / (Math.Tau * 100)), limit.Y[0]![^1], 1e-3);
        Assert.Empty(Companions(Plot(new() { Design = design, Signal = "S", Points = "2" })));
    }

    [Theory]
    [InlineData("100001", "1", "1", "points", "100,000 frequencies")]
    [InlineData("1,5", "1", "1", "points", "whole number")]
    [InlineData("2", "1e6", "1", "harmonics", "100,000 harmonics")]
    [InlineData("100000", "501", "1", "harmonics", "5e7")]
    [InlineData("2", "2", "1, 5", "orders", "end at order 3")]
    [InlineData("2", "2", "0", "orders", "whole numbers from 1")]
    public void A_bad_setting_is_refused_at_its_field(
        string points, string harmonics, string orders, string field, string words)
    {
        var error = Assert.Throws<FieldException>(() =>
            Plot(new() { Design = Opening.Bundled("pid"), Points = points, Harmonics = harmonics, Orders = orders }));

        Assert.Equal(field, error.Field);
        Assert.Contains(words, error.Message);
    }
}
