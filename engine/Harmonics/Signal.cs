using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// One signal of a steady state under the input sin(ωt). A harmonic H_n stands for |H_n| sin(nωt + arg H_n).
/// </summary>
/// <remarks>
/// In open loop and with <see cref="ClosedLoopMethod.Exact"/>, the waveform, peak and RMS are those of the whole
/// signal, whatever the number of harmonics. With the other methods they are those of <see cref="Series"/>. They are
/// computed when first read.
/// </remarks>
public sealed class Signal
{
    private readonly Complex[] harmonics;
    private readonly int step;
    private readonly double omega;
    private readonly Func<Curve>? trace;
    private readonly double offset;
    private double peak = double.NaN;

    internal Signal(Complex[] harmonics, Orbit orbit, Func<Curve>? trace)
        : this(harmonics, orbit.Step, orbit.Omega, trace, 0)
    {
    }

    private Signal(Complex[] harmonics, int step, double omega, Func<Curve>? trace, double offset)
    {
        this.harmonics = harmonics;
        this.step = step;
        this.omega = omega;
        this.trace = trace;
        this.offset = offset;
    }

    /// <summary>One harmonic for each of <see cref="Response.Orders"/>.</summary>
    public IReadOnlyList<Complex> Harmonics => field ??= Array.AsReadOnly(harmonics);

    /// <summary>The largest absolute value.</summary>
    public double Peak => double.IsNaN(peak) ? peak = Waveform?.Peak() ?? Sum.Peak(offset) : peak;

    /// <summary>The root of the mean square over a period.</summary>
    public double Rms => Waveform?.Rms() ?? double.Hypot(Sum.Rms(), offset);

    /// <summary>The mean over a period. It is zero unless the two half periods differ.</summary>
    public double Mean => step == 2 ? 0 : Waveform?.Mean() ?? offset;

    /// <summary>The sum of <see cref="Mean"/> and <see cref="Harmonics"/> alone. It overshoots at a jump.</summary>
    public Signal Series => trace is null ? this : field ??= new Signal(harmonics, step, omega, null, Mean);

    /// <summary>Whether the harmonics are numbers. A path that overflows does so at its first or its last order.</summary>
    internal bool IsFinite => Complex.IsFinite(harmonics[0]) && Complex.IsFinite(harmonics[^1]);

    private Curve? Waveform => field ??= trace?.Invoke();

    private FourierSeries Sum => new(harmonics, step);

    /// <summary>The harmonic of this order: 1 is the fundamental. Even orders of a symmetric orbit are zero.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The order is below 1 or above the last one computed.</exception>
    public Complex Harmonic(int order)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, step * harmonics.Length);
        return (order - 1) % step == 0 ? harmonics[(order - 1) / step] : 0;
    }

    /// <summary>The value at the phase ωt, in radians. At a jump it is the value on either side.</summary>
    public double At(double phase) => Waveform?.At(phase / omega) ?? offset + Sum.At(phase);
}
