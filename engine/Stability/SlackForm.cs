using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The quadratic form of the sampled-beta condition in the jumps d, for one choice of its multipliers:
/// <c>Re d*P(Γ + (I - Γ) Gx) d + Re (β'd)* (1 + q) Gz d - |β'd|²/(4μ) - μ |(1 - q) Gz d|²</c>. Its slack at a
/// frequency is its least ratio to d*Pd, which does not depend on the units of the states. Not thread-safe.
/// </summary>
internal sealed class SlackForm
{
    private readonly double[] gamma;

    /// <summary>W, with W'PW = I. Its columns are the basis in which the slack is an eigenvalue.</summary>
    private readonly Matrix basis;
    private readonly Complex[] form;
    private readonly Complex[] vectors;

    private SlackForm(double[] gamma, Matrix weights, double[] beta, double mu, Matrix basis)
    {
        (this.gamma, Weights, Beta, Mu, this.basis) = (gamma, weights, beta, mu, basis);
        (form, vectors) = (new Complex[gamma.Length * gamma.Length], new Complex[gamma.Length * gamma.Length]);
    }

    /// <summary>P, which is symmetric and positive definite.</summary>
    public Matrix Weights { get; }

    public double[] Beta { get; }

    public double Mu { get; }

    /// <summary>The form with a positive μ, or else a direction in which the weights are not positive.</summary>
    public static (SlackForm? Form, double[] Direction) Of(double[] gamma, Matrix weights, double[] beta, double mu)
    {
        // Gram and Schmidt's method, in the inner product of the weights.
        var basis = Matrix.Identity(gamma.Length);
        for (var j = 0; j < gamma.Length; j++)
        {
            var column = basis.Column(j);
            for (var i = 0; i < j; i++)
            {
                Matrix.AddScaled(column, -Matrix.Dot(weights.Apply(column), basis.Column(i)), basis.Column(i));
            }

            // Weights this near to singular would leave the slack to rounding error.
            var square = Matrix.Dot(weights.Apply(column), column);
            if (!(square > 1e-9 * Math.Abs(weights[j, j])))
            {
                return (null, column.ToArray());
            }

            foreach (ref var entry in column)
            {
                entry /= Math.Sqrt(square);
            }
        }

        return (new(gamma, weights, beta, mu, basis), []);
    }

    public double SlackAt(JumpResponse at)
    {
        if (gamma.Length > 1)
        {
            return form[Diagonalise(at) * (gamma.Length + 1)].Real;
        }

        var z = at.Trigger[0];
        var ofTrigger = Beta[0] * (z * at.Sum).Real - Beta[0] * Beta[0] / (4 * Mu)
            - Mu * at.DifferenceGain * (z.Real * z.Real + z.Imaginary * z.Imaginary);
        return gamma[0] + (1 - gamma[0]) * at.States[0].Real + ofTrigger / Weights[0, 0];
    }

    /// <summary>
    /// For the worst jumps d at a frequency, with d*Pd = 1, the slopes of the form less a target times d*Pd. That is
    /// concave in the multipliers, so the slopes rule out all that lie on one side.
    /// </summary>
    public (Matrix Weights, double[] Beta, double Mu) Slopes(JumpResponse at, double target)
    {
        var (count, worst) = (gamma.Length, Diagonalise(at));
        var jumps = new Complex[count];
        for (var i = 0; i < vectors.Length; i++)
        {
            jumps[i / count] += basis[i / count, i % count] * vectors[i % count * count + worst];
        }

        Complex weighted = 0, trigger = 0;
        var slopes = new Matrix(count);
        for (var j = 0; j < count; j++)
        {
            var rule = (gamma[j] - target) * jumps[j];
            for (var k = 0; k < count; k++)
            {
                rule += (1 - gamma[j]) * at.States[j * count + k] * jumps[k];
            }

            for (var i = 0; i < count; i++)
            {
                slopes[i, j] = (Complex.Conjugate(jumps[i]) * rule).Real;
            }

            (weighted, trigger) = (weighted + Beta[j] * jumps[j], trigger + at.Trigger[j] * jumps[j]);
        }

        var pull = trigger * at.Sum - weighted / (2 * Mu);
        return (
            slopes,
            Array.ConvertAll(jumps, jump => (Complex.Conjugate(jump) * pull).Real),
            Math.Pow(weighted.Magnitude / (2 * Mu), 2) - at.DifferenceGain * Math.Pow(trigger.Magnitude, 2));
    }

    /// <summary>Leaves the form's eigenvalues on its diagonal, and returns the place of the least.</summary>
    private int Diagonalise(JumpResponse at)
    {
        var count = gamma.Length;
        Span<Complex> plain = stackalloc Complex[form.Length];
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                var entry = Weights[i, j] * gamma[j] + Beta[i] * (at.Trigger[j] * at.Sum - Beta[j] / (4 * Mu))
                    - Mu * at.DifferenceGain * Complex.Conjugate(at.Trigger[i]) * at.Trigger[j];
                for (var k = 0; k < count; k++)
                {
                    entry += Weights[i, k] * (1 - gamma[k]) * at.States[k * count + j];
                }

                plain[i * count + j] = entry;
            }
        }

        for (var i = 0; i < count; i++)
        {
            for (var j = i; j < count; j++)
            {
                var entry = Complex.Zero;
                for (var k = 0; k <= i; k++)
                {
                    for (var l = 0; l <= j; l++)
                    {
                        var hermitian = plain[k * count + l] + Complex.Conjugate(plain[l * count + k]);
                        entry += basis[k, i] * basis[l, j] / 2 * hermitian;
                    }
                }

                (form[j * count + i], form[i * count + j]) = (Complex.Conjugate(entry), entry);
            }
        }

        return HermitianEigenvalues.Diagonalise(form, vectors, count);
    }
}
