using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// The local rational model Y = (N U + M E) / D + noise over a window of bins. N / D is the response and M E / D the
/// leakage, which has the same poles. N, M and D are polynomials in x, which runs from -1 to 1 over the window; with
/// no pole this is the local polynomial method. It is fitted by iterated instrumental variables, so that noise in U
/// does not bias it.
/// </summary>
internal sealed class LocalModel
{
    public const int MostPoles = 3;

    private const int MostRounds = 8;

    /// <summary>The fit has settled when D changes by less than this share in every bin.</summary>
    private const double Settled = 0.01;

    private readonly Complex[][] regressors;
    private readonly Complex[][] instruments;
    private readonly Matrix<Complex> inverse;
    private readonly Complex[] leakage;

    /// <summary>One linear fit, weighted by the denominator of the one before.</summary>
    private LocalModel(
        Complex[] edge, Complex[] input, Complex[] output, Complex[] instrument, int poles, LocalModel? last)
    {
        var (count, terms) = (input.Length, Math.Max(2, poles) + 1);
        var weights = last?.InverseDenominator;
        Complex[][] Columns(Complex[] u, Complex[] y) =>
        [
            .. Powers(edge, weights, 0, Math.Max(2, poles + 1)),
            .. Powers(u, weights, 0, terms - 1),
            .. Powers(y, weights, 1, poles),
        ];

        regressors = Columns(input, output);
        instruments = Orthonormal(Columns(instrument, last?.Output(instrument) ?? output));
        inverse = CreateMatrix.Dense(Parameters, Parameters, (i, j) => Inner(instruments[i], regressors[j])).Inverse();
        var target = Powers(output, weights, 0, 0)[0];
        var solution = (inverse * CreateVector.Dense(Parameters, i => Inner(instruments[i], target))).ToArray();
        (leakage, Response) = (
            solution[..^(terms + poles)],
            new(solution[^(terms + poles)..^poles], [1, .. solution[^poles..].Select(value => -value)]));

        (InverseDenominator, Values, Leakage, Residuals) =
            (new Complex[count], new Complex[count], new Complex[count], new Complex[count]);
        for (var i = 0; i < count; i++)
        {
            var x = Place(i, count);
            InverseDenominator[i] = Inverse(ComplexRatio.Polynomial(Response.Denominator, x));
            Values[i] = ComplexRatio.Polynomial(Response.Numerator, x) * InverseDenominator[i];
            Leakage[i] = ComplexRatio.Polynomial(leakage, x) * InverseDenominator[i] * edge[i];
            Residuals[i] = output[i] - Values[i] * input[i] - Leakage[i];
        }

        SumOfSquares = PowerOf(Residuals);
    }

    /// <summary>N / D.</summary>
    public ComplexRatio Response { get; }

    /// <summary>The response in each bin.</summary>
    public Complex[] Values { get; }

    public Complex[] Leakage { get; }

    public Complex[] Residuals { get; }

    public double SumOfSquares { get; }

    public int Parameters => regressors.Length;

    private Complex[] InverseDenominator { get; }

    /// <summary>The x of a bin, which may lie between two.</summary>
    public static double Place(double bin, int count) => 2 * bin / (count - 1) - 1;

    /// <summary>The model, or null if the input cannot be told from leakage at all.</summary>
    /// <param name="edge">E.</param>
    /// <param name="input">U.</param>
    /// <param name="output">Y.</param>
    /// <param name="instrument">The part of U that follows the excitation.</param>
    /// <param name="poles">The degree of D.</param>
    public static LocalModel? Fit(Complex[] edge, Complex[] input, Complex[] output, Complex[] instrument, int poles)
    {
        LocalModel model = new(edge, input, output, instrument, poles, null);
        LocalModel? best = poles == 0 ? model : null;
        for (var round = 0; poles > 0 && round < MostRounds && double.IsFinite(model.SumOfSquares); round++)
        {
            var before = model.InverseDenominator;
            model = new(edge, input, output, instrument, poles, model);
            if (model.InverseDenominator.Zip(before).All(d => Power(d.First - d.Second) < Power(Settled * d.First)))
            {
                return model;
            }

            best = model.SumOfSquares < (best?.SumOfSquares ?? double.PositiveInfinity) ? model : best;
        }

        return best is { SumOfSquares: < double.PositiveInfinity } ? best : null;
    }

    /// <summary>What the model gives for an input, with its leakage.</summary>
    public Complex[] Output(Complex[] input)
    {
        var output = new Complex[input.Length];
        for (var i = 0; i < output.Length; i++)
        {
            output[i] = Values[i] * input[i] + Leakage[i];
        }

        return output;
    }

