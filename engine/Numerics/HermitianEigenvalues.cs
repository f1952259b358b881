using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Jacobi's method for a Hermitian matrix of a few rows. A search takes tens of thousands of them, and MathNet's
/// decomposition would spend its time on allocating.
/// </summary>
internal static class HermitianEigenvalues
{
    /// <summary>The method converges quadratically, so these are never used up on a finite matrix.</summary>
    private const int MostSweeps = 20;

    /// <summary>Leaves the eigenvalues on the diagonal, and returns the place of the least.</summary>
    /// <param name="a">The matrix, by rows.</param>
    /// <param name="vectors">Gets an eigenvector in each column, by rows.</param>
    /// <param name="size">The number of rows.</param>
    public static int Diagonalise(Span<Complex> a, Span<Complex> vectors, int size)
    {
        for (var i = 0; i < vectors.Length; i++)
        {
            vectors[i] = i % (size + 1) == 0 ? 1 : 0;
        }

        for (var (sweep, isMoving) = (0, true); isMoving && sweep < MostSweeps; sweep++)
        {
            isMoving = false;
            for (var p = 0; p < size; p++)
            {
                for (var q = p + 1; q < size; q++)
                {
                    isMoving |= Rotate(a, vectors, size, p, q);
                }
            }
        }

        var least = 0;
        for (var i = 1; i < size; i++)
        {
            least = a[i * (size + 1)].Real < a[least * (size + 1)].Real ? i : least;
        }

        return least;
    }

    /// <summary>Turns two coordinates so that the entry between them vanishes, unless it is negligible.</summary>
    private static bool Rotate(Span<Complex> a, Span<Complex> vectors, int size, int p, int q)
    {
        var (first, second, between) = (a[p * size + p].Real, a[q * size + q].Real, a[p * size + q]);
        var coupling = Math.Sqrt(between.Real * between.Real + between.Imaginary * between.Imaginary);
        if (!(coupling > 1e-12 * (Math.Abs(first) + Math.Abs(second))))
        {
            return false;
        }

        var spread = (second - first) / (2 * coupling);
        var tangent = Math.CopySign(1, spread) / (Math.Abs(spread) + Math.Sqrt(1 + spread * spread));
        var cosine = 1 / Math.Sqrt(1 + tangent * tangent);
        var sine = tangent * cosine / coupling * between;
        (Complex, Complex) Turned(Complex left, Complex right) =>
            (cosine * left - Complex.Conjugate(sine) * right, sine * left + cosine * right);

        for (var k = 0; k < size; k++)
        {
            var (kp, kq) = (k * size + p, k * size + q);
            (vectors[kp], vectors[kq]) = Turned(vectors[kp], vectors[kq]);
            if (k != p && k != q)
            {
                (a[kp], a[kq]) = Turned(a[kp], a[kq]);
                (a[p * size + k], a[q * size + k]) = (Complex.Conjugate(a[kp]), Complex.Conjugate(a[kq]));
            }
        }

        (a[p * size + p], a[q * size + q]) = (first - tangent * coupling, second + tangent * coupling);
        a[p * size + q] = a[q * size + p] = 0;
        return true;
    }
}
