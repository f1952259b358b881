using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The steady state of a sampled loop, as a result keeps it: without the long list of its jumps.</summary>
internal sealed class SampledState : ISteadyState
{
    private readonly long[] busiest;
    private readonly int[]? resetSamples;
    private readonly Cycle cycle;

    private SampledState(Cycle cycle, long[] busiest, int[]? resetSamples) =>
        (this.cycle, this.busiest, this.resetSamples) = (cycle, busiest, resetSamples);

    public required int Step { get; init; }

    public required int Periods { get; init; }

    /// <summary>The trigger's channel and its first harmonic, where a result may ask for its outline.</summary>
    public (int Channel, Complex FirstHarmonic)? TriggerLine { get; set; }

    public static SampledState Of(Cycle cycle, int states)
    {
        var periods = cycle.PeriodsOfResponse();
        int[]? samples = cycle is { Period.IsExact: true, Repeats: true }
            ? [.. cycle.Resets.Samples.ToArray().Select(sample => (int)(sample % cycle.Length)).Order()]
            : null;
        return new(cycle with { Jumps = new(states), Switches = null }, cycle.BusiestResets(periods), samples)
        {
            Step = cycle.StepOfOrders(states),
            Periods = periods,
        };
    }

    public double[] ResetPhases()
    {
        var span = cycle.Period with { Samples = cycle.Period.Samples * Periods, Start = cycle.Period.Start / Periods };
        return [.. busiest.Select(sample => Math.PI * Periods * ((span.HalfTurns(sample) % 2 + 2) % 2)).Order()];
    }

    public int[]? ResetSamples() => resetSamples;

    public IWaveform? Waveform(int channel) =>
        cycle.Sizes.TryGetValue(channel, out var sizes) ? new Samples(cycle, channel, sizes) : null;

    /// <summary>
    /// The share of the resets that lie so near to a zero of the trigger, as a part of its amplitude.
    /// </summary>
    public double ShareOfResetsWithin(double distance)
    {
        var (points, size) = Trigger() is { } outline ? (outline.Points, outline.FirstHarmonic.Magnitude) : ([], 0);
        var crossings = points.Zip(points.Skip(1)).Where(pair => pair.First.Value * pair.Second.Value <= 0).ToArray();
        return (double)crossings.Count(
            pair => Math.Min(Math.Abs(pair.First.Value), Math.Abs(pair.Second.Value)) < distance * size)
            / Math.Max(1, crossings.Length);
    }

    public TriggerOutline? Trigger()
    {
        if (TriggerLine is not var (channel, firstHarmonic) || busiest.Length == 0)
        {
            return null;
        }

        // On the clock every period of the cycle counts, and elsewhere the busiest. The outline starts halfway between
        // two resets, where the trigger is far from zero.
        var periods = resetSamples is null ? Periods : (int)(cycle.Repetitions * cycle.Period.Periods);
        var count = (int)(periods * cycle.Period.SamplesPerPeriod + 1e-9);
        var gap = busiest[0] + (int)(Periods * cycle.Period.SamplesPerPeriod) - busiest[^1];
        var first = Math.Max(0, busiest[0] - Math.Max(1, gap / 2));
        var (values, start) = (cycle.Trace(channel, first, count), Math.PI * cycle.Period.HalfTurns(first));
        List<(double Phase, double Value)> points = [];
        for (var k = 0; k < values.Length; k++)
        {
            if (k == 0 || k == values.Length - 1 || values[k - 1] * values[k + 1] <= 0
                || (values[k] - values[k - 1]) * (values[k + 1] - values[k]) <= 0)
            {
                points.Add((start + k * cycle.Period.Angle, values[k]));
            }
        }

        return new(firstHarmonic, points, periods);
    }

    /// <summary>
    /// A signal at its samples. Between them u and m are held, and e and y are joined by straight lines.
    /// </summary>
    private sealed class Samples(Cycle cycle, int channel, SampleSizes sizes) : IWaveform
    {
        /// <summary>A phase this near to a sample, in samples, is that sample's with a rounding error.</summary>
        private const double Rounding = 1e-6;

        private double[] Values => field ??= cycle.Trace(channel, cycle.First, (int)cycle.Length);

        public double Peak() => sizes.Peak;

        public double Rms() => sizes.Rms;

        public double Mean() => sizes.Mean;

        public double At(double phase)
        {
            var position = (phase - cycle.Period.Start) / cycle.Period.Angle;
            var sample = (long)Math.Floor(position + Rounding);
            var isHeld = channel is LoopSignal.Control or LoopSignal.Element;
            var part = isHeld || position - sample < Rounding ? 0 : position - sample;
            double Value(long k) => Values[((k - cycle.First) % Values.Length + Values.Length) % Values.Length];
            return double.Lerp(Value(sample), Value(sample + 1), part);
        }
    }
}
