using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Follows a sampled loop from rest until its jumps repeat. Each round lets the start die away for twice as long as the
/// last, measures one lap, and holds the jumps after the lap to those at its beginning. No symmetry is assumed.
/// </summary>
/// <param name="newStepper">Starts the loop from rest.</param>
/// <param name="channels">The signals whose sizes are wanted.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class CycleSearch(Func<LoopStepper> newStepper, int[] channels, CancellationToken cancellation)
{
    /// <summary>Jumps repeat exactly if they agree to this, which is a little above their rounding error.</summary>
    private const double ExactTolerance = 1e-11;

    /// <summary>A long-run mean has an error of its own, so it need not wait for the last of the start.</summary>
    private const double MeanTolerance = 1e-6;

    /// <summary>Jumps this near to repeating belong to a cycle, and only a slow mode keeps them from it.</summary>
    private const double NearlyRepeating = 1e-3;

    /// <summary>The longest subharmonic, in common periods.</summary>
    private const int MostRepetitions = 64;

    /// <summary>The first round waits no longer than this: a slower mode may well not be excited.</summary>
    private const long LongestFirstWait = 1 << 16;

    /// <summary>The search gives up after this many samples, or after 40 common periods if that is more.</summary>
    private const long Patience = 1 << 20;

    /// <summary>A peak that rises so much in each of two rounds grows at least in step with time.</summary>
    private const double Growth = 1.5;

    private readonly List<double> peaks = [];

    /// <summary>The samples in which the base-linear loop's slowest mode falls by the factor e.</summary>
    public double TimeConstant { get; init; } = 1;

    /// <summary>The samples that the start lasts at least.</summary>
    public long LeastWait { get; init; }

    /// <summary>The search gives up after this many resets.</summary>
    public int MostJumps { get; init; } = 1 << 18;

    /// <summary>Whether a response without resets may grow, so that it is no steady state.</summary>
    public bool NeedsResets { get; init; }

    /// <summary>Whether the run is only good enough to find the samples of the resets.</summary>
    public bool IsApproximate { get; init; }

    /// <summary>Solves for the exact cycle near one that the run has found, or gives null.</summary>
    public Func<Cycle, Cycle?> Refine { get; init; } = _ => null;

    public (Cycle? Cycle, Failure? Failure) Run()
    {
        var stepper = newStepper();
        var (period, repetitions) = (stepper.Period, 1L);
        var tolerance = period.IsExact ? ExactTolerance : MeanTolerance;
        var wait = 1.5 * TimeConstant * -Math.Log(tolerance);
        var patience = Math.Max(Patience, Math.Min(40 * period.Samples, Patience << 8));
        for (var first = LeastWait + (long)Math.Min(wait, LongestFirstWait); ; first = 2 * stepper.Sample)
        {
            var cycle = Measure(stepper, first, repetitions);
            var overlap = Math.Max(first / 4, (long)period.SamplesPerPeriod + 1);
            stepper.To(stepper.Sample + overlap, cancellation);
            if (stepper.HasDiverged)
            {
                return (null, SampledFailures.Divergence);
            }

            var change = Change(stepper, overlap, cycle.Length);
            var isLast = stepper.Sample > patience || (stepper.Switches ?? stepper.Record).Count > MostJumps;
            if (change <= NearlyRepeating)
            {
                // A mode that outlasts the wait may be absent from the jumps, and still ring in u or y.
                var isSlow = change > tolerance ? stepper.Sample > LongestFirstWait : first < LeastWait + (long)wait;
                cycle = Shortened(stepper, cycle, overlap, NearlyRepeating * Math.Sqrt(Math.Max(change, tolerance)));
                if (period.IsExact && (IsApproximate || isSlow) && Refine(cycle) is { } exact)
                {
                    return (exact, null);
                }

                if (change <= tolerance || isLast)
                {
                    return (cycle with { Unsettled = change <= tolerance ? 0 : change }, null);
                }
            }

            if (isLast)
            {
                return WithoutCycle(stepper);
            }

            repetitions = LikeliestRepetitions(stepper, overlap);
        }
    }

    private static ReadOnlySpan<Complex> States(LoopStepper stepper) =>
        stepper.Forced.AsSpan(LoopSignal.State, stepper.Paths.ResetStates);

    private Cycle Measure(LoopStepper stepper, long first, long repetitions)
    {
        var (sizes, end) =
            (Array.ConvertAll(channels, _ => new SampleSizes()), first + repetitions * stepper.Period.Samples);
        stepper.To(first, cancellation);
        stepper.To(end, channels, (i, values) => sizes[i].Add(values), cancellation);
        peaks.Add(sizes[0].Peak);
        var start = newStepper;
        return new(
            stepper.Period, first, repetitions, stepper.Record.Between(first, end), channels.Zip(sizes).ToDictionary(),
            (channel, from, count) => start().Trace(channel, from, count))
        {
            Switches = stepper.Switches?.Between(first, end),
        };
    }

    /// <summary>
    /// How far the last jumps are from those one lag earlier. Over a short lag a slow mode hardly changes, so they are
    /// also held to those as many lags earlier as the overlap holds.
    /// </summary>
    private double Change(LoopStepper stepper, long overlap, long lag)
    {
        var (record, end) = (stepper.Record, stepper.Sample);
        double Over(long distance) => record.DistanceTo(record, end - overlap, end, distance, States(stepper));
        return NeedsResets && record.IndexOf(end - overlap - lag) == record.Count
            ? double.PositiveInfinity
            : Math.Max(Over(lag), overlap < 2 * lag ? 0 : Over(overlap / lag * lag));
    }

    /// <summary>
    /// The fewest common periods after which the jumps come about as near to repeating as they ever do.
    /// </summary>
    private long LikeliestRepetitions(LoopStepper stepper, long overlap)
    {
        var most = (int)Math.Clamp((stepper.Sample - overlap) / stepper.Period.Samples, 1, MostRepetitions);
        var changes =
            Enumerable.Range(1, most)
                .Select(repetitions => Change(stepper, overlap, repetitions * stepper.Period.Samples)).ToList();
        var good = Math.Max(10 * changes.Min(), ExactTolerance);
        return 1 + Math.Max(0, changes.FindIndex(change => change <= good));
    }

    /// <summary>A start that dies away with alternating signs can make a cycle look longer than it is.</summary>
    private Cycle Shortened(LoopStepper stepper, Cycle cycle, long overlap, double tolerance)
    {
        var (samples, repetitions) = (stepper.Period.Samples, 1L);
        while (repetitions < cycle.Repetitions
            && !(cycle.Repetitions % repetitions == 0 && Change(stepper, overlap, repetitions * samples) <= tolerance))
        {
            repetitions++;
        }

        var end = cycle.First + repetitions * samples;
        return repetitions == cycle.Repetitions ? cycle : cycle with
        {
            Repetitions = repetitions,
            Jumps = cycle.Jumps.Between(cycle.First, end),
            Switches = cycle.Switches?.Between(cycle.First, end),
        };
    }

    /// <summary>The jumps never repeat: the response grows, or it has long-run means and nothing more.</summary>
    private (Cycle? Cycle, Failure? Failure) WithoutCycle(LoopStepper stepper)
    {
        var (first, repetitions) = (stepper.Sample, Math.Max(1, stepper.Sample / stepper.Period.Samples / 4));
        peaks.Clear();
        Measure(stepper, first, repetitions);
        Measure(stepper, 2 * first - repetitions * stepper.Period.Samples, repetitions);
        var cycle = Measure(stepper, 3 * first, repetitions) with { Repeats = false };
        return stepper.HasDiverged || (peaks[1] > Growth * peaks[0] && peaks[2] > Growth * peaks[1])
            ? (null, SampledFailures.Divergence)
            : peaks[2] > Growth * peaks[0] ? (null, SampledFailures.Undecided)
            : (cycle, null);
    }
}
