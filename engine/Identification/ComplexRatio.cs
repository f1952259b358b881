using System.Numerics;

namespace Hosidf.Engine;

/// <summary>A ratio of polynomials with complex coefficients, from the constant upwards.</summary>
internal sealed record ComplexRatio(Complex[] Numerator, Complex[] Denominator)
{
    /// <summary>Durand and Kerner's method needs about ten for three simple roots, and more for a double one.</summary>
    private const int RootRounds = 60;

    public static Complex Polynomial(Complex[] coefficients, Complex x)
    {
        var sum = coefficients[^1];
        for (var k = coefficients.Length - 2; k >= 0; k--)
        {
            sum = sum * x + coefficients[k];
        }

        return sum;
    }

    public static Complex Slope(Complex[] coefficients, Complex x) =>
        Polynomial([.. coefficients.Select((coefficient, k) => k * coefficient).Skip(1)], x);

    public Complex At(double x) => Polynomial(Numerator, x) / Polynomial(Denominator, x);

    /// <summary>The roots of the denominator, by Durand and Kerner's method.</summary>
    public Complex[] Poles()
    {
        Complex[] roots = [.. Denominator.Skip(1).Select((_, k) => Complex.Pow(new(0.4, 0.9), k + 1))];
        for (var step = 0; step < RootRounds * roots.Length; step++)
        {
            var k = step % roots.Length;
            roots[k] -= Polynomial(Denominator, roots[k])
                / roots.Where((_, j) => j != k)
                    .Aggregate(Denominator[^1], (product, root) => product * (roots[k] - root));
        }

        return roots;
    }
}
