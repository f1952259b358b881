using System.Numerics;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>Im(phasor × e^(jωt)).</summary>
internal readonly record struct Sinusoid(Complex Phasor, double Omega)
{
    private const int Powers = 12;

    /// <summary>Row m holds the coefficient of (a/2)^(k + 2m) in each Chebyshev term k of cos(ax) + sin(ax).</summary>
    private static readonly Panel.Series[] Bessel = [.. Enumerable.Range(0, Powers).Select(BesselRow)];

    /// <summary>The widest panel that holds this to rounding error.</summary>
    public double WidestPanel => Panel.Reach / Omega;

    public (double Value, double Slope) Evaluate(double time)
    {
        var (sin, cos) = Math.SinCos(Omega * time);
        return (Phasor.Real * sin + Phasor.Imaginary * cos, Omega * (Phasor.Real * cos - Phasor.Imaginary * sin));
    }

    /// <summary>
    /// The sinusoid as a panel. By the Jacobi-Anger expansion its terms are Bessel functions of the width.
    /// </summary>
    public Panel On(double from, double to)
    {
        var panel = new Panel(from, to);
        var half = Omega * (to - from) / 4;
        var terms = MemoryMarshal.Cast<double, Vector<double>>((Span<double>)panel.Terms);
        var square = new Vector<double>(half * half);
        for (var m = half < 0.05 ? Powers / 2 - 1 : Powers - 1; m >= 0; m--)
        {
            var row = MemoryMarshal.Cast<double, Vector<double>>((Span<double>)Bessel[m]);
            for (var i = 0; i < terms.Length; i++)
            {
                terms[i] = Vector.MultiplyAddEstimate(terms[i], square, row[i]);
            }
        }

        var (even, slope) = Evaluate((from + to) / 2);
        var odd = slope / Omega * half;
        for (var k = 0; k < Panel.Size; k += 2)
        {
            panel.Terms[k] *= even;
            panel.Terms[k + 1] *= odd;
            (even, odd) = (even * square[0], odd * square[0]);
        }

        return panel;
    }

    private static Panel.Series BesselRow(int m)
    {
        static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
        var row = default(Panel.Series);
        for (var k = 0; k < Panel.Size; k++)
        {
            row[k] = (k == 0 ? 1 : 2) * ((k / 2 + m) % 2 == 0 ? 1 : -1) / Factorial(m) / Factorial(m + k);
        }

        return row;
    }
}
