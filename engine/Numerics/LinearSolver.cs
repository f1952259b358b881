namespace Hosidf.Engine;

/// <summary>LU factors with scaled partial pivoting. A singular matrix gives solutions that are not finite.</summary>
internal sealed class LinearSolver
{
    private readonly Matrix factors;
    private readonly int[] pivots;

    /// <summary>Factors <paramref name="matrix"/> in place.</summary>
    public LinearSolver(Matrix matrix)
    {
        factors = matrix;
        var size = matrix.Size;
        pivots = new int[size];

        // The rows carry different units, so a pivot is judged against the size of its own row.
        Span<double> weights = size <= 64 ? stackalloc double[size] : new double[size];
        for (var column = 0; column < size; column++)
        {
            var entries = matrix.Column(column);
            for (var row = 0; row < size; row++)
            {
                weights[row] += Math.Abs(entries[row]);
            }
        }

        for (var k = 0; k < size; k++)
        {
            Eliminate(k, weights);
        }
    }

    /// <summary>The real form of jωI - A, which acts on the real parts followed by the imaginary parts.</summary>
    public static LinearSolver ForResolvent(Matrix a, double omega)
    {
        var size = a.Size;
        var real = new Matrix(2 * size);
        for (var column = 0; column < size; column++)
        {
            Matrix.AddScaled(real.Column(column)[..size], -1, a.Column(column));
            Matrix.AddScaled(real.Column(size + column)[size..], -1, a.Column(column));
            real[size + column, column] = omega;
            real[column, size + column] = -omega;
        }

        return new LinearSolver(real);
    }

    /// <summary>The solution for a right-hand side, which is padded with zeros where it is short.</summary>
    public double[] Solve(ReadOnlySpan<double> right)
    {
        var x = new double[pivots.Length];
        right.CopyTo(x);
        for (var k = 0; k < x.Length; k++)
        {
            (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
            Matrix.AddScaled(x.AsSpan(k + 1), -x[k], factors.Column(k)[(k + 1)..]);
        }

        for (var k = x.Length - 1; k >= 0; k--)
        {
            x[k] /= factors[k, k];
            Matrix.AddScaled(x.AsSpan(0, k), -x[k], factors.Column(k)[..k]);
        }

        return x;
    }

    private void Eliminate(int k, Span<double> weights)
    {
        var lead = factors.Column(k);
        var best = k;
        for (var row = k + 1; row < lead.Length; row++)
        {
            if (Math.Abs(lead[row]) * weights[best] > Math.Abs(lead[best]) * weights[row])
            {
                best = row;
            }
        }

        pivots[k] = best;
        (weights[k], weights[best]) = (weights[best], weights[k]);
        (lead[k], lead[best]) = (lead[best], lead[k]);
        for (var row = k + 1; row < lead.Length; row++)
        {
            lead[row] /= lead[k];
        }

        for (var column = k + 1; column < lead.Length; column++)
        {
            var entries = factors.Column(column);
            (entries[k], entries[best]) = (entries[best], entries[k]);
            Matrix.AddScaled(entries[(k + 1)..], -entries[k], lead[(k + 1)..]);
        }
    }
}
