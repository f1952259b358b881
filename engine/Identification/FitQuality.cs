using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>How well a model fits. See <see cref="FittedModel"/> for the members.</summary>
internal sealed record FitQuality(
    double RmsError, double MaxError, double[] Noise, Frequency[] Outliers, bool IsPoor, Warning[] Warnings)
{
    /// <summary>A point is lost in noise if its standard deviation is over this share of the response.</summary>
    private const double MostNoise = 0.2;

    /// <summary>Gaussian noise in the plane passes four standard deviations once in nine million points.</summary>
    private const double OutlierDeviations = 4;

    /// <summary>An RMS error of this size beyond the noise moves a phase margin by about 3 degrees.</summary>
    private const double PoorOverall = 0.05;

    /// <summary>A run of points that is missed by this much hides a mode, or shows one that is not there.</summary>
    private const double PoorLocally = 0.2;

    /// <summary>A run is seven of this many neighbours, so that a few outliers side by side are none.</summary>
    private const int RunLength = 9;

    /// <summary>
    /// Noise passes this many standard deviations once in 500 points, so two side by side are no chance.
    /// </summary>
    private const double SuspectDeviations = 2.5;

    /// <summary>Noise that rises at the end of a band gives such misses too, but not this much in all.</summary>
    private const double ModeDeviations = 16;

    /// <summary>The indices of the outliers whose neighbours the model fits.</summary>
    public int[] LoneOutliers { get; private init; } = [];

    /// <summary>Whether the model misses some neighbouring points together.</summary>
    public bool MayLackMode { get; private init; }

    public static FitQuality Of(PoleZeroModel model, FitData data, IReadOnlyList<Frequency> frequencies)
    {
        var all = Enumerable.Range(0, data.Count).ToArray();
        var deviations = Array.ConvertAll(model.Residuals(data), residual => residual.Magnitude);
        var errors = Array.ConvertAll(all, i => deviations[i] * data.Noise[i] / data.Values[i].Magnitude);
        var usual = Quantiles.Running(deviations, RunLength, 0.25);
        var sizes = Array.ConvertAll(data.Values, value => value.Magnitude);
        double[] level = [.. Quantiles.Centred(sizes, RunLength).Zip(sizes, Math.Min)];

        bool IsOutlier(int i) => data.Count > RunLength && deviations[i] > OutlierDeviations * Math.Max(1, usual[i]);
        var clear = Array.FindAll(all, i => data.Noise[i] < MostNoise * level[i] && !IsOutlier(i));
        var isNoise = clear.Length < Math.Min(data.Count / 2, 10 + model.Parameters);
        var counted = isNoise ? all : clear;

        // The share of a squared error that the noise does not explain.
        double Unexplained(int i) => Math.Max(0, 1 - 1 / (usual[i] * usual[i]));
        var overall = Math.Sqrt(counted.Average(i => errors[i] * errors[i] * Unexplained(i)));
        var worst = counted.MaxBy(i => usual[i] > OutlierDeviations ? errors[i] : errors[i] * Unexplained(i) / 1e3);
        var misses = overall > PoorOverall || (usual[worst] > OutlierDeviations && errors[worst] > PoorLocally);
        var hidden = all.Skip(1).SkipLast(1).Where(i => errors[i] > PoorLocally && IsOutlier(i)
            && deviations[(i - 1)..(i + 2)].All(deviation => deviation > OutlierDeviations)).Take(1).ToArray();
        var rms = Math.Sqrt(counted.Average(i => errors[i] * errors[i]));

        Frequency[] outliers = [.. all.Where(IsOutlier).Select(i => frequencies[i])];
        var lost = all.Count(i => data.Noise[i] >= MostNoise * level[i]);
        var poor = isNoise ? "nearly all of the data are noise, or too far apart to follow."
            : misses ? Invariant($"it misses the data by {100 * rms:F1}% RMS, and by ")
                + Invariant($"{100 * errors[worst]:F0}% at {frequencies[worst]}. ")
                + "Try a higher order or a narrower band."
            : hidden is [var place] ? $"it misses several points beside {frequencies[place]}, which may be a mode. "
                + "Measure more points there."
            : null;
        Warning?[] warnings =
        [
            poor is null ? null : Warning.Of("poor-fit", $"The fit is poor: {poor}"),
            model.Poles.Any(Eigensystem.Grows)
                ? Warning.Of("unstable-fit", "The model has an unstable pole, since it fits far better with one.")
                : null,
            outliers.Length > 0 ? Warning.Of("outliers", $"Left out as outliers: {Scatter.List(outliers)}.") : null,
            lost > 0 && !isNoise
                ? Warning.Of("noisy-points", Invariant(
                    $"{lost} of {data.Count} points are over {100 * MostNoise:F0}% noise, and count for little."))
                : null,
        ];
        var noise = Array.ConvertAll(data.Noise, deviation => deviation * data.Size);
        var far = all.Where(i => deviations[i] > OutlierDeviations).ToLookup(i =>
            deviations.ElementAtOrDefault(i - 1) > SuspectDeviations
                || deviations.ElementAtOrDefault(i + 1) > SuspectDeviations);
        return new(rms, counted.Max(i => errors[i]), noise, outliers, poor is not null, [.. warnings.OfType<Warning>()])
        {
            LoneOutliers = [.. far[false]],
            MayLackMode = !isNoise && far[true].Sum(i => deviations[i]) > ModeDeviations,
        };
    }
}
