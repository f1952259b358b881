using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The steady state of a sampled closed loop: its jumps, through the frequency responses of the loop.
/// </summary>
internal static class SampledClosedLoop
{
    private static readonly int[] Signals = [LoopSignal.Error, LoopSignal.Output, LoopSignal.Control];

    /// <summary>The answer of the exact method. No other method covers a sampled loop that resets.</summary>
    public static ClosedLoopResponse Solve(
        LoopModel model, Frequency frequency, LoopInput input, int harmonics, bool isExact,
        CancellationToken cancellation, double phase = 0)
    {
        var loop = SampledLoop.Of(model);
        var (paths, angle) = (loop.Closed, frequency.RadiansPerSecond / loop.Rate);
        if ((loop.Refusal(frequency) ?? Refusal(loop, isExact)) is { } refusal)
        {
            return new(frequency, refusal);
        }

        var forced = paths.Forced(angle, input);
        var (cycle, failure) = !Array.TrueForAll(forced, Complex.IsFinite) ? (null, Failure.Overflow)
            : paths.ResetStates == 0 ? (Cycle.OfSinusoids(frequency.Hertz / loop.Rate, phase, forced, Signals), null)
            : !double.IsNormal(forced[paths.Trigger].Magnitude) ? (null, Failure.SilentTrigger)
            : loop.CycleOf(new(frequency, input, phase), forced, Signals, cancellation);
        return cycle is null ? new(frequency, failure!) : Describe(loop, frequency, forced, cycle, harmonics);
    }

    private static Failure? Refusal(SampledLoop loop, bool isExact) =>
        loop.Closed.ResetStates > 0 && !isExact ? SampledFailures.Approximation
        : loop.Closed.ResetStates == 0 && loop.BaseLinear.Verdict == StabilityVerdict.Unstable
            ? new(ResponseStatus.Unstable, $"The base-linear loop is unstable. {loop.BaseLinear.Reason}")
        : loop.Closed.Plant.Band.To < Math.PI && !(loop.LoopGain(loop.Band.To * (1 - 1e-9)).Magnitude < 1)
            ? SampledFailures.ShortBand
        : null;

    private static ClosedLoopResponse Describe(
        SampledLoop loop, Frequency frequency, Complex[] forced, Cycle cycle, int wanted)
    {
        var (paths, angle) = (loop.Closed, frequency.RadiansPerSecond / loop.Rate);
        var state = SampledState.Of(cycle, paths.ResetStates);
        var count = loop.OrdersInBand(frequency, state.Step, wanted);
        var trains = cycle.Trains(paths.ResetStates, state.Step, count);
        var harmonics =
            SampledLoop.Harmonics(paths, angle, forced, [.. Signals, paths.Trigger], state.Step, count, trains);
        state.TriggerLine = (paths.Trigger, harmonics[Signals.Length * count]);

        // No line of the jumps is stronger than if they all added up.
        double[] strengths = [.. trains.Select((_, j) => 2 * cycle.Jumps.Total(j) / cycle.Length)];
        var cutOff = trains.Length > 0 && !cycle.IsSolved ? loop.Echo?.Tail ?? 0 : 0;
        var (gains, repeats) = (paths.Controller.Element.Continuous.Law.Gains, cycle.Repeats);

        // A jump that is small where its state passes zero still changes with its lateness as that state does.
        double[] doubts = [.. strengths.Select((strength, j) => (cycle.Scatter + cutOff)
            * (strength + 4 / cycle.Period.SamplesPerPeriod * (gains[j] * forced[LoopSignal.State + j]).Magnitude))];
        var isJittery = repeats && !cycle.Period.IsExact && (1 + count * state.Step) * angle >= Math.PI
            && IsJittery(harmonics.AsSpan(count, count), cycle.Sizes[LoopSignal.Output].Rms);
        return new(frequency, state, new ArraySegment<Complex>(harmonics, 0, Signals.Length * count))
        {
            FindWarnings = () =>
                Warnings(loop, repeats, isJittery, loop.IsCutShort(frequency, state.Step, count, wanted)),
            EstimateTruncation = () => EstimateError(paths, angle, harmonics, strengths, doubts),
        };
    }

    /// <summary>
    /// The error of a long-run mean, and of the guess above a measured band, relative to the first harmonic.
    /// </summary>
    private static double? EstimateError(
        SampledPaths paths, double angle, Complex[] harmonics, double[] strengths, double[] doubts)
    {
        double Share(double at, int signal, double[] lines) =>
            paths.FromJumps(at).Select((path, j) => path[Signals[signal]].Magnitude * lines[j]).Sum()
            / harmonics[signal * harmonics.Length / (Signals.Length + 1)].Magnitude;

        var top = paths.Plant.Band.To;
        var orders = Enumerable.Range(0, 3).Select(index => (1 + 2 * index) * angle).Where(at => at <= top);
        var mean = doubts.Sum() == 0
            ? 0
            : orders.Max(at => Enumerable.Range(0, Signals.Length).Max(signal => Share(at, signal, doubts)));

        // Above the band the terms fall at least as 1/n², so they add up to the first times half its order.
        var beyond = top < Math.PI ? Share(top * (1 - 1e-9), 0, strengths) * Math.Max(1, top / angle / 2) : 0;
        return mean + beyond > 0 ? mean + beyond : null;
    }

    /// <summary>Whether most of a signal's power lies beside all of its harmonics below half the rate.</summary>
    private static bool IsJittery(ReadOnlySpan<Complex> harmonics, double rms) =>
        harmonics.ToArray().Sum(line => line.Magnitude * line.Magnitude) / 2 < rms * rms / 2;

    private static IEnumerable<Warning> Warnings(SampledLoop loop, bool repeats, bool isJittery, bool isCutOff)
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
            yield return SampledFailures.CutOffWarning(loop);
        }

        if (loop.Closed.Plant.Caveat is { } caveat)
        {
            yield return caveat;
        }

        foreach (var warning in loop.BaseLinear.Warnings)
        {
            yield return warning;
        }
    }
}
