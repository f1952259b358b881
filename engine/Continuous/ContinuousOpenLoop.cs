using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The open loop in continuous time, by Zhang and HosseinNia's Theorem 1.</summary>
internal sealed class ContinuousOpenLoop(ContinuousTime model) : IOpenLoopSolver
{
    private static readonly Failure Divergence = new(
        ResponseStatus.Unstable,
        "The reset element diverges here: an eigenvalue of A_rho exp(A_R pi/w) lies outside the unit circle.");

    public static readonly Failure Resonance = new(
        ResponseStatus.NoSteadyState,
        "A harmonic falls on an undamped pole of a block, so the response grows for ever.");

    public TimeBase Time => model;

    public Complex FirstHarmonicGain(double omega)
    {
        var forced = model.Open.Forced(omega, LoopInput.Reference);
        if (PeriodicJump.LosesDigits(model.Loop.Reset, omega) || OrbitOf(forced) is not { } orbit)
        {
            return Complex.NaN;
        }

        using var table = new HarmonicTable(model.Open, omega, 2, 1, LoopSignal.Output + 1);
        return table.Harmonics(
            orbit, LoopSignal.Output, forced.Phasors[LoopSignal.Output])[0] * model.SensorGain(omega);
    }

    public bool Diverges(double omega) =>
        PeriodicJump.OwnKernel(model.Loop.Reset, omega) is null || PeriodicJump.LosesDigits(model.Loop.Reset, omega);

    public OpenLoopResponse Solve(Frequency frequency, int harmonics, CancellationToken cancellation)
    {
        var (omega, paths) = (frequency.RadiansPerSecond, model.Open);
        var inBand = paths.OrdersInBand(omega, 2, harmonics);
        if (inBand < 1 || model.Resonates(omega, step: 2))
        {
            return new(frequency, inBand < 1 ? Failure.OutOfBand(model.Band) : Resonance);
        }

        var forced = paths.Forced(omega, LoopInput.Reference);
        if (!forced.IsFinite || !double.IsNormal((paths.ResetStates > 0 ? forced.Trigger : 1).Magnitude))
        {
            return new(frequency, forced.IsFinite ? Failure.SilentTrigger : Failure.Overflow);
        }

        if (OrbitOf(forced) is not { } orbit)
        {
            return new(frequency, Divergence);
        }

        if (PeriodicJump.LosesDigits(model.Loop.Reset, omega))
        {
            return new(frequency, Failure.Outgrown);
        }

        var response =
            Describe(frequency, forced, orbit, paths.ResetStates == 0 ? harmonics : inBand, harmonics);
        return response.Element.IsFinite && response.Output.IsFinite ? response : new(frequency, Failure.Overflow);
    }

    private Orbit? OrbitOf(BaseResponse forced)
    {
        var element = model.Loop.Reset;
        return element.ResetStates.Length == 0 ? Orbit.WithoutResets(forced.Omega)
            : PeriodicJump.OwnKernel(element, forced.Omega) is { } after
                ? Orbit.AtZerosOf(forced.Trigger, forced.Omega, PeriodicJump.Phasors(element, after, forced.States))
            : null;
    }

    private OpenLoopResponse Describe(
        Frequency frequency, BaseResponse forced, Orbit orbit, int count, int wanted)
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

    public static IEnumerable<Warning> Warnings(ContinuousTime model, bool isCutOff)
    {
        if (isCutOff)
        {
            yield return Failure.CutOffWarning(model.Band);
        }

        if (model.BlockPoles.Any(Eigensystem.Grows))
        {
            yield return Failure.UnstableBlock;
        }
    }
}
