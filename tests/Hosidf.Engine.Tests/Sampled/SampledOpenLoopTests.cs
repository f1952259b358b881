using System.Numerics;
using static Hosidf.Engine.Tests.Sampled.SampledLoops;

namespace Hosidf.Engine.Tests.Sampled;

public class SampledOpenLoopTests
{
    [Theory]
    [InlineData(0.0625, 0, 1e-9)]
    [InlineData(0.04, 0.5, 1e-9)]
    [InlineData(0.0309016994, -0.8, 2e-5)]
    [InlineData(0.1414213562, 0.3, 2e-5)]
    public void The_element_matches_its_recursion(double hertz, double gamma, double tolerance)
    {
        var small = new SmallLoop(1, 0, gamma, 0);
        var (_, m) = small.Run(hertz, 400_000, isClosed: false);

        // Behind a hold a gain of 1 is read one sample late.
        var response = OpenLoop.Solve(small.Loop with { Plant = 1 }, Hz(hertz), 2);
        var scale = response.Element.Harmonic(1).Magnitude;
        foreach (var order in response.Orders)
        {
            var expected = SmallLoop.Harmonic(m, hertz, order);
            Near(expected, response.Element.Harmonic(order), tolerance, scale);
            Near(expected * Complex.FromPolarCoordinates(1, -Math.Tau * hertz * order),
                response.Output.Harmonic(order), tolerance, scale);
        }

        Near(m[200_000..].Max(Math.Abs), response.Element.Peak, 200 * tolerance);
        Near(m[200_000..].Max(Math.Abs), response.Output.Peak, 200 * tolerance);
    }

    [Theory]
    [InlineData(0.0309016994)]
    [InlineData(0.1414213562)]
    [InlineData(0.3678794412)]
    public void The_sizes_hold_the_ringing_that_the_jitter_of_the_resets_causes(double hertz)
    {
        // y'' + 2ζω y' + ω² y = ω² m behind a hold, by its complex mode, which rings for 4,000 samples.
        const double omega = 0.025, damping = 0.01;
        var pole = omega * new Complex(-damping, Math.Sqrt(1 - damping * damping));
        var (turn, residue) = (Complex.Exp(pole), omega * omega / (pole - Complex.Conjugate(pole)));
        var small = new SmallLoop(1, 0, 0.2, 0);
        var mode = Complex.Zero;
        var y = small.Run(hertz, 1_000_000, isClosed: false).Control
            .Select(m => 2 * (mode = turn * mode + residue * (turn - 1) / pole * m).Real).ToArray()[100_000..];

        var plant = omega * omega / (S * S + 2 * damping * omega * S + omega * omega);
        var response = OpenLoop.Solve(small.Loop with { Plant = plant }, Hz(hertz), 1);
        Near(y.Max(Math.Abs), response.Output.Peak, Math.Min(0.02, response.TruncationError!.Value));
        Near(Math.Sqrt(y.Average(value => value * value)), response.Output.Rms, 0.02);
    }

    [Fact]
    public void The_start_is_no_part_of_the_RMS_at_a_low_frequency()
    {
        // By Parseval's identity, since the orders below half the rate are all there are.
        var element = OpenLoop.Solve(Named("sore"), Hz(10), 1000).Element;
        Near(element.Series.Rms, element.Rms, 1e-11);
    }

    [Fact]
    public void The_gain_for_margins_is_the_mean_over_the_clock_also_where_the_clock_is_locked()
    {
        var small = new SmallLoop(1, 0, 0.4, 0);
        var (_, m) = small.Run(0.05 + 1e-6, 2_000_000, isClosed: false);
        var gain = CompiledLoop.OpenLoopOf(small.Loop with { Plant = 1 }).FirstHarmonicGain(Math.Tau * 0.05);
        Near(SmallLoop.Harmonic(m, 0.05 + 1e-6, 1), gain * Complex.FromPolarCoordinates(1, Math.Tau * 0.05), 1e-4);
    }

    [Fact]
    public void The_margins_are_searched_from_the_lowest_frequency_to_half_the_rate() =>
        Assert.Empty(OpenLoop.Margins(Named("cglp-pid")).Warnings);

    [Fact]
    public void A_fast_clock_tends_to_the_continuous_loop_in_the_first_order()
    {
        var loop = Named("sore") with { Cs = Lead(660) / Lead(237.6), Sampling = null };
        var continuous = OpenLoop.Solve(loop, Hz(117.1234567), 2).Output.Harmonic(3);
        double Miss(double rate) =>
            (OpenLoop.Solve(At(loop, rate, 0), Hz(117.1234567), 2).Output.Harmonic(3) / continuous - 1).Magnitude;
        Assert.InRange(Miss(1e5) / Miss(1e6), 9.5, 10.5);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.0123456789)]
    public void An_element_that_outgrows_its_resets_diverges(double hertz)
    {
        var loop = At(Alone(ResetElement.FromBase(1 / (S - 0.1), 0.5)), 1, 0);
        Assert.Equal(ResponseStatus.Unstable, OpenLoop.Solve(loop, Hz(hertz)).Status);
    }
}
