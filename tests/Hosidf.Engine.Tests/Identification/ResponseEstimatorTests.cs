using static Hosidf.Engine.Tests.Examples;
using static Hosidf.Engine.Tests.SimulatedRig;

namespace Hosidf.Engine.Tests;

public class ResponseEstimatorTests
{
    private static readonly int[] Lines = [.. Enumerable.Range(0, 60).Select(i => 3 + 4 * i)];

    [Fact]
    public void Without_noise_it_gives_the_plant_at_exactly_the_excited_lines_however_weak()
    {
        var rounded = Array.ConvertAll(Multisine(6, Lines, line => 3.0 / line), value => Math.Round(value, 5));

        var estimate = ResponseEstimator.FromPeriods(new SimulatedRig(Noise: 0, Drift: 0).Run(rounded), Rate, skip: 2);

        Assert.Equal(Lines, estimate.Points.Select(point => (int)point.Frequency.Hertz));
        Assert.All(estimate.Points, point => Assert.InRange(Error(point) + point.Uncertainty, 0, 1e-10));
        Assert.All(estimate.Points, point => Assert.Equal(1, point.Coherence, 1e-10));
        Assert.Equal((4, 0), (estimate.Periods, estimate.Warnings.Count));
    }

    [Fact]
    public void Over_many_seeds_a_multisine_errs_as_its_uncertainty_says_despite_drift()
    {
        var multisine = Multisine(12, Lines);

        var points = Enumerable.Range(1, 10)
            .SelectMany(seed => ResponseEstimator.FromPeriods(new SimulatedRig(seed).Run(multisine), Rate).Points);

        HasHonestUncertainty([.. points]);
    }

    [Fact]
    public void Over_many_seeds_noise_errs_as_its_uncertainty_says()
    {
        var estimates = Enumerable.Range(1, 6).Select(seed => new SimulatedRig(seed))
            .Select(rig => ResponseEstimator.FromRecord(rig.Run(rig.WhiteNoise(16)))).ToArray();

        EstimatedPoint[] points = [.. estimates.SelectMany(estimate => estimate.Points)];
        HasHonestUncertainty(points);
        Assert.All(points.Where(point => point.Frequency.Hertz > 5), point =>
            Near(Plant(point.Frequency), point.Value, 0.01));
        Assert.All(estimates, estimate => Assert.Empty(estimate.Warnings));
    }

    [Fact]
    public void A_chirp_gives_its_band_and_nothing_above_it()
    {
        // From 2 to 200 Hz in 16 s.
        var growth = Math.Log(100) / 16;
        double[] chirp =
            [.. Enumerable.Range(0, 16 * Rate)
                .Select(k => Math.Sin(Math.Tau * 2 * Math.Exp(growth * k / Rate) / growth))];

        var points = ResponseEstimator.FromRecord(new SimulatedRig().Run(chirp)).Points;

        HasHonestUncertainty([.. points]);

        // Its abrupt start excites the frequencies below it too.
        Assert.InRange(points[0].Frequency.Hertz, 0, 2);
        Assert.InRange(points[^1].Frequency.Hertz, 170, 210);
    }

    [Theory]
    [InlineData("linear chirp", false)]
    [InlineData("linear chirp", true)]
    [InlineData("cosine chirp", false)]
    [InlineData("hammer", false)]
    [InlineData("hammer", true)]
    [InlineData("step", false)]
    [InlineData("step", true)]
    public void A_transient_gives_the_resonance_within_its_uncertainty(string kind, bool isClosed)
    {
        var rig = new SimulatedRig(Noise: 1e-4, Drift: 0, IsClosed: isClosed);

        var estimate = ResponseEstimator.FromRecord(rig.Run(Transient(kind)));

        Near(Plant(Hz(20)), estimate.ToResponse().ResponseAt(Hz(20)), 0.02);
        Assert.InRange(estimate.Points.Average(point => Error(point) > 4 * point.Uncertainty ? 1 : 0), 0, 0.01);
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("hammer")]
    public void A_mode_that_rings_for_longer_than_the_record_keeps_its_peak(string kind)
    {
        // Its time constant is 10 s, and the record lasts 4.
        var rig = new SimulatedRig(Noise: 1e-4, Drift: 0, IsClosed: false, Radius: 0.9999, ModeHz: 20.1);

        var response = ResponseEstimator.FromRecord(rig.Run(kind == "noise" ? rig.WhiteNoise(4) : Transient(kind)));

        Near(rig.ResponseAt(Hz(20.1)), response.ToResponse().ResponseAt(Hz(20.1)), 0.02);
    }

