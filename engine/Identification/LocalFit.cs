using System.Numerics;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// The simplest <see cref="LocalModel"/> that explains a window of bins, with the noise that it leaves.
/// </summary>
internal sealed class LocalFit
{
    /// <summary>Up to this many bins the residuals are too few to show a misfit, so a pole is always tried.</summary>
    public const int FewBins = 128;

    /// <summary>A wider window than this is better halved than given a pole.</summary>
    private const int MostBinsWithPoles = 1024;

    /// <summary>A pole must gain this much log likelihood. By picking its place, it gains about 5 from noise.</summary>
    private const double PoleGain = 12;

    /// <summary>The log odds against noise from which residuals that follow the excitation are a misfit.</summary>
    private const double MisfitOdds = 6;

    /// <summary>A misfit below this share of the output is not worth narrower windows, and counts as noise.</summary>
    private const double LeastNoise = 1e-5;

    /// <summary>
    /// Noise is taken as even over this many bins, unless they hold <see cref="Burst"/> times as much.
    /// </summary>
    private const int NoiseBins = 12;

    private const double Burst = 2.5;

    /// <summary>The ratios of noise at the input to noise at the output that are tried lie this far apart.</summary>
    private const double MixStep = 10;

    private readonly int oversampling;
    private readonly double floor;

    private LocalFit(LocalModel model, Complex[] edge, Complex[] output, Complex[] instrument, int oversampling)
    {
        (Model, this.oversampling, floor) =
            (model, oversampling, LeastNoise * LeastNoise * PowerOf(output) / output.Length);
        var powers = Array.ConvertAll(model.Residuals, residual => Power(residual) + floor);
        Variances = NoiseOf(powers);
        HasMisfit = FollowsResiduals(instrument) || FollowsResiduals(edge);
    }

    public LocalModel Model { get; }

    /// <summary>The noise power in each bin.</summary>
    public double[] Variances { get; private set; }

    /// <summary>
    /// Whether the residuals, in some stretch of the window, follow the excitation or look like leakage.
    /// </summary>
    public bool HasMisfit { get; }

    private int Count => Model.Residuals.Length;

    /// <summary>
    /// The independent residuals. In a padded record, half of the leakage's terms lie in the padding.
    /// </summary>
    public double Freedom => (double)Count / oversampling - Model.Parameters * (oversampling > 1 ? 0.75 : 1);

    private double LogResidual => Math.Log(Model.SumOfSquares + Count * floor);

    /// <summary>The fit, or null if the input cannot be told from leakage at all.</summary>
    public static LocalFit? Of(
        Complex[] edge, Complex[] input, Complex[] output, Complex[] instrument, int oversampling)
    {
        var (bins, best) = (input.Length / oversampling, (LocalFit?)null);
        for (var poles = 0; poles <= LocalModel.MostPoles; poles++)
        {
            var fit = LocalModel.Fit(edge, input, output, instrument, poles) is { } model
                ? new LocalFit(model, edge, output, instrument, oversampling)
                : null;
            var gains = fit is not null && (best is null || fit.Freedom * (best.LogResidual - fit.LogResidual)
                > PoleGain + 2 * (fit.Model.Parameters - best.Model.Parameters - 1));
            best = gains ? fit : best;
            if (best is null || bins > MostBinsWithPoles || (!best.HasMisfit && bins > FewBins)
                || (!gains && (poles > 1 || bins > FewBins)))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Akaike's criterion over some of the bins, by which a band is weighed against its halves.</summary>
    public double Cost(int from, int to) => 2 * Model.Parameters + Enumerable.Range(from, to - from)
        .Sum(i => Math.Log(Variances[i]) + (Power(Model.Residuals[i]) + floor) / Variances[i]) / oversampling;

    /// <summary>The variance of a weighted sum of the noise.</summary>
    public double VarianceOf(Complex[] sensitivity)
    {
        var sum = 0.0;
        for (var i = 0; i < sensitivity.Length; i++)
        {
            sum += Power(sensitivity[i]) * Variances[i];
        }

        return oversampling * sum;
    }

    /// <summary>Raises the noise where the residuals are far above it, as under a tone that wanders.</summary>
    public void AllowForBursts()
    {
        var (sums, width) = (Sums(i => Power(Model.Residuals[i])), Math.Min(Count, NoiseBins * oversampling));
        Variances = [.. Variances.Select((usual, i) =>
        {
            var first = Math.Clamp(i - width / 2, 0, Count - width);
            var near = (sums[first + width] - sums[first]).Real / width;
            return near > Burst * usual ? near : usual;
        })];
    }

    /// <summary>The most likely mix of noise at the output, which is flat, and noise at the input.</summary>
    private double[] NoiseOf(double[] powers)
    {
        var gains = Array.ConvertAll(Model.Values, Power);
        var ratios = (int)Math.Min(Math.Ceiling(Math.Log(gains.Max() / gains.Min() / 4, MixStep)), MixStep);
        (double[] Shape, double Scale) Mix(double knee)
        {
            var mix = Array.ConvertAll(gains, gain => 1 + gain / knee);
            return (mix, powers.Select((power, i) => power / mix[i]).Average());
        }

        // The fit takes up most of the noise at a peak, so those bins say little.
        double[] says =
            ratios < 1 ? [] : [.. gains.Select((_, i) => Math.Max(0, 1 - oversampling * Model.Leverage(i)))];
        var (shape, scale) = ratios < 1 ? Mix(double.PositiveInfinity) : Enumerable.Range(-1, ratios + 4)
            .Select(k => Mix(gains.Max() / Math.Pow(MixStep, k)))
            .MinBy(mix => Dot(says, Array.ConvertAll(mix.Shape, Math.Log)) + says.Sum() * Math.Log(mix.Scale));
        return Array.ConvertAll(shape, part => part * scale * Count / oversampling / Freedom);
    }

    /// <summary>Scans stretches of every width for residuals that lie along a column.</summary>
    private bool FollowsResiduals(Complex[] column)
    {
        var along = Sums(i => Model.Residuals[i] * Complex.Conjugate(column[i]));
        var chance = Sums(i => oversampling * Variances[i] * Power(column[i]));
        var (limit, rounding) = (Math.Log(Count) + MisfitOdds, 1e-14 * chance[^1].Real);
        for (var width = oversampling; width < Count; width *= 2)
        {
            for (var from = 0; from + width <= Count; from += Math.Max(1, width / 2))
            {
                if (Power(along[from + width] - along[from]) > limit
                    * (rounding + (chance[from + width] - chance[from]).Real))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private Complex[] Sums(Func<int, Complex> term)
    {
        var sums = new Complex[Count + 1];
        for (var i = 0; i < Count; i++)
        {
            sums[i + 1] = sums[i] + term(i);
        }

        return sums;
    }
}
