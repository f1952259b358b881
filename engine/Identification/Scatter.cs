using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Reads the noise of a response from how far each point lies from the curve through its neighbours. A stated
/// uncertainty is raised where the points scatter more than it says, and is never lowered.
/// </summary>
internal sealed class Scatter(MeasuredResponse response, bool isLinear = false)
{
    /// <summary>No point counts as better than this, or the cleanest part of the band would take every pole.</summary>
    private const double LeastNoise = 1e-3;

    /// <summary>The noise is taken as even over this many points.</summary>
    private const int NoiseWindow = 31;

    /// <summary>The level of the response is a median over this many points.</summary>
    private const int LevelWindow = 11;

    /// <summary>An outlier spoils the curves of four neighbours too, so the quantile lies below the median.</summary>
    private const double QuietShare = 0.4;

    /// <summary>A point that misses by more standard deviations than this is suspect.</summary>
    private const double Suspect = 3;

    /// <summary>A point stands out if it misses by this many standard deviations, and by a tenth of its size.</summary>
    private const double OutlierDeviations = 8;

    private const double LeastOutlierMiss = 0.1;

    /// <summary>A miss of this share may be the flank of a mode between two points.</summary>
    private const double LeastBend = 0.05;

    /// <summary>
    /// With fewer points, a miss is the curve's own bend rather than noise, which is then taken as this share.
    /// </summary>
    private const int LeastPoints = 12;

    private const double AssumedNoise = 0.01;

    private int Count => response.Values.Count;

    private double[] Axis => field ??=
        [.. response.Frequencies.Select(at => isLinear ? at.RadiansPerSecond : Math.Log(at.RadiansPerSecond))];

    /// <summary>A slope is straight over log frequency, and a delay over frequency. A bad point is off both.</summary>
    private Scatter OnLinearAxis => field ??= new(response, isLinear: true);

    private Complex[] Logarithms => field ??= [.. response.Values.Select(value => Complex.Log(value))];

    private double[] Level => field ??= LevelOf(response.Values);

    /// <summary>The standard deviation of each point, from the data alone.</summary>
    public double[] Deviations => field ??= Noise(Level, Level, (i, from) => Miss(Logarithms, i, from, Wrapped));

    /// <summary>The stated uncertainty or else the scatter, however small, as a share of each value.</summary>
    public double[] Shares =>
    [
        .. (response.Uncertainties ?? Noise(Level, Level, (i, from) => Miss(Logarithms, i, from, Wrapped), least: 0))
            .Select((deviation, i) => deviation / response.Values[i].Magnitude),
    ];

    /// <summary>How far the logarithm of a point lies from the curve through its neighbours.</summary>
    public double MissAt(int i) => Miss(Logarithms, i, Neighbours(i), Wrapped).Magnitude;

    /// <summary>Up to five frequencies, and how many more there are.</summary>
    public static string List(IReadOnlyList<Frequency> frequencies) => string.Join(", ", frequencies.Take(5))
        + (frequencies.Count > 5 ? FormattableString.Invariant($" and {frequencies.Count - 5} more") : "");

    /// <summary>
    /// The standard deviations, with that of a suspect point raised to well above its miss. A spurious mode then
    /// gains nothing by passing through an outlier, while a true one still shows in its flanks.
    /// </summary>
    public double[] WithoutTrustInOutliers(double[] deviations)
    {
        double Distrusted(double noise, int i)
        {
            int[][] curves = [Neighbours(i), [i - 2, i - 1], [i + 1, i + 2]];
            var miss = Level[i] * curves.Where(from => from[0] >= 0 && from[^1] < Count)
                .Min(from => Miss(Logarithms, i, from, Wrapped).Magnitude);
            return miss > Suspect * noise ? Suspect * miss : noise;
        }

        return Count < LeastPoints ? deviations : [.. deviations.Select(Distrusted)];
    }

    /// <summary>The standard deviations, from the scatter of the data over a model's values.</summary>
    public double[] Around(Complex[] model)
    {
        Complex[] ratios = [.. response.Values.Select((value, i) => value / model[i])];
        var sizes = Array.ConvertAll(model, value => value.Magnitude);
        return Noise(LevelOf(model), sizes, (i, from) => Miss(ratios, i, from, difference => difference));
    }

    /// <summary>
    /// The points that lie far from where the points on both sides agree that they should. Across a resonance the two
    /// sides do not agree, so a sharp peak is none.
    /// </summary>
    public IEnumerable<int> StandingOut() =>
        Enumerable.Range(2, Math.Max(0, Count - 4)).Where(i => StandsOut(i) && OnLinearAxis.StandsOut(i));

