using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>
/// Least squares on a few long columns. A fit solves thousands of these, so they use SIMD, which MathNet's managed
/// factorisations do not.
/// </summary>
internal static class LeastSquares
{
    /// <summary>A column that keeps less than this share of its length depends on those before it.</summary>
    private const double Dependent = 1e-13;

    /// <summary>The squared magnitude.</summary>
    public static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>The sum of the squared magnitudes.</summary>
    public static double PowerOf(Complex[] column) => Dot(Rows(column), Rows(column));

    /// <summary>1 / value, without the guards against overflow that make a complex division slow.</summary>
    public static Complex Inverse(Complex value) => Complex.Conjugate(value) * (1 / Power(value));

    /// <summary>The real and imaginary parts in turn, as the rows of a real problem.</summary>
    public static Span<double> Rows(Complex[] column) => MemoryMarshal.Cast<Complex, double>(column.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector<double>>(b);
        var sum = Vector<double>.Zero;
        for (var i = 0; i < wideA.Length; i++)
        {
            sum += wideA[i] * wideB[i];
        }

        var done = wideA.Length * Vector<double>.Count;
        return Vector.Sum(sum) + Matrix.Dot(a[done..], b[done..]);
    }

    /// <summary>
    /// The real weights of the columns that come closest to the target, by modified Gram-Schmidt. It overwrites both.
    /// A column that adds nothing gets the weight zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Solve(Complex[][] columns, Complex[] target)
    {
        var count = columns.Length;
        var lengths = Array.ConvertAll(columns, PowerOf);
        var shares = new double[count, count + 1];
        for (var k = 0; k < count; k++)
        {
            var pivot = Rows(columns[k]);
            var left = Dot(pivot, pivot);
            for (var j = k + 1; j <= count && left > Dependent * Dependent * lengths[k]; j++)
            {
                var other = Rows(j < count ? columns[j] : target);
                shares[k, j] = Dot(pivot, other) / left;
                Matrix.AddScaled(other, -shares[k, j], pivot);
            }
        }

        var weights = new double[count];
        for (var k = count - 1; k >= 0; k--)
        {
            weights[k] = shares[k, count];
            for (var j = k + 1; j < count; j++)
            {
                weights[k] -= shares[k, j] * weights[j];
            }
        }

        return weights;
    }
}
