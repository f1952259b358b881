using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The steady state of a sampled open loop under the error sin(θk).</summary>
internal sealed class SampledOpenLoop(SampledTime loop) : IOpenLoopSolver
{
    /// <summary>
    /// A plant's gain for a constant can be far above its gain at the input's frequency, so for an exact result the
    /// start must leave the mean of m down to rounding error.
    /// </summary>
    private const long ExactWait = 1 << 12;

    /// <summary>The fewest phases of the clock in a mean that needs a run.</summary>
    private const long MeanPhases = 1 << 14;

    private static readonly Failure Divergence = new(
        ResponseStatus.Unstable, "The sampled reset element diverges at this frequency.");

    private OpenOutput Output => field ??= new(loop.Open, loop.CornerFrequencies.Select(omega => omega / loop.Rate));

    public TimeBase Time => loop;

    public OpenLoopResponse Solve(Frequency frequency, int harmonics, CancellationToken cancellation)
    {
        if (loop.Refusal(frequency) is { } refusal)
        {
            return new(frequency, refusal);
        }

        var (paths, ratio, angle) = (loop.Open, frequency.Hertz / loop.Rate, frequency.RadiansPerSecond / loop.Rate);
        var forced = paths.Forced(angle, LoopInput.Reference);
        if (!Array.TrueForAll(forced, Complex.IsFinite))
        {
            return new(frequency, Failure.Overflow);
        }

        if (!double.IsNormal(forced[paths.ResetStates > 0 ? paths.Trigger : paths.ElementInput].Magnitude))
        {
            return new(frequency, Failure.SilentTrigger);
        }

        // Cr_n is the response to z = sin(θk). With a phase in C1 that lies otherwise on the samples than the loop's z.
        var z = forced[paths.ElementInput];
        var whole = ResetsOf(ratio, forced, cancellation);
        var alone = z == 1 ? whole : ResetsOf(ratio, Array.ConvertAll(forced, phasor => phasor / z), cancellation);
        if (whole is null || alone is null)
        {
            return new(frequency, Divergence);
        }

        var step = Math.Min(whole.Step, alone.Step);
        var count = loop.OrdersInBand(frequency, step, harmonics);
        Signal SignalOf(OpenResets resets, Complex[][] lines, int channel) => new(
            SampledTime.Harmonics(paths, angle, resets.Forced, [channel], step, count, lines),
            resets with { Step = step },
            channel);

        var trains = whole.Trains(step, count);
        if (!Array.TrueForAll(trains, train => Complex.IsFinite(train[0])))
        {
            return new(frequency, Divergence);
        }

        var element = SignalOf(alone, z == 1 ? trains : alone.Trains(step, count), LoopSignal.Element);
        var output = SignalOf(whole, trains, LoopSignal.Output);
        var isCutOff = loop.IsCutShort(frequency, step, count, harmonics);
        return !element.IsFinite || !output.IsFinite
            ? new(frequency, Failure.Overflow)
            : new(frequency, whole with { Step = step }, count, element, output)
            {
                FindWarnings = () => Warnings(isCutOff, whole.Step),
                EstimateTruncation = () => whole.Output.Value.Error,
            };
    }

    /// <summary>
    /// L_1 C4 as a mean over all phases of the clock, which is smooth in the frequency. It is not-a-number where the
    /// element diverges.
    /// </summary>
    public Complex FirstHarmonicGain(double omega)
    {
        var (paths, angle) = (loop.Open, omega / loop.Rate);
        if (!(angle > 0 && angle < Math.PI))
        {
            return Complex.NaN;
        }

        var forced = paths.Forced(angle, LoopInput.Reference);
        Complex[][] trains = paths.ResetStates == 0 ? []
            : loop.Loop.Reset.Higs is { } higs
                ? [[(HigsAverage.FirstHarmonic(higs, omega, angle) * forced[paths.Trigger] - forced[LoopSignal.State])
                    / paths.FromJumps(angle)[0][LoopSignal.State]]]
            : MeanTrains(paths, angle, forced, 1);
        return SampledTime.Harmonics(paths, angle, forced, [LoopSignal.Output], 2, 1, trains)[0]
            * loop.SensorGain(omega);
    }

    private static Complex[][] MeanTrains(SampledPaths paths, double angle, Complex[] forced, int count) =>
        PhaseAverage.Of(paths.Controller.Element, angle)
            .Trains(forced[paths.Trigger], forced[LoopSignal.State..paths.Trigger], count);