    /// <summary>
    /// How the noise of each bin moves the response at x plus a weighted sum of the residuals, to first order.
    /// </summary>
    /// <param name="x">The place.</param>
    /// <param name="first">The bin of the first weight.</param>
    /// <param name="weights">The weights of the residuals.</param>
    public Complex[] Sensitivity(double x, int first, Complex[] weights)
    {
        var (value, scale) = (Response.At(x), 1 / ComplexRatio.Polynomial(Response.Denominator, x));
        var gradient = Array.ConvertAll(Gradient(x, value), slope => slope * scale);
        for (var j = 0; j < Parameters; j++)
        {
            for (var i = 0; i < weights.Length; i++)
            {
                gradient[j] -= weights[i] * regressors[j][first + i];
            }
        }

        var sensitivity = Propagated(gradient);
        for (var i = 0; i < weights.Length; i++)
        {
            sensitivity[first + i] += weights[i];
        }

        return sensitivity;
    }

    /// <summary>
    /// N and M at a pole, each with its sensitivity to the noise. A resonance has N, which the excitation explains. A
    /// tone in the output has M alone.
    /// </summary>
    public (Complex Value, Complex[] Sensitivity) Residue(Complex pole, bool ofLeakage)
    {
        var (polynomial, first) = ofLeakage ? (leakage, 0) : (Response.Numerator, leakage.Length);
        var gradient = new Complex[Parameters];
        for (var k = 0; k < polynomial.Length; k++)
        {
            gradient[first + k] = Complex.Pow(pole, k);
        }

        // The pole moves with the noise too.
        var shift = ComplexRatio.Slope(polynomial, pole) / ComplexRatio.Slope(Response.Denominator, pole);
        for (var k = 1; k < Response.Denominator.Length; k++)
        {
            gradient[^(Response.Denominator.Length - k)] = shift * Complex.Pow(pole, k);
        }

        return (ComplexRatio.Polynomial(polynomial, pole), Propagated(gradient));
    }

    /// <summary>The share of a bin's noise that the fit takes up.</summary>
    public double Leverage(int bin) => instruments.Sum(column => Power(column[bin]));

    /// <summary>What is left of a column without all that could be leakage.</summary>
    public Complex[] WithoutLeakage(Complex[] column) => Without([.. column], instruments[..leakage.Length]);

    private static Complex[][] Powers(Complex[] column, Complex[]? weights, int lowest, int highest)
    {
        var powers = new Complex[highest + 1 - lowest][];
        for (var k = 0; k < powers.Length; k++)
        {
            var (power, below) = (powers[k] = new Complex[column.Length], k > 0 ? powers[k - 1] : column);
            for (var i = 0; i < power.Length; i++)
            {
                var value = k > 0 || weights is null ? below[i] : below[i] * weights[i];
                power[i] = k + lowest > 0 ? value * Place(i, power.Length) : value;
            }
        }

        return powers;
    }

    private static Complex[][] Orthonormal(Complex[][] columns)
    {
        for (var k = 0; k < columns.Length; k++)
        {
            var scale = 1 / Math.Sqrt(PowerOf(Without(columns[k], columns[..k])));
            foreach (ref var part in Rows(columns[k]))
            {
                part *= scale;
            }
        }

        return columns;
    }

    /// <summary>Takes out of a column, in place, what lies along orthonormal others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[] Without(Complex[] column, Complex[][] others)
    {
        foreach (var other in others)
        {
            var share = Inner(other, column);
            for (var i = 0; i < column.Length; i++)
            {
                column[i] -= share * other[i];
            }
        }

        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Inner(Complex[] a, Complex[] b)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += Complex.Conjugate(a[i]) * b[i];
        }

        return sum;
    }

    private Complex[] Gradient(double x, Complex value) =>
    [
        .. leakage.Select(_ => Complex.Zero),
        .. Response.Numerator.Select((_, k) => (Complex)Math.Pow(x, k)),
        .. Response.Denominator.Select((_, k) => value * Math.Pow(x, k)).Skip(1),
    ];

    /// <summary>How the noise of each bin moves a function of the parameters with this gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Propagated(Complex[] gradient)
    {
        var (shares, sum) = (CreateVector.Dense(gradient) * inverse, new Complex[Residuals.Length]);
        for (var j = 0; j < Parameters; j++)
        {
            var (share, instrument) = (shares[j], instruments[j]);
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += share * Complex.Conjugate(instrument[i]);
            }
        }

        return sum;
    }
}
