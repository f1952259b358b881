using System.Numerics;
using MathNet.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The higher-order describing functions of the open loop: Zhang and HosseinNia's Theorem 1, which is exact.
/// </summary>
/// <remarks>
/// A frequency without an answer is a result with a <see cref="Response.Status"/>. Only an argument that is invalid or
/// past a limit throws, with an <see cref="ArgumentException"/>.
/// </remarks>
public static class OpenLoop
{
    private static readonly Failure Divergence = new(
        ResponseStatus.Unstable,
        "The reset element diverges here: an eigenvalue of A_rho exp(A_R pi/w) lies outside the unit circle.");

    private static readonly Failure Resonance = new(
        ResponseStatus.NoSteadyState,
        "A harmonic falls on an undamped pole of a block, so the response grows for ever.");

    /// <summary>The steady state at one frequency, with <paramref name="harmonics"/> odd harmonics.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequency">The frequency of the input.</param>
    /// <param name="harmonics">N_h, the number of odd harmonics.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <example><code>var l3 = OpenLoop.Solve(loop, Frequency.FromHertz(100)).Output.Harmonic(3);</code></example>
    public static OpenLoopResponse Solve(ResetLoop loop, Frequency frequency, int harmonics = 100)
    {
        Limits.RequireGiven(frequency);
        Limits.RequireSweep(1, harmonics);
        return Solve(LoopModel.Of(loop), frequency, harmonics);
    }