    [Fact]
    public void A_mode_at_the_frequency_of_the_mains_stays()
    {
        var rig = new SimulatedRig(IsClosed: false, Radius: 0.997, ModeHz: 50);

        var estimate = ResponseEstimator.FromRecord(rig.Run(rig.WhiteNoise(4)));

        Near(rig.ResponseAt(Hz(50)), estimate.ToResponse().ResponseAt(Hz(50)), 0.01);
        Assert.DoesNotContain(estimate.CodedWarnings, warning => warning.Code == "pick-up");
    }

    [Fact]
    public void Hum_under_a_hammer_is_no_mode()
    {
        var rig = new SimulatedRig(Noise: 1e-4, Drift: 0, Mains: 0.01, IsClosed: false);

        var estimate = ResponseEstimator.FromRecord(rig.Run(Transient("hammer")));

        Warns("taken out, at 50.02", estimate);
        Near(Plant(Hz(50)), estimate.ToResponse().ResponseAt(Hz(50)), 0.01);
    }

    [Fact]
    public void A_blow_on_a_plant_that_still_rings_is_named()
    {
        var rig = new SimulatedRig(Noise: 1e-4, Drift: 0, IsClosed: false, Radius: 0.997);
        var run = rig.Run([0, 100, .. Transient("hammer")]);

        var estimate = ResponseEstimator.FromRecord(
            new() { Rate = run.Rate, Input = [.. run.Input.Skip(2)], Output = [.. run.Output.Skip(2)] });

        Warns("does not start at rest", estimate);
        Assert.All(estimate.Points.Where(point => point.Frequency.Hertz is > 15 and < 25), point =>
            Assert.InRange((point.Value - rig.ResponseAt(point.Frequency)).Magnitude, 0, 4 * point.Uncertainty));
    }

    [Fact]
    public void A_mode_between_the_lines_of_a_multisine_is_named()
    {
        var run = new SimulatedRig(Noise: 1e-5, IsClosed: false, Radius: 0.998, ModeHz: 21).Run(Multisine(8, Lines));

        Warns("too far apart to follow the response from", ResponseEstimator.FromPeriods(run, Rate, skip: 4));
    }

    [Fact]
    public void A_transient_that_outlasts_the_periods_is_taken_out()
    {
        var rig = new SimulatedRig(Noise: 1e-5, Drift: 0, IsClosed: false, Radius: 0.9999, ModeHz: 19.02);

        var estimate = ResponseEstimator.FromPeriods(rig.Run(Multisine(8, Lines)), Rate);

        Assert.All(estimate.Points.Where(point => point.Frequency.Hertz > 30), point =>
            Near(rig.ResponseAt(point.Frequency), point.Value, 0.05));
    }

    [Fact]
    public void Coherence_is_the_share_of_the_output_that_follows_the_excitation()
    {
        var (u, noise) = (new SimulatedRig(1).WhiteNoise(32), new SimulatedRig(2).WhiteNoise(32));

        var estimate = ResponseEstimator.FromRecord(
            new() { Rate = Hz(Rate), Input = u, Output = [.. u.Zip(noise, (x, n) => 2 * x + n)] });

        Assert.Equal(0.8, estimate.Points.Average(point => point.Coherence), 0.02);
        Warns("In closed loop", estimate);
    }

    [Fact]
    public void Without_the_excitation_it_warns_of_dropped_lines_and_of_the_mains()
    {
        var run = new SimulatedRig(Mains: 0.02).Run(Multisine(8, Lines, line => line / 100.0));
        var blind = new Experiment { Rate = run.Rate, Input = run.Input, Output = run.Output };

        Warns("are left out", ResponseEstimator.FromPeriods(blind, Rate));
        Warns("50 Hz", ResponseEstimator.FromPeriods(blind, Rate, threshold: 0.002));
        Assert.Empty(ResponseEstimator.FromPeriods(run, Rate).Warnings);
    }

