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

    private static readonly int[] Signals = [LoopSignal.Error, LoopSignal.Output, LoopSignal.Control];

    private readonly ConcurrentDictionary<int, PeriodicResponse[]> kernels = [];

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

    /// <summary>The closed loop's cycle from rest, or why it has none.</summary>
    private (Cycle? Cycle, Failure? Failure) CycleOf(
        double ratio, ClosedLoopOptions options, Complex[] forced, CancellationToken cancellation)
    {
        var (paths, recursion, response) = (loop.Closed, loop.Recursion, impulse.Value);
        if (response is null && recursion is not { Order: <= HighestOrder })
        {
            return (null, SampledFailures.NoStates(baseLinear));
        }

        var effort = response is null ? Effort.InStateSpace : Effort.ByConvolution;
        var period =
            CommonPeriod.Of(ratio, effort.LongestCycle, effort.MeanSamples) with { Start = options.StartPhase };
        var start = response is null ? recursion!.StartOf(Math.Tau * ratio, period.Start, options.Input) : [];
        LoopStepper NewStepper() => response is null
            ? new StateSpaceStepper(recursion!, paths, period, forced, start)
            : new ConvolutionStepper(response, options.Input, paths, period, forced);
        PeriodicResponse[] KernelOf(int length) =>
            kernels.GetOrAdd(length, bins => PeriodicResponse.ToJumps(paths, bins));
        return new CycleSearch(NewStepper, Signals, cancellation)
        {
            TimeConstant = loop.TimeConstant,
            LeastWait = response?.Length ?? 0,
            MostJumps = effort.MostJumps,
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
        state.TriggerLine = (paths.Trigger, harmonics[Signals.Length * count]);

        // No line of the jumps is stronger than if they all added up.
        double[] strengths = [.. trains.Select((_, j) => 2 * cycle.Jumps.Total(j) / cycle.Length)];
        var cutOff = trains.Length > 0 && !cycle.IsSolved ? impulse.Value?.Tail ?? 0 : 0;
        var (gains, repeats) = (paths.Controller.Element.Continuous.Law.Gains, cycle.Repeats);

        // A jump that is small where its state passes zero still changes with its lateness as that state does.
        double[] doubts = [.. strengths.Select((strength, j) => (cycle.Scatter + cutOff)
            * (strength + 4 / cycle.Period.SamplesPerPeriod * (gains[j] * forced[LoopSignal.State + j]).Magnitude))];
        var (resets, length) = (cycle.Jumps.Count, cycle.Length);
        double Slipped(int channel, int order, double share) =>
            angle * Math.Sqrt(share) * paths.FromJumps(order * angle)
            .Select((path, j) => path[channel].Magnitude
                * (order * strengths[j] + 2.0 * resets / length * (gains[j] * forced[LoopSignal.State + j]).Magnitude))
            .Sum();
        var isJittery = repeats && !cycle.Period.IsExact && (1 + count * state.Step) * angle >= Math.PI
            && IsJittery(harmonics.AsSpan(count, count), cycle.Sizes[LoopSignal.Output].Rms);
        return new(frequency, state, new ArraySegment<Complex>(harmonics, 0, Signals.Length * count))
        {
            FindWarnings = () =>
                Warnings(repeats, isJittery, written.IsCutShort(frequency, state.Step, count, wanted)),
            Slip = !cycle.Period.IsExact ? null : error => state.ShareOfResetsWithin(error) is > 0 and var share
                ? (channel, order) => Slipped(channel, order, share)
                : null,
            EstimateTruncation = () => EstimateError(paths, angle, harmonics, strengths, doubts),
        };
    }

    /// <summary>
    /// The error of a long-run mean, and of the guess above a measured band, relative to the first harmonic.
    /// </summary>
    private double? EstimateError(
        SampledPaths paths, double angle, Complex[] harmonics, double[] strengths, double[] doubts)
    {
        double Share(double at, int signal, double[] lines) =>
            paths.FromJumps(at).Select((path, j) => path[Signals[signal]].Magnitude * lines[j]).Sum()
            / harmonics[signal * harmonics.Length / (Signals.Length + 1)].Magnitude;

        var top = written.Closed.Plant.Band.To;
        var orders = Enumerable.Range(0, 3).Select(index => (1 + 2 * index) * angle).Where(at => at <= top);
        var mean = doubts.Sum() == 0
            ? 0
            : orders.Max(at => Enumerable.Range(0, Signals.Length).Max(signal => Share(at, signal, doubts)));

        // Above the band the terms fall at least as 1/n², so they add up to the first times half its order.
        var beyond = top < Math.PI ? Share(top * (1 - 1e-9), 0, strengths) * Math.Max(1, top / angle / 2) : 0;
        return mean + beyond + (fitError ?? 0) is > 0 and var error ? error : null;
    }

    /// <summary>Whether most of a signal's power lies beside all of its harmonics below half the rate.</summary>
    private static bool IsJittery(ReadOnlySpan<Complex> harmonics, double rms) =>
        harmonics.ToArray().Sum(line => line.Magnitude * line.Magnitude) / 2 < rms * rms / 2;

    private IEnumerable<Warning> Warnings(bool repeats, bool isJittery, bool isCutOff)
    {
        if (isJittery)
        {
            yield return Warning.Of(
                "reset-jitter",
                "Most of y is the jitter of the resets over the clock. Its peak and RMS, and those of e, "
                + "may be off by several per cent.");
        }

        if (!repeats)
        {
            yield return Warning.Of(
                "not-periodic", "The response does not repeat. Its harmonics and sizes are those of a long run.");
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

    /// <summary>How far a run goes, so that a frequency takes about a millisecond at most.</summary>
    /// <param name="LongestCycle">The longest common period that is followed exactly, in samples.</param>
    /// <param name="MeanSamples">The fewest samples in a long-run mean.</param>
    /// <param name="MostJumps">The resets after which a response is taken not to repeat.</param>
    private sealed record Effort(long LongestCycle, long MeanSamples, int MostJumps)
    {
        public static Effort InStateSpace { get; } = new(1 << 17, 1 << 14, 1 << 18);

        public static Effort ByConvolution { get; } = new(1 << 15, 1 << 12, 1 << 14);
    }
}
