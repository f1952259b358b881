using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// One signal of a steady state under the input sin(ωt). A harmonic H_n stands for |H_n| sin(nωt + arg H_n).
/// </summary>
/// <remarks>
/// In open loop and with the exact method, the waveform, peak and RMS are those of the whole
/// signal, whatever the number of harmonics. With the other methods they are those of <see cref="Series"/>. They are
/// computed when first read.
/// </remarks>
public sealed class Signal
{
    private readonly ArraySegment<Complex> harmonics;
    private readonly ISteadyState state;
    private readonly int channel;
    private double peak = double.NaN;
    private double rms = double.NaN;

    /// <summary>
    /// Kept only once <see cref="At"/> needs it: a sweep that kept its curves would be several times as large.
    /// </summary>
    private IWaveform? kept;

    internal Signal(ArraySegment<Complex> harmonics, ISteadyState state, int channel) =>
        (this.harmonics, this.state, this.channel) = (harmonics, state, channel);

    /// <summary>One harmonic for each of <see cref="Response.Orders"/>.</summary>
    public IReadOnlyList<Complex> Harmonics => field ??= harmonics.AsReadOnly();

    /// <summary>The largest absolute value.</summary>
    public double Peak => double.IsNaN(peak) ? Measure(wantsPeak: true).Peak : peak;

    /// <summary>The root of the mean square over a period.</summary>
    public double Rms => double.IsNaN(rms) ? Measure(wantsPeak: false).Rms : rms;

    /// <summary>The mean over a period. It is zero unless the two half periods differ.</summary>
    public double Mean => state.Step == 2 ? 0 : Waveform?.Mean() ?? Offset;

    /// <summary>The sum of <see cref="Mean"/> and <see cref="Harmonics"/> alone. It overshoots at a jump.</summary>
    public Signal Series => IsSum ? this : field ??= new(harmonics, state, channel) { IsSum = true, Offset = Mean };

    internal bool IsFinite => AreFinite(harmonics);

    private double Offset { get; init; }

    private bool IsSum { get; init; }

    private IWaveform? Waveform => IsSum ? null : kept ?? state.Waveform(channel);

    private FourierSeries Sum => new(harmonics, state.Step);

    /// <summary>The harmonic of this order: 1 is the fundamental. Even orders of a symmetric orbit are zero.</summary>
    /// <param name="order">The multiple n of the input's frequency.</param>
    /// <exception cref="ArgumentOutOfRangeException">The order is below 1 or above the last one computed.</exception>
    public Complex Harmonic(int order)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, state.Step * harmonics.Count);
        return (order - 1) % state.Step == 0 ? harmonics[(order - 1) / state.Step] : 0;
    }

    /// <summary>The value at the phase ωt, in radians. At a jump it is the value on either side.</summary>
    /// <param name="phase">ωt, where the input is sin(ωt).</param>
    public double At(double phase) => (kept ??= Waveform)?.At(phase) ?? Offset + Sum.At(phase);

    /// <summary>Whether harmonics are numbers. A path that overflows does so at its first or its last order.</summary>
    internal static bool AreFinite(ReadOnlySpan<Complex> list) =>
        Complex.IsFinite(list[0]) && Complex.IsFinite(list[^1]);

    /// <summary>Tracing a waveform costs more than either figure, so one trace gives both.</summary>
    private (double Peak, double Rms) Measure(bool wantsPeak)
    {
        if ((IsSum ? null : state.Waveform(channel)) is not { } whole)
        {
            return (peak, rms) = (wantsPeak ? Sum.Peak(Offset) : peak, double.Hypot(Sum.Rms(), Offset));
        }

        var sizes = (peak, rms) = (whole.Peak(), whole.Rms());
        whole.Release();
        return sizes;
    }
}
