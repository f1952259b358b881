using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>Fits a transfer function with a delay to a measured response.</summary>
public static class ModelFitter
{
    /// <summary>
    /// The search for the structure uses this many points at most. The last refinement uses them all.
    /// </summary>
    private const int MostSearchedPoints = 2000;

    /// <summary>
    /// If the noise around the model is below this share of the first estimate, weaker modes may show.
    /// </summary>
    private const double Overrated = 0.6;

    private const int PolishingSteps = 60;

    private static readonly FitOptions Defaults = new();

    private static readonly ConditionalWeakTable<MeasuredResponse, StrongBox<FittedModel?>> DefaultFits = [];

    /// <summary>
    /// The simplest model that explains the data to within their uncertainty. Where the response states none, it is
    /// estimated from the scatter of neighbouring points. The same data always give the same model, and the one with
    /// default options is kept with the response.
    /// </summary>
    /// <param name="response">The data.</param>
    /// <param name="options">The order, the band, and whether the system is stable.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="ArgumentException">
    /// The order is out of range, or the band has too few points for it.
    /// </exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    /// <example>
    /// <code>
    /// var fit = ModelFitter.Fit(measured);
    /// var loop = new ResetLoop { Reset = element, C3 = pid, Plant = fit.Model };
    /// </code>
    /// </example>
    public static FittedModel Fit(
        MeasuredResponse response, FitOptions? options = null, CancellationToken cancellation = default)
    {
        if (options is not null && options != Defaults)
        {
            return Search(response, options, cancellation);
        }

        var known = DefaultFits.GetOrCreateValue(response);
        lock (known)
        {
            return known.Value ??= Search(response, Defaults, cancellation);
        }
    }

    private static FittedModel Search(MeasuredResponse response, FitOptions options, CancellationToken cancellation)
    {
        var band = InBand(response, options);
        var scatter = new Scatter(band);
        OrderSearch SearchWith(double[] noise) => new(
            FitData.Of(band, scatter.WithoutTrustInOutliers(noise)).Thinned(MostSearchedPoints), options, cancellation);
        var data = FitData.Of(band, scatter.Deviations);
        var found = SearchWith(scatter.Deviations).Run();

        // Weights that come from the data alone favour points that noise has made small. Those around a model do not,
        // and they tell noise from the curvature of a sharp resonance.
        var noise = scatter.Around([.. found.On(data).Select(value => value * data.Size)]);
        data = FitData.Of(band, noise);
        var search = SearchWith(noise);
        if (Quantiles.Of([.. noise.Zip(scatter.Deviations, (now, before) => now / before)], 0.25) < Overrated)
        {
            found = search.Run(found);
        }

        var polished = ModelRefinement.Refine(search.Review(found), data, PolishingSteps, cancellation);

        // Polishing can narrow a weak mode to a needle, and push a root far out of the band.
        var tidy = options.Order is null ? SimplerModels.WithoutNeedles(polished, data) : polished;
        tidy = SimplerModels.WithoutFarRoots(tidy, data, keepsOrder: options.Order is not null);
        polished = tidy == polished ? polished : ModelRefinement.Refine(tidy, data, PolishingSteps, cancellation);
        return new FittedModel(band, polished.InUnitsOf(data), FitQuality.Of(polished, data, band.Frequencies));
    }

    private static MeasuredResponse InBand(MeasuredResponse response, FitOptions options)
    {
        if (options.Order < 0 || options.Order > FitOptions.MostPoles)
        {
            throw new ArgumentException(Invariant($"The order of a fit is from 0 to {FitOptions.MostPoles}."));
        }

        var (from, to) = (options.From?.Hertz ?? 0, options.To?.Hertz ?? double.PositiveInfinity);
        int[] kept =
        [
            .. Enumerable.Range(0, response.Values.Count).Where(i =>
                response.Frequencies[i].Hertz >= from * (1 - 1e-9) && response.Frequencies[i].Hertz <= to * (1 + 1e-9)),
        ];

        // A model has up to two numbers for each pole, a gain and a delay, and a point gives two.
        var needed = (options.Order ?? 1) + 2;
        if (kept.Length < needed)
        {
            throw new ArgumentException(Invariant($"The fit needs {needed} frequencies or more, and has {kept.Length}")
                + $" of those from {response.Frequencies[0]} to {response.Frequencies[^1]}.");
        }

        return kept.Length == response.Values.Count ? response : new MeasuredResponse(
            kept.Select(i => response.Frequencies[i]),
            kept.Select(i => response.Values[i]),
            response.Uncertainties is { } stated ? kept.Select(i => stated[i]) : null);
    }
}
