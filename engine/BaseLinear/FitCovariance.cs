using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// How closely data determine the model N/D that was fitted to them, to first order, between and beyond their points.
/// </summary>
/// <remarks>
/// The parameters are the gain, the delay and the coefficients of each factor. A closed loop's characteristic function
/// is linear in each of those factors, so this holds even where the damping of a mode is uncertain by many times its
/// size. The roots below the band are one factor, in which an integrator is free to be a slow pole of either sign.
/// </remarks>
internal sealed class FitCovariance
{
    /// <summary>A mode is taken to have at least this damping where the data do not show that it has less.</summary>
    public const double LeastDamping = 5e-4;

    /// <summary>
    /// The standard deviation of a coefficient that the data do not determine, relative to its factor. It keeps the
    /// first order valid.
    /// </summary>
    private const double Undetermined = 0.15;

    /// <summary>Even exact data count as having this share of the variance that the fit assumed.</summary>
    private const double LeastVariance = 0.01;

    private readonly Factor[] factors;
    private readonly double top;
    private readonly Matrix covariance;

    /// <param name="fit">The model and its data.</param>
    /// <param name="points">Each point that is no outlier, with the model's relative miss and the relative
    /// noise.</param>
    public FitCovariance(FittedModel fit, (double Omega, Complex Miss, double Noise)[] points)
    {
        top = fit.Data.Band.To;
        factors = [.. Factors(fit.Poles, true, fit.Data.Band), .. Factors(fit.Zeros, false, fit.Data.Band)];
        var size = 2 + factors.Sum(factor => factor.Degree);
        var (normal, inflation) = (new Matrix(size), Inflation(points));
        foreach (var (omega, _, noise) in points)
        {
            // The real and the imaginary part each have half of the variance.
            foreach (var part in Parts(Derivatives(omega, -1, 1)))
            {
                normal.AddOuter(2 / (inflation * noise * noise), part, part);
            }
        }

        var solver = new LinearSolver(normal.AddToDiagonal(1 / (Undetermined * Undetermined)));
        covariance = new(size);
        for (var column = 0; column < size; column++)
        {
            solver.Solve(Matrix.UnitVector(size, column)).CopyTo(covariance.Column(column));
        }
    }

    /// <summary>The fewest and the most unstable poles of the models within so many standard deviations.</summary>
    public (int Fewest, int Most) UnstablePoles(double deviations)
    {
        var (fewest, most, first) = (0, 0, 2);
        foreach (var factor in factors)
        {
            foreach (var root in factor.IsPole ? factor.Roots : [])
            {
                // The last coefficient but one is minus the sum of the roots. Of slow roots little more is known.
                var sum = first + factor.Degree - (factor.HoldsConstant ? 2 : 1);
                var reach = factor.Degree == 1 && factor.HoldsConstant ? 0
                    : deviations * Math.Sqrt(covariance[sum, sum]) * factor.Scale / factor.Degree;
                var isFree = factor.IsSlow && root.Magnitude < factor.Scale / 3;
                fewest += root.Real > reach && !isFree ? 1 : 0;
                most += root.Real > -reach || isFree ? 1 : 0;
            }

            first += factor.Degree;
        }

        return (fewest, most);
    }

    /// <summary>
    /// The RMS of ofPoles δD/D + ofZeros δN/N. With -1 and 1 it is that of the model, as a share of it.
    /// </summary>
    public double Spread(double omega, Complex ofPoles, Complex ofZeros) => Math.Sqrt(
        Parts(Derivatives(omega, ofPoles, ofZeros)).Sum(part => Matrix.Dot(part, covariance.Apply(part))));

