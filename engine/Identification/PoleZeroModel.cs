using System.Numerics;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// Gain (s - z1)... / (s - p1)... exp(-s Delay). A complex root stands for its conjugate too. A root at the origin and
/// a delay of zero are exact, and are no parameters of a fit.
/// </summary>
internal sealed record PoleZeroModel(Complex[] Zeros, Complex[] Poles, double Gain, double Delay)
{
    public int Order => Degree(Poles);

    public bool IsProper => Degree(Zeros) <= Order;

    public int Parameters => Degree(Zeros.Concat(Poles).Where(root => root != 0)) + (Delay > 0 ? 2 : 1);

    /// <summary>
    /// The parameters, weighted by how likely a plant is to have them: a delay wins a tie with a zero or a pole, and a
    /// third integrator loses it.
    /// </summary>
    public double Complexity =>
        Parameters - (Delay > 0 ? 0.25 : 0) + 1.5 * Math.Max(0, Poles.Count(pole => pole == 0) - 2);

    public static int Degree(IEnumerable<Complex> roots) => roots.Sum(root => root.Imaginary > 0 ? 2 : 1);

    public static Complex[] WithConjugates(Complex[] roots) =>
    [
        .. roots.OrderBy(root => root.Magnitude)
            .SelectMany(root => root.Imaginary > 0 ? [root, Complex.Conjugate(root)] : new[] { root }),
    ];

    /// <summary>The root's polynomial, with a leading coefficient of 1.</summary>
    public static double[] Factor(Complex root) =>
        root.Imaginary > 0 ? [1, -2 * root.Real, Power(root)] : [1, -root.Real];

    public static Complex Mirrored(Complex root) => new(-root.Real, root.Imaginary);

    /// <summary>The model's value at each point.</summary>
    public Complex[] On(FitData data)
    {
        var values = new Complex[data.Count];
        for (var i = 0; i < values.Length; i++)
        {
            var omega = data.Omega[i];
            var value = Complex.FromPolarCoordinates(Gain, -omega * Delay);
            foreach (var zero in Zeros)
            {
                value *= FactorAt(zero, omega);
            }

            foreach (var pole in Poles)
            {
                value *= Inverse(FactorAt(pole, omega));
            }

            values[i] = value;
        }

        return values;
    }

    /// <summary>The model less the data, in standard deviations.</summary>
    public Complex[] Residuals(FitData data)
    {
        var residuals = data.Observed?.Invoke(this) ?? On(data);
        for (var i = 0; i < residuals.Length; i++)
        {
            residuals[i] = (residuals[i] - data.Values[i]) / data.Noise[i];
        }

        return residuals;
    }

    /// <summary>
    /// The same roots with the gain that suits most of the data: the weighted median of what each point asks for.
    /// </summary>
    public PoleZeroModel WithBestGain(FitData data)
    {
        var shape = (this with { Gain = 1 }).On(data);
        var (gains, weights, total) = (new double[data.Count], new double[data.Count], 0.0);
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] = (data.Values[i] / shape[i]).Real;
            total += weights[i] = Math.Sqrt(Power(data.Values[i])) / data.Noise[i];
        }

        Array.Sort(gains, weights);
        var middle = 0;
        for (var below = weights[0]; below < total / 2; below += weights[middle])
        {
            middle++;
        }

        return this with { Gain = gains[middle] };
    }

    /// <summary>A model of scaled data, in rad/s, seconds and the units of the response.</summary>
    public PoleZeroModel InUnitsOf(FitData data) => Scaled(data.Centre, data.Size);

    /// <summary>The reverse of <see cref="InUnitsOf"/>.</summary>
    public PoleZeroModel ScaledTo(FitData data) => Scaled(1 / data.Centre, 1 / data.Size);

    public TransferFunction ToTransferFunction()
    {
        var model = Gain * TransferFunction.Delay(Delay);
        var factors =
            Zeros.Select(root => (Root: root, Power: 1)).Concat(Poles.Select(root => (Root: root, Power: -1)));
        foreach (var (root, power) in factors.OrderBy(factor => factor.Root.Magnitude))
        {
            model *= TransferFunction.FromCoefficients(Factor(root), [1]).Pow(power);
        }

        return model;
    }

    private PoleZeroModel Scaled(double frequency, double size) => new(
        Array.ConvertAll(Zeros, zero => zero * frequency),
        Array.ConvertAll(Poles, pole => pole * frequency),
        Gain * size * Math.Pow(frequency, Order - Degree(Zeros)),
        Delay / frequency);

    private static Complex FactorAt(Complex root, double omega) => root.Imaginary > 0
        ? new(Power(root) - omega * omega, -2 * root.Real * omega)
        : new(-root.Real, omega);
}
