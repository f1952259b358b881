using System.Numerics;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>Im(phasor × e^(jωt)).</summary>
internal readonly record struct Sinusoid(Complex Phasor, double Omega)
{
    /// <summary>The widest panel that holds this to rounding error.</summary>
    public double WidestPanel => Panel.Reach / Omega;

    public (double Value, double Slope) Evaluate(double time)
    {
        var (sin, cos) = Math.SinCos(Omega * time);
        return (Phasor.Real * sin + Phasor.Imaginary * cos, Omega * (Phasor.Real * cos - Phasor.Imaginary * sin));
    }

    /// <summary>The values at each of the times plus <paramref name="shift"/>.</summary>
    public Panel.Series At(in Panel.Series times, double shift = 0)
    {
        var values = default(Panel.Series);
        var results = MemoryMarshal.Cast<double, Vector<double>>((Span<double>)values);
        var at = MemoryMarshal.Cast<double, Vector<double>>((ReadOnlySpan<double>)times);
        var (size, phase) = (Phasor.Magnitude, new Vector<double>(Omega * shift + Phasor.Phase));
        for (var i = 0; i < at.Length; i++)
        {
            results[i] = Vector.Sin(at[i] * Omega + phase) * size;
        }

        return values;
    }
}
