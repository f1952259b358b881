using Hosidf.Engine;

namespace Hosidf.Library.Tests;

/// <summary>The trace of a sampled loop, whose periods differ from each other.</summary>
public class SteadyTraceTests
{
    private const double Rate = 10_000;

    private static readonly Study Sampled = Study.Load("sampled-cglp-pid");

    /// <summary>With a short common period, a long one, none, next to a divisor, and with very many samples.</summary>
    public static TheoryData<double> Frequencies => [100, 691, 100 * Math.PI, 1000.001, 0.25];

    [Theory]
    [MemberData(nameof(Frequencies))]
    public void It_resets_on_the_samples_at_which_its_error_has_changed_sign(double hertz)
    {
        var trace = Sampled.Trace(Frequency.FromHertz(hertz)).Value;

        var error = trace["e"];
        var changes = Enumerable.Range(1, error.Count - 1).Where(k => error[k - 1] * error[k] < 0);
        Assert.All(trace.ResetSeconds, time => Assert.Equal(Math.Round(time * Rate), time * Rate, 1e-7));
        Assert.NotEmpty(trace.ResetSeconds);
        Assert.Equal(
            trace.ResetSeconds.Select(time => time > 0 ? time : trace.Seconds[^1]).Order(),
            changes.Select(k => trace.Seconds[k]));
    }

    [Theory]
    [MemberData(nameof(Frequencies))]
    public void It_has_the_peaks_of_the_sweep(double hertz)
    {
        var frequency = Frequency.FromHertz(hertz);
        var point = Sampled.Closed(new() { Frequencies = [frequency] }).Value.Points.Single();

        var trace = Sampled.Trace(frequency).Value;

        // A trace that had to move to a nearby frequency says so, and its samples meet other phases.
        var within = trace.Notes is [] ? 1e-12 : 2e-3;
        Assert.Equal(hertz is 100 or 691 or 0.25, trace.Notes is []);
        Assert.All(["e", "u"], key => Assert.Equal(1, trace[key].Max(Math.Abs) / point[key].Peak, within));
    }

    [Theory]
    [InlineData(691, false)]
    [InlineData(100 * Math.PI, false)]
    [InlineData(100 * Math.PI, true)]
    public void The_engine_and_the_simulator_give_the_same_samples(double hertz, bool isOpen)
    {
        var frequency = Frequency.FromHertz(hertz);

        var predicted = Sampled.Trace(frequency, isOpen ? new OpenRequest() : new ClosedRequest()).Value;
        var simulated =
            Sampled.Trace(frequency, new SimulationRequest { Input = isOpen ? null : LoopInput.Reference }).Value;

        Assert.Equal(simulated.ResetSeconds, predicted.ResetSeconds);
        Assert.Equal(simulated["y"], predicted["y"], (one, other) => Math.Abs(one - other) < 1e-7);
    }
}
