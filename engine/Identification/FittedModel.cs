using System.Numerics;

namespace Hosidf.Engine;

/// <summary>A model of a measured response, with how well it fits.</summary>
public sealed class FittedModel
{
    private readonly PoleZeroModel roots;
    private readonly FitQuality quality;

    internal FittedModel(MeasuredResponse data, PoleZeroModel roots, FitQuality quality) =>
        (Data, this.roots, this.quality) = (data, roots, quality);

    /// <summary>The points that were fitted.</summary>
    public MeasuredResponse Data { get; }

    /// <summary>The model, with its delay. It is proper, and its factors have the degree 1 or 2.</summary>
    public TransferFunction Model => field ??= roots.ToTransferFunction();

    /// <summary>The zeros in rad/s, by rising size.</summary>
    public IReadOnlyList<Complex> Zeros => field ??= PoleZeroModel.WithConjugates(roots.Zeros);

    /// <summary>The poles in rad/s, by rising size.</summary>
    public IReadOnlyList<Complex> Poles => field ??= PoleZeroModel.WithConjugates(roots.Poles);

    /// <summary>The k of k (s - z1)... / (s - p1)..., as in MATLAB's <c>zpk</c>.</summary>
    public double Gain => roots.Gain;

    /// <summary>The RMS of |model - data| / |data|, without outliers and points that are lost in noise.</summary>
    public double RmsError => quality.RmsError;

    /// <summary>The largest of the errors behind <see cref="RmsError"/>.</summary>
    public double MaxError => quality.MaxError;

    /// <summary>The noise of each point as the fit took it, in the sense of a response's uncertainty.</summary>
    public IReadOnlyList<double> Noise => quality.Noise;

    /// <summary>The points that lie far from a model which fits their neighbours.</summary>
    public IReadOnlyList<Frequency> Outliers => quality.Outliers;

    /// <summary>Whether the model should not stand in for the data. The first of the warnings says why.</summary>
    public bool IsPoor => quality.IsPoor;

    /// <summary>What to know before relying on the model.</summary>
    public IReadOnlyList<string> Warnings => field ??= Warning.Messages(CodedWarnings);

    /// <summary>The same warnings, each with its code.</summary>
    public IReadOnlyList<Warning> CodedWarnings => quality.Warnings;

    internal PoleZeroModel Roots => roots;

    /// <summary>The data, with the model's values over three more decades below them.</summary>
    internal MeasuredResponse ContinuedDown()
    {
        var lowest = Data.Frequencies[0].RadiansPerSecond;
        var below = AdaptiveGrid.Coarse((lowest / 1e3, lowest)).SkipLast(1)
            .Concat(Model.CornerFrequencies.Where(omega => omega > lowest / 1e3 && omega < 0.99 * lowest))
            .Distinct().Select(Frequency.FromRadiansPerSecond).ToArray();
        return new([.. below, .. Data.Frequencies], [.. below.Select(Model.ResponseAt), .. Data.Values]);
    }
}