    /// <summary>
    /// The points that miss the curve through their neighbours by much, and by more than their noise.
    /// </summary>
    public int[] SharpBends() =>
        Count < 5 ? [] : [.. Enumerable.Range(1, Count - 2).Where(i => Bends(i) && OnLinearAxis.Bends(i))];

    /// <summary>The size that noise goes with. It does not follow a response down into a notch.</summary>
    private static double[] LevelOf(IEnumerable<Complex> values)
    {
        double[] sizes = [.. values.Select(value => value.Magnitude)];
        return [.. Quantiles.Centred(sizes, LevelWindow).Zip(sizes, Math.Max)];
    }

    private static Complex Wrapped(Complex logarithm) =>
        new(logarithm.Real, Math.IEEERemainder(logarithm.Imaginary, Math.Tau));

    private bool StandsOut(int i)
    {
        var (left, right) =
            (Miss(Logarithms, i, [i - 2, i - 1], Wrapped), Miss(Logarithms, i, [i + 1, i + 2], Wrapped));
        var miss = Math.Min(left.Magnitude, right.Magnitude);

        // Noise can make a value so small that its logarithm misses by any amount.
        double Share(int k) => Deviations[k] / Level[k];
        return miss > LeastOutlierMiss && Wrapped(left - right).Magnitude < miss / 3
            && Math.Min(1, miss)
                > Math.Max(OutlierDeviations * Math.Min(Share(i - 1), Share(i + 1)), Suspect * Share(i));
    }

    private bool Bends(int i)
    {
        double Share(int k) => (response.Uncertainties?[k] ?? 0) / response.Values[k].Magnitude;
        var from = Neighbours(i);
        var noise = Math.Sqrt(from.Sum(j => Math.Pow(Weight(i, j, from) * Share(j), 2)) + Share(i) * Share(i));
        return MissAt(i) > Math.Max(LeastBend, (Suspect + 1) * noise);
    }

    /// <summary>
    /// Scales the stated uncertainty, or else the level, to the misses. They are relative to <paramref name="sizes"/>.
    /// </summary>
    private double[] Noise(double[] level, double[] sizes, Func<int, int[], Complex> miss, double least = LeastNoise)
    {
        var shape = response.Uncertainties is { } stated ? Steadied(stated, level) : level;
        if (Count < LeastPoints)
        {
            return response.Uncertainties is null ? Array.ConvertAll(level, size => AssumedNoise * size) : shape;
        }

        double[] misses = [.. shape.Select((_, i) =>
        {
            var from = Neighbours(i);
            var expected = from.Sum(j => Math.Pow(Weight(i, j, from) * shape[j] / sizes[j], 2));
            return miss(i, from).Magnitude / Math.Sqrt(expected + Math.Pow(shape[i] / sizes[i], 2));
        })];

        // The distance of Gaussian noise in the plane has Rayleigh's distribution.
        least = response.Uncertainties is null ? least : 1;
        return [.. Quantiles.Running(misses, NoiseWindow, QuietShare).Select((quantile, i) =>
            shape[i] * Math.Max(least, quantile / Math.Sqrt(-Math.Log(1 - QuietShare))))];
    }

    /// <summary>
    /// An uncertainty from a few periods is often far too small by chance, so its neighbours bound it.
    /// </summary>
    private static double[] Steadied(IReadOnlyList<double> stated, double[] level)
    {
        double[] shares = [.. stated.Select((deviation, i) => deviation / level[i])];
        return [.. Quantiles.Running(shares, LevelWindow, 0.25).Select((usual, i) =>
            level[i] * double.Hypot(Math.Max(usual, shares[i]), LeastNoise))];
    }

    private int[] Neighbours(int i) =>
        [.. Enumerable.Range(Math.Clamp(i - 2, 0, Math.Max(0, Count - 5)), Math.Min(5, Count)).Where(j => j != i)];

    /// <summary>A value less the polynomial through some others.</summary>
    private Complex Miss(Complex[] values, int i, int[] from, Func<Complex, Complex> wrap)
    {
        var (unwrapped, predicted) = (values[from[0]], Complex.Zero);
        foreach (var j in from)
        {
            unwrapped += wrap(values[j] - unwrapped);
            predicted += Weight(i, j, from) * unwrapped;
        }

        return wrap(values[i] - predicted);
    }

    /// <summary>Lagrange's weight of point j at point i.</summary>
    private double Weight(int i, int j, int[] from)
    {
        var (x, weight) = (Axis, 1.0);
        foreach (var k in from)
        {
            weight *= k == j ? 1 : (x[i] - x[k]) / (x[j] - x[k]);
        }

        return weight;
    }
}