    [Fact]
    public void The_mains_on_an_excited_line_is_named_and_is_within_the_uncertainty()
    {
        var estimate =
            ResponseEstimator.FromPeriods(new SimulatedRig(Mains: 0.01).Run(Multisine(10, [10, 50, 90])), Rate);

        Warns("pick-up, such as the mains, at 50 Hz", estimate);
        Assert.InRange(Error(estimate.Points[1]) / estimate.Points[1].Uncertainty, 0.3, 4);
    }

    [Fact]
    public void The_mains_is_left_out_of_a_response_to_noise()
    {
        var rig = new SimulatedRig(Mains: 0.02);

        var estimate = ResponseEstimator.FromRecord(rig.Run(rig.WhiteNoise(16)));

        Warns("Left out for pick-up", estimate);
        Assert.DoesNotContain(estimate.Points, point => Math.Abs(point.Frequency.Hertz - 50.02) < 0.4);
    }

    [Fact]
    public void An_input_without_the_injected_signal_is_caught()
    {
        var run = new SimulatedRig().Run(Multisine(4, Lines));
        double[] controller = [.. run.Input.Zip(run.Excitation!, (u, w) => u - w)];

        Warns("-1/C", ResponseEstimator.FromPeriods(
            new() { Rate = run.Rate, Excitation = run.Excitation, Input = controller, Output = run.Output }, Rate));
    }

    [Fact]
    public void A_multisine_without_its_period_gives_its_lines()
    {
        var estimate = ResponseEstimator.FromRecord(new SimulatedRig().Run(Multisine(8, Lines)));

        Warns("seems to repeat every 1000 samples", estimate);
        Assert.Equal(Lines, estimate.Points.Select(point => (int)point.Frequency.Hertz));
    }

    [Theory]
    [InlineData(999, "does not repeat")]
    [InlineData(500, "does not repeat")]
    [InlineData(800, "does not repeat")]
    [InlineData(4000, "hold 2 periods of 4000")]
    public void A_wrong_period_is_refused(int period, string words) =>
        Refuses(words, () => ResponseEstimator.FromPeriods(new SimulatedRig().Run(Multisine(10, Lines)), period));

    [Fact]
    public void Too_little_signal_is_refused()
    {
        static Experiment Of(double[] u, double[] y) => new() { Rate = Hz(Rate), Input = u, Output = y };
        var (silence, multisine, noise) = (new double[4 * Rate], Multisine(4, Lines), new SimulatedRig().WhiteNoise(4));

        Refuses("input is constant", () => ResponseEstimator.FromPeriods(Of(silence, multisine), Rate));
        Refuses("output does not respond", () => ResponseEstimator.FromPeriods(Of(multisine, silence), Rate));
        Refuses("in no band", () => ResponseEstimator.FromRecord(Of(silence, noise)));
        Refuses("in no band", () => ResponseEstimator.FromRecord(Of(noise, silence)));
        Refuses("in no band", () => ResponseEstimator.FromRecord(Of(noise, new SimulatedRig(2).WhiteNoise(4))));
        Refuses("one length", () => ResponseEstimator.FromRecord(Of(noise, [1])));
    }

    /// <summary>Four seconds of an excitation that starts from rest.</summary>
    private static double[] Transient(string kind) => [.. Enumerable.Range(0, 4 * Rate).Select(k => kind switch
    {
        "hammer" => k is 100 or 101 ? 50 : 0,
        "step" => k < 100 ? 0 : 10,
        _ => 3 * double.SinPi(2 * (0.001 * k + 0.4 * k * k / (8 * Rate)) + (kind == "cosine chirp" ? 0.5 : 0)),
    })];

    /// <summary>Gaussian noise in the plane stays within one standard deviation 63% of the time.</summary>
    private static void HasHonestUncertainty(EstimatedPoint[] points)
    {
        var deviations = Array.ConvertAll(points, point => Error(point) / point.Uncertainty);
        Assert.InRange(deviations.Average(deviation => deviation < 1 ? 1 : 0), 0.53, 0.73);
        Assert.InRange(Math.Sqrt(deviations.Average(deviation => deviation * deviation)), 0.85, 1.15);
    }

    private static void Warns(string words, ResponseEstimate estimate) =>
        Assert.Contains(estimate.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));

    private static void Refuses(string words, Func<ResponseEstimate> estimate) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(estimate).Message, StringComparison.Ordinal);
}
