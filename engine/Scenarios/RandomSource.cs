using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>A Gaussian, stationary source, which is given by its spectrum up to half the rate.</summary>
public abstract class RandomSource : Source
{
    private protected RandomSource()
    {
    }

    /// <summary>The frequencies in Hz between which the spectrum is smooth.</summary>
    internal abstract IEnumerable<double> Corners { get; }

    /// <summary>The one-sided power spectral density at a frequency in Hz, on a clock with this rate.</summary>
    internal abstract Func<double, double> DensityAt(double rate);
}

/// <summary>A random source with an RMS, whose amplitude spectrum follows the gain of a shape.</summary>
/// <param name="rms">The RMS, over all frequencies up to half the rate.</param>
/// <param name="shape">The shape, or null for white noise. Its scale does not matter.</param>
public sealed class ShapedSource(double rms, TransferFunction? shape = null) : RandomSource
{
    /// <summary>The RMS.</summary>
    public double Rms { get; } =
        Finite(rms, "RMS") >= 0 ? rms : throw new ArgumentException("The RMS cannot be negative.");

    /// <summary>The shape.</summary>
    public TransferFunction Shape { get; } = shape ?? TransferFunction.Constant(1);

    internal override IEnumerable<double> Corners => Spectrum.Around(Shape.Poles.Concat(Shape.Zeros));

    internal override Func<double, double> DensityAt(double rate)
    {
        double Power(double hertz) => Math.Pow(Shape.At(Math.Tau * hertz).Magnitude, 2);
        var total = Spectrum.Integral(Power, Spectrum.Grid(Corners, rate));
        return hertz => Rms * Rms * (Power(hertz) / total);
    }

    internal override void Require(double rate)
    {
        if (Shape.Gain == 0 || Array.Exists(
            Shape.Poles, pole => Math.Abs(pole.Real) <= 1e-9 * pole.Magnitude && pole.Magnitude <= Math.PI * rate))
        {
            throw new ArgumentException(Shape.Gain == 0
                ? "The shape is zero."
                : "The shape has an integrator or an undamped pole, so it has no RMS. Write 1/(s + w) for 1/s.");
        }
    }
}

/// <summary>
/// A random source with a table of its one-sided power spectral density. That is zero outside the table. Between near
/// points it is a straight line, and between points far apart a straight line on logarithmic axes.
/// </summary>
public sealed class TabulatedSource : RandomSource
{
    /// <summary>
    /// Points whose frequencies have a larger ratio are corners of a specification, not lines of a DFT.
    /// </summary>
    private const double FarApart = 1.25;

    /// <summary>A table that reaches this share of half the rate leaves nothing out that matters.</summary>
    private const double Reach = 0.98;

    private readonly double[] hertz;
    private readonly double[] densities;

    /// <summary>The source with this table.</summary>
    /// <param name="hertz">Two or more rising frequencies in Hz, from 0 or above.</param>
    /// <param name="densities">The density at each, in the input's unit squared over Hz.</param>
    /// <exception cref="ArgumentException">
    /// The frequencies do not rise, or a density is negative or not finite.
    /// </exception>
    public TabulatedSource(IEnumerable<double> hertz, IEnumerable<double> densities)
    {
        (this.hertz, this.densities) = ([.. hertz], [.. densities]);
        if (this.hertz.Length != this.densities.Length || this.hertz.Length < 2)
        {
            throw new ArgumentException("A PSD needs one value for each of two or more frequencies.");
        }

        foreach (var (i, at) in this.hertz.Index())
        {
            if (!(i == 0 ? at >= 0 : at > this.hertz[i - 1]) || !double.IsFinite(at))
            {
                throw new ArgumentException(
                    Invariant($"The PSD's frequencies must rise from 0, but {at:G6} Hz does not."));
            }

            if (!(this.densities[i] >= 0 && double.IsFinite(this.densities[i])))
            {
                throw new ArgumentException(Invariant(
                    $"The PSD is negative or not finite at {at:G6} Hz. Give it in units squared over Hz, not in dB."));
            }
        }
    }

    /// <summary>The frequencies in Hz.</summary>
    public IReadOnlyList<double> Hertz => hertz.AsReadOnly();

    /// <summary>The density at each.</summary>
    public IReadOnlyList<double> Densities => densities.AsReadOnly();

    internal override IEnumerable<double> Corners => hertz;

    internal override Func<double, double> DensityAt(double rate) => at =>
    {
        var found = Array.BinarySearch(hertz, at);
        if (found >= 0 || ~found == 0 || ~found == hertz.Length)
        {
            return found >= 0 ? densities[found] : 0;
        }

        var (from, to, low, high) = (hertz[~found - 1], hertz[~found], densities[~found - 1], densities[~found]);
        return to > FarApart * from && from > 0 && low > 0 && high > 0
            ? low * Math.Pow(high / low, Math.Log(at / from) / Math.Log(to / from))
            : double.Lerp(low, high, (at - from) / (to - from));
    };

    internal override void Require(double rate)
    {
        if (hertz[^1] < Reach * rate / 2 && densities[^1] > 0)
        {
            throw new ArgumentException(
                Invariant($"The PSD stops at {hertz[^1]:G6} Hz, short of half the rate, {rate / 2:G6} Hz. ")
                + "Extend it, or end it with a row whose density is 0 to say that nothing lies above.");
        }
    }
}