    /// <summary>The resets under these sinusoids, or null if a run shows that the element diverges.</summary>
    private OpenResets? ResetsOf(double ratio, Complex[] forced, CancellationToken cancellation)
    {
        var (paths, states, angle) = (loop.Open, loop.Open.ResetStates, Math.Tau * ratio);

        // What the start leaves of m at the first reset shows in the jumps, and what it adds before that does not.
        Cycle? RunOver(CommonPeriod period, CancellationToken token) =>
            new CycleSearch(
                () => new ConvolutionStepper(null, default, paths, period, forced), [LoopSignal.Element], token)
            {
                LeastWait = Math.Max((long)period.SamplesPerPeriod, period.IsExact ? ExactWait : 0),
            }.Run().Cycle;

        // This run waits until a waveform is read, which may be after the sweep is over.
        Cycle? Near(long phases) => RunOver(CommonPeriod.Near(ratio, phases), CancellationToken.None);

        (Cycle?, double?) Filtered(Cycle jumps) => Output.Of(jumps, Near, forced[LoopSignal.Output]);

        if (states == 0)
        {
            var sinusoids = Cycle.OfSinusoids(ratio, 0, forced, [LoopSignal.Element, LoopSignal.Output]);
            return new(states, forced, new(sinusoids), _ => (null, null), (_, _) => []) { Step = 2 };
        }

        // The mean over the clock has a closed form only if each change of sign resets.
        var law = paths.Controller.Element.Law;
        var isRegular = !law.JumpsAtEverySample && law.Dwell <= Math.Floor(Math.PI / angle);
        var exact = CommonPeriod.Exact(ratio, OpenOutput.LongestCycle);
        if ((isRegular ? exact : exact ?? CommonPeriod.Near(ratio, MeanPhases)) is { } stepped)
        {
            return RunOver(stepped, cancellation) is { Repeats: true } cycle
                ? new(states, forced, new(cycle), Filtered, (step, count) => cycle.Trains(states, step, count))
                {
                    Step = cycle.StepOfOrders(states),
                }
                : null;
        }

        Complex[][] Trains(int step, int count) => MeanTrains(paths, angle, forced, count);
        return new(states, forced, new(() => Near(OpenOutput.FewestPhases)), Filtered, Trains) { Step = 2 };
    }

    private IEnumerable<Warning> Warnings(bool isCutOff, int step)
    {
        if (loop.Loop.Reset.DeadBand > 0)
        {
            yield return SampledFailures.DeadBandLeftOut;
        }

        if (isCutOff)
        {
            yield return SampledFailures.CutOffWarning(loop);
        }

        if (loop.Open.Plant.Caveat is { } caveat)
        {
            yield return caveat;
        }

        if (step == 1 && loop.Open.ConstantGain() is null)
        {
            yield return Warning.Of(
                "open-loop-drift",
                "The half periods differ, so an integrator makes the open loop drift. That is left out.");
        }

        if (loop.BlockPoles.Any(Eigensystem.Grows))
        {
            yield return Failure.UnstableBlock;
        }
    }

    /// <summary>The resets of the open loop. Without a common period, the run waits until a waveform is read.</summary>
    private sealed record OpenResets(
        int States, Complex[] Forced, Lazy<Cycle?> Cycle, Func<Cycle, (Cycle? Cycle, double? Error)> Filter,
        Func<int, int, Complex[][]> Trains) : ISteadyState
    {
        private readonly Lazy<SampledState?> stepped =
            new(() => Cycle.Value is { } cycle ? SampledState.Of(cycle, States) : null);

        /// <summary>y, and a bound on the error of the sizes.</summary>
        public Lazy<(SampledState? State, double? Error)> Output { get; } = new(() =>
            (Cycle.Value is { } jumps ? Filter(jumps) : default) switch
            {
                ({ } cycle, var error) => (SampledState.Of(cycle, States), error),
                (_, var error) => (null, error),
            });

        public required int Step { get; init; }

        public int Periods => Cycle.IsValueCreated ? stepped.Value?.Periods ?? 1 : 1;

        public double[] ResetPhases() => stepped.Value?.ResetPhases() ?? [];

        public int[]? ResetSamples() => Cycle.IsValueCreated ? stepped.Value?.ResetSamples() : null;

        public IWaveform? Waveform(int channel) =>
            stepped.Value?.Waveform(channel) ?? Output.Value.State?.Waveform(channel);

        public TriggerOutline? Trigger() => null;
    }
}
