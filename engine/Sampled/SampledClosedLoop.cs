using System.Collections.Concurrent;
using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The steady state of a sampled closed loop: its jumps, through the frequency responses of the loop.
/// </summary>
/// <param name="written">The loop as it was written, which sets the band.</param>
/// <param name="loop">The loop that is solved. For a measured plant it is the completed one, or else the fitted
/// one.</param>
/// <param name="baseLinear">Its stability without resets.</param>
/// <param name="fitError">The relative error of the fit, where that is solved in place of the data.</param>
internal sealed class SampledClosedLoop(SampledTime written, SampledTime loop, Judgement baseLinear, double? fitError)
    : ClosedLoopSolver
{
    /// <summary>
    /// An unstable loop has no impulse response to sum, so it is run in state space up to this order.
    /// </summary>
    private const int HighestOrder = 512;

    /// <summary>A bound on the sizes' error from which a longer run is worth its time, and then a warning.</summary>
    private const double NotableJitter = 0.05;

    private static readonly int[] Signals = [LoopSignal.Error, LoopSignal.Output, LoopSignal.Control];

    private readonly ConcurrentDictionary<int, PeriodicResponse[]> kernels = [];
    private readonly JitterBound jitter = new(loop);

    /// <summary>The response by which the loop is run, or null if it is run in state space or not at all.</summary>
    private readonly Lazy<ImpulseResponse?> impulse = new(() =>
        loop.Recursion is { Order: <= SampledTime.QuickOrder } || baseLinear.Verdict == StabilityVerdict.Unstable
            ? null
            : ImpulseResponse.Of(loop.Closed));

    /// <summary>The answer of the exact method. No other method covers a sampled loop that resets.</summary>
    public override ClosedLoopResponse Solve(
        Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        if ((written.Refusal(frequency) ?? Refusal(options.Method)) is { } refusal)
        {
            return new(frequency, refusal);
        }

        var (ratio, forced) = (frequency.Hertz / loop.Rate, loop.Phasors(frequency.RadiansPerSecond, options.Input));
        var (cycle, failure) = !Array.TrueForAll(forced, Complex.IsFinite) ? (null, Failure.Overflow)
            : loop.ResetStates == 0 ? (Cycle.OfSinusoids(ratio, options.StartPhase, forced, Signals), null)
            : !double.IsNormal(forced[loop.Closed.Trigger].Magnitude) ? (null, Failure.SilentTrigger)
            : CycleOf(ratio, options, forced, cancellation);
        return cycle is null ? new(frequency, failure!) : Describe(frequency, forced, cycle, options.Harmonics);
    }

    private Failure? Refusal(ClosedLoopMethod method) =>
        loop.ResetStates > 0 && method != ClosedLoopMethod.Exact ? SampledFailures.Approximation
        : loop.ResetStates == 0 && baseLinear.Verdict == StabilityVerdict.Unstable
            ? new(ResponseStatus.Unstable, $"The base-linear loop is unstable. {baseLinear.Reason}")
        : baseLinear.Refusal;

    /// <summary>
    /// The closed loop's cycle from rest, or why it has none. A near common period is made longer for as long as the
    /// jitter leaves its sizes in doubt.
    /// </summary>
    private (Cycle? Cycle, Failure? Failure) CycleOf(
        double ratio, ClosedLoopOptions options, Complex[] forced, CancellationToken cancellation)
    {
        if (impulse.Value is null && loop.Recursion is not { Order: <= HighestOrder })
        {
            return (null, SampledFailures.NoStates(baseLinear));
        }

        var effort = impulse.Value is null ? Effort.InStateSpace : Effort.ByConvolution;
        for (var fewest = effort.FewestPhases / (options.IsRough ? 4 : 1); ;)
        {
            var period =
                CommonPeriod.Of(ratio, options.IsRough ? fewest : effort.LongestCycle, fewest, 4 * effort.MostPhases);
            var found =
                Run(ratio, period with { Start = options.StartPhase }, options.Input, forced, effort, cancellation);
            var doubt = found.Cycle is { Repeats: true } cycle ? jitter.Of(cycle, ratio, forced) / NotableJitter : 0;
            if (options.IsRough || !(doubt > 1) || Math.Max(fewest, period.Samples) >= effort.MostPhases)
            {
                return found;
            }

            fewest = (long)Math.Min(effort.MostPhases, 2 * doubt * period.Samples);
        }
    }

    private (Cycle? Cycle, Failure? Failure) Run(
        double ratio, CommonPeriod period, LoopInput input, Complex[] forced, Effort effort,
            CancellationToken cancellation)
    {
        var (paths, recursion, response) = (loop.Closed, loop.Recursion, impulse.Value);
        var start = response is null ? recursion!.StartOf(Math.Tau * ratio, period.Start, input) : [];
        LoopStepper NewStepper() => response is null
            ? new StateSpaceStepper(recursion!, paths, period, forced, start)
            : new ConvolutionStepper(response, input, paths, period, forced);
        PeriodicResponse[] KernelOf(int length) =>
            kernels.GetOrAdd(length, bins => PeriodicResponse.ToJumps(paths, bins));
        return new CycleSearch(NewStepper, Signals, cancellation)
        {
            TimeConstant = loop.TimeConstant,
            LeastWait = response?.Length ?? 0,
            MostJumps = (int)Math.Max(effort.MostJumps, period.IsExact ? 0 : 4 * period.Periods),
            NeedsResets = baseLinear.Verdict == StabilityVerdict.Unstable,
            IsApproximate = response is not null,
            Refine = new FiniteSum(paths, forced, KernelOf).Refine,
        }.Run();
    }

    private ClosedLoopResponse Describe(Frequency frequency, Complex[] forced, Cycle cycle, int wanted)
    {
        var (paths, angle) = (loop.Closed, frequency.RadiansPerSecond / loop.Rate);
        var state = SampledState.Of(cycle, paths.ResetStates);
        var count = written.OrdersInBand(frequency, state.Step, wanted);
        var trains = cycle.Trains(paths.ResetStates, state.Step, count);
        var harmonics =
            SampledTime.Harmonics(paths, angle, forced, [.. Signals, paths.Trigger], state.Step, count, trains);
        state.TriggerLine = cycle.Switches is not null ? null : (paths.Trigger, harmonics[Signals.Length * count]);

        var (strengths, repeats) = (jitter.Strengths(cycle, forced), cycle.Repeats);
        var scatter = cycle.Scatter + (trains.Length > 0 && !cycle.IsSolved ? impulse.Value?.Tail ?? 0 : 0);
        var ofSizes = jitter.Of(cycle, frequency.Hertz / loop.Rate, forced);
        var isJittery = repeats && ofSizes > NotableJitter;

        // A reset that is a sample late turns each line by its order times that angle.
        double Slipped(int channel, int order, double share) =>
            order * angle * Math.Sqrt(share) * Passed(order * angle, channel, strengths);
        return new(frequency, state, new ArraySegment<Complex>(harmonics, 0, Signals.Length * count))
        {
            FindWarnings = () =>
                Warnings(repeats, isJittery, written.IsCutShort(frequency, state.Step, count, wanted)),
            Slip = !cycle.Period.IsExact ? null : error => state.ShareOfResetsWithin(error) is > 0 and var share
                ? (channel, order) => Slipped(channel, order, share)
                : null,
            EstimateTruncation = () => EstimateError(
                    angle, harmonics, jitter.Strengths(cycle, cycle.Scatter > 0 ? forced : null), scatter, ofSizes),
        };
    }

    /// <summary>What lines of the jumps with these sizes make of a channel at most.</summary>
    private double Passed(double angle, int channel, double[] lines) =>
        loop.Closed.FromJumps(angle).Select((path, j) => path[channel].Magnitude * lines[j]).Sum();

    /// <summary>The error of a long-run mean or of its sizes, and of the guess above a measured band.</summary>
    private double? EstimateError(double angle, Complex[] harmonics, double[] strengths, double scatter, double ofSizes)
    {
        double Share(double at, int signal) =>
            Passed(at, Signals[signal], strengths) / harmonics[signal * harmonics.Length / (
                Signals.Length + 1)].Magnitude;

        var top = written.Closed.Plant.Band.To;
        var orders = Enumerable.Range(0, 3).Select(index => (1 + 2 * index) * angle).Where(at => at <= top);
        var mean = scatter * strengths.Sum() == 0
            ? 0
            : scatter * orders.Max(at => Enumerable.Range(0, Signals.Length).Max(signal => Share(at, signal)));

        // Above the band the terms fall at least as 1/n², so they add up to the first times half its order.
        var beyond = top < Math.PI ? Share(top * (1 - 1e-9), 0) * Math.Max(1, top / angle / 2) : 0;
        return Math.Max(mean, ofSizes) + beyond + (fitError ?? 0) is > 0 and var error ? error : null;
    }

    private IEnumerable<Warning> Warnings(bool repeats, bool isJittery, bool isCutOff)
    {
        if (isJittery)
        {
            yield return Warning.Of(
                "reset-jitter",
                "The jitter of the resets over the clock is much of a signal here. Peaks and RMS values may be off by "
                + "several per cent.");
        }

        if (!repeats)
        {
            yield return Warning.Of(
                "not-periodic",
                "The response does not repeat. Its harmonics and sizes are those of a long run. A longer one "
                + "may peak higher.");
        }

        if (loop.Loop.Reset.DeadBand > 0)
        {
            yield return SampledFailures.DeadBandLeftOut;
        }

        if (isCutOff)
        {
            yield return SampledFailures.CutOffWarning(written);
        }

        if (loop.Closed.Plant.Caveat is { } caveat)
        {
            yield return caveat;
        }

        if (fitError is not null)
        {
            yield return Warning.Of(
                "answer-from-fit",
                    "The measured points cannot be followed in time here, so this is their fit's answer.");
        }

        foreach (var warning in baseLinear.Warnings)
        {
            yield return warning;
        }
    }

    /// <summary>How far a run goes, so that a frequency usually takes under a millisecond.</summary>
    /// <param name="LongestCycle">The longest common period that is followed exactly, in samples.</param>
    /// <param name="FewestPhases">The fewest samples of a near one.</param>
    /// <param name="MostPhases">The most samples that the jitter of the resets may ask for.</param>
    /// <param name="MostJumps">The resets after which a response is taken not to repeat.</param>
    private sealed record Effort(long LongestCycle, long FewestPhases, long MostPhases, int MostJumps)
    {
        public static Effort InStateSpace { get; } = new(1 << 17, 1 << 14, 1 << 18, 1 << 18);

        public static Effort ByConvolution { get; } = new(1 << 15, 1 << 12, 1 << 14, 1 << 14);
    }
}