    /// <summary>
    /// The most by which a characteristic function can fall towards zero within so many standard deviations, relative
    /// to its size. From 1 on, a closed-loop pole may cross the axis at this frequency.
    /// </summary>
    /// <param name="omega">The angular frequency.</param>
    /// <param name="share">The relative change of the function for one of the model.</param>
    /// <param name="deviations">How far the model may be from the fit.</param>
    /// <param name="staysDamped">Whether a stable mode keeps the <see cref="LeastDamping"/>.</param>
    public double Fall(double omega, Complex share, double deviations, bool staysDamped)
    {
        var slope = Parts(Derivatives(omega, 1 - share, share))[0];
        var along = covariance.Apply(slope);
        var variance = Matrix.Dot(slope, along);
        var (fall, first) = (deviations * Math.Sqrt(variance), 2);
        foreach (var factor in factors)
        {
            if (staysDamped && factor is { IsPole: true, IsSlow: false, Roots: [{ Real: < 0 } pole, _] })
            {
                // Where the steepest way takes more damping than the mode has, the rest goes along that bound.
                var i = first + (factor.HoldsConstant ? 0 : 1);
                var (room, own) = (2 * Math.Max(0, -pole.Real / pole.Magnitude - LeastDamping), covariance[i, i]);
                if (deviations * along[i] > room * Math.Sqrt(variance))
                {
                    fall = Math.Min(fall, along[i] / own * room + Math.Sqrt(
                        Math.Max(0, deviations * deviations - room * room / own)
                        * Math.Max(0, variance - along[i] * along[i] / own)));
                }
            }

            first += factor.Degree;
        }

        return fall;
    }

    private static double[][] Parts(Complex[] values) =>
        [Array.ConvertAll(values, value => value.Real), Array.ConvertAll(values, value => value.Imaginary)];

    private static IEnumerable<Factor> Factors(IReadOnlyList<Complex> roots, bool isPole, (double From, double To) band)
    {
        Complex[] slow = [.. roots.Where(root => root.Magnitude < band.From)];
        return roots.Where(root => root.Magnitude >= band.From && root.Imaginary >= 0)
            .Select(root => new Factor(
                root.Imaginary > 0 ? [root, Complex.Conjugate(root)] : [root], root.Magnitude, isPole)
            {
                HoldsConstant = root.Magnitude > band.To,
            })
            .Concat(slow.Length > 0 ? [new Factor(slow, band.From, isPole) { IsSlow = true }] : []);
    }

    /// <summary>
    /// Misses that are larger than the noise, or that follow one another, tell less than noise would.
    /// </summary>
    private static double Inflation((double Omega, Complex Miss, double Noise)[] points)
    {
        var misses = Array.ConvertAll(points, point => point.Miss / point.Noise);
        var power = misses.Sum(miss => miss.Magnitude * miss.Magnitude) + 1e-300;
        var correlation = misses.Zip(misses.Skip(1), (a, b) => (a * Complex.Conjugate(b)).Real).Sum() / power;
        var correlated = Math.Clamp((1 + correlation) / (1 - correlation), 1, Math.Max(1, points.Length / 10.0));
        return Math.Max(LeastVariance, correlated * power / points.Length);
    }

    /// <summary>For each parameter, ofPoles δD/D + ofZeros δN/N. The gain and the delay count to N.</summary>
    private Complex[] Derivatives(double omega, Complex ofPoles, Complex ofZeros)
    {
        List<Complex> derivatives = [ofZeros, ofZeros * new Complex(0, -omega / top)];
        foreach (var factor in factors)
        {
            var (s, term) = (new Complex(0, omega / factor.Scale), factor.IsPole ? ofPoles : ofZeros);
            foreach (var root in factor.Roots)
            {
                term /= s - root / factor.Scale;
            }

            for (var power = 0; power < factor.Degree; power++, term *= s)
            {
                derivatives.Add(factor.HoldsConstant ? term * s : term);
            }
        }

        return [.. derivatives];
    }

    /// <summary>
    /// A polynomial in s over a scale. One coefficient is held: the one that matters most in the band.
    /// </summary>
    private sealed record Factor(Complex[] Roots, double Scale, bool IsPole)
    {
        public int Degree => Roots.Length;

        public bool IsSlow { get; init; }

        public bool HoldsConstant { get; init; }
    }
}