    /// <summary>The steady state at each frequency, computed on all cores.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequencies">The frequencies of the input. The results are in the same order.</param>
    /// <param name="harmonics">N_h, the number of odd harmonics.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static IReadOnlyList<OpenLoopResponse> Sweep(
        ResetLoop loop,
        IReadOnlyList<Frequency> frequencies,
        int harmonics = 100,
        CancellationToken cancellation = default)
    {
        Limits.RequireSweep(frequencies.Count, harmonics);
        var model = LoopModel.Of(loop);
        return ParallelSweep.Responses(frequencies, frequency => Solve(model, frequency, harmonics), cancellation);
    }

    /// <summary>Every crossover of the first harmonic L_1 C4, with its signed margin.</summary>
    /// <param name="loop">The loop.</param>
    /// <exception cref="ArgumentException">The loop has more than 200 states.</exception>
    public static Margins Margins(ResetLoop loop) => MarginSearch.Find(LoopModel.Of(loop));

    /// <summary>The describing function of the loop gain, L_1 C4, from which the margins come.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequency">The frequency of the error.</param>
    /// <returns>Not-a-number where there is none: outside a measured band, or where the element diverges.</returns>
    /// <exception cref="ArgumentException">The frequency has no value, or the loop is past a limit.</exception>
    public static Complex LoopGain(ResetLoop loop, Frequency frequency)
    {
        Limits.RequireGiven(frequency);
        return FirstHarmonicGain(LoopModel.Of(loop), frequency.RadiansPerSecond);
    }

    /// <summary>L_1 C4, or not-a-number where the element diverges.</summary>
    internal static Complex FirstHarmonicGain(LoopModel model, double omega)
    {
        if (model.Loop.Sampling is not null)
        {
            return SampledOpenLoop.FirstHarmonicGain(model, omega);
        }

        var forced = model.Open.Forced(omega, LoopInput.Reference);
        if (PeriodicJump.LosesDigits(model.Loop.Reset, omega) || OrbitOf(model, forced) is not { } orbit)
        {
            return Complex.NaN;
        }

        using var table = new HarmonicTable(model.Open, omega, 2, 1, LoopSignal.Output + 1);
        return table.Harmonics(orbit, LoopSignal.Output, forced.Phasors[LoopSignal.Output])[0]
            * model.Loop.C4.At(omega);
    }

    private static OpenLoopResponse Solve(LoopModel model, Frequency frequency, int harmonics)
    {
        try
        {
            return model.Loop.Sampling is null
                ? SolveContinuous(model, frequency, harmonics)
                : SampledOpenLoop.Solve(model, frequency, harmonics);
        }
        catch (NonConvergenceException)
        {
            return new(frequency, Failure.NoEigenvalues);
        }
    }

    private static OpenLoopResponse SolveContinuous(LoopModel model, Frequency frequency, int harmonics)
    {
        var (omega, paths) = (frequency.RadiansPerSecond, model.Open);
        var inBand = paths.OrdersInBand(omega, 2, harmonics);
        if (inBand < 1 || model.Resonates(omega, step: 2))
        {
            return new(frequency, inBand < 1 ? Failure.OutOfBand(paths) : Resonance);
        }

        var forced = paths.Forced(omega, LoopInput.Reference);
        if (!forced.IsFinite || !double.IsNormal((paths.ResetStates > 0 ? forced.Trigger : 1).Magnitude))
        {
            return new(frequency, forced.IsFinite ? Failure.SilentTrigger : Failure.Overflow);
        }

        if (OrbitOf(model, forced) is not { } orbit)
        {
            return new(frequency, Divergence);
        }

        if (PeriodicJump.LosesDigits(model.Loop.Reset, omega))
        {
            return new(frequency, Failure.Outgrown);
        }

        var response =
            Describe(model, frequency, forced, orbit, paths.ResetStates == 0 ? harmonics : inBand, harmonics);
        return response.Element.IsFinite && response.Output.IsFinite ? response : new(frequency, Failure.Overflow);
    }

    private static Orbit? OrbitOf(LoopModel model, BaseResponse forced)
    {
        var element = model.Loop.Reset;
        return element.ResetStates.Length == 0 ? Orbit.WithoutResets(forced.Omega)
            : PeriodicJump.OwnKernel(element, forced.Omega) is { } after
                ? Orbit.AtZerosOf(forced.Trigger, forced.Omega, PeriodicJump.Phasors(element, after, forced.States))
            : null;
    }

    private static OpenLoopResponse Describe(
        LoopModel model, Frequency frequency, BaseResponse forced, Orbit orbit, int count, int wanted)
    {
        // Cr_n is the response to z = sin(ωt): the same orbit, with the size and the phase of C1 taken out.
        var (omega, paths, z) = (forced.Omega, model.Open, model.Loop.C1.At(forced.Omega));
        var unit = orbit with
        {
            Jumps = Array.ConvertAll(orbit.Jumps, jump =>
                new Jump(jump.Time + z.Phase / omega, Array.ConvertAll(jump.Size, size => size / z.Magnitude))),
        };

        using var table = new HarmonicTable(model.Open, omega, 2, count, LoopSignal.Output + 1);
        var curves =
            orbit.Jumps.Length == 0 ? null : new Lazy<SeriesCurves>(() => SeriesCurves.Of(model, forced));
        Signal SignalOf(Orbit jumps, int channel) => new(
            table.Harmonics(jumps, channel, forced.Phasors[channel]),
            new OrbitState(
                jumps, paths, forced, count, curves is null ? null : c => curves.Value.Waveform(jumps, c)),
            channel);

        var state = new OrbitState(orbit, paths, forced, count);
        return new(frequency, state, count, SignalOf(unit, LoopSignal.Element), SignalOf(orbit, LoopSignal.Output))
        {
            FindWarnings = () => Warnings(model, isCutOff: count < wanted),
            EstimateTruncation = () => curves is not null && FirstPass.Of(model).SignalsAt(omega) <= LoopSignal.Output
                ? curves.Value.Error(orbit)
                : null,
        };
    }

    private static IEnumerable<Warning> Warnings(LoopModel model, bool isCutOff)
    {
        if (isCutOff)
        {
            yield return Failure.CutOffWarning(model.Open);
        }

        if (model.Loop.Blocks.OfType<TransferFunction>().SelectMany(block => block.Poles).Any(Eigensystem.Grows))
        {
            yield return Failure.UnstableBlock;
        }
    }
}
