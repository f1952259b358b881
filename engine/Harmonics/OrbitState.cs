using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The steady state of a loop in continuous time: its orbit, and the means to trace its signals.</summary>
/// <param name="orbit">The resets.</param>
/// <param name="paths">The loop's responses, from which the trigger's harmonics come.</param>
/// <param name="forced">The base-linear sinusoids.</param>
/// <param name="count">The number of harmonics of the result.</param>
/// <param name="curves">Traces a signal anew as a whole; null where the signals are sums of harmonics.</param>
internal sealed class OrbitState(
    Orbit orbit, LoopPaths paths, BaseResponse forced, int count, Func<int, Curve>? curves = null) : ISteadyState
{
    /// <summary>The error of the traced trigger.</summary>
    public double TriggerNoise { get; init; }

    public int Step => orbit.Step;

    public int Periods => orbit.Periods;

    public double[] ResetPhases() => orbit.Phases();

    public IWaveform? Waveform(int channel) => curves is null ? null : new OverPhase(curves(channel), orbit.Omega);

    public TriggerOutline? Trigger()
    {
        if (orbit.Jumps.Length == 0)
        {
            return null;
        }

        var harmonics = TriggerHarmonics(curves is null ? count : 1);
        var points = curves is null
            ? new SeriesOutline(new(harmonics, orbit.Step)).Find()
            : curves(LoopSignal.Trigger(paths.ResetStates)).Outline().ConvertAll(x => (x.Time * orbit.Omega, x.Value));
        var outline = orbit.IsSymmetric
            ? TriggerOutline.Mirrored(harmonics[0], points, Periods)
            : new(harmonics[0], points, Periods);
        return outline with { Noise = TriggerNoise };
    }

    /// <summary>The trigger's first harmonics, so many of them.</summary>
    public Complex[] TriggerHarmonics(int wanted)
    {
        var (trigger, harmonics) = (LoopSignal.Trigger(paths.ResetStates), new Complex[wanted]);
        using var table = new HarmonicTable(paths, orbit.Omega, orbit.Step, wanted, trigger + 1);
        table.WriteResponse(orbit, trigger, harmonics);
        harmonics[0] += forced.Trigger;
        return harmonics;
    }

    private sealed class OverPhase(Curve curve, double omega) : IWaveform
    {
        public double Peak() => curve.Peak();

        public double Rms() => curve.Rms();

        public double Mean() => curve.Mean();

        public double At(double phase) => curve.At(phase / omega);

        public void Release() => curve.Release();
    }
}
