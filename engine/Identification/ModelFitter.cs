using System.Numerics;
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

    /// <summary>The searches for modes that were taken for outliers.</summary>
    private const int MostRounds = 2;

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

    /// <summary>
    /// The continuous plant behind a zero-order hold, from the response that a sampled controller measured through that
    /// hold. The fit's error is that of the model with the hold and its aliases. Points from half the rate up repeat
    /// those below, and are left out.
    /// </summary>
    /// <param name="response">The data, from the controller's output samples to its input samples.</param>
    /// <param name="rate">The controller's rate.</param>
    /// <param name="held">Gives a plant's exact response through the hold at some frequencies.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="ArgumentException">Too few points lie below half the rate.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    internal static FittedModel FitThroughHold(
        MeasuredResponse response,
        Frequency rate,
        Func<TransferFunction, IReadOnlyList<Frequency>, Complex[]> held,
        CancellationToken cancellation = default)
    {
        var band = InBand(response, new() { To = Frequency.FromHertz(rate.Hertz / 2 * (1 - 1e-6)) });
        return new FitBehindHold(band, rate, model => held(model, band.Frequencies), cancellation).Best();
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

        var (model, quality) = Polished(search.Review(found), data, band, options, cancellation);
        for (var round = 0; round < MostRounds && options.Order is null && quality.MayLackMode; round++)
        {
            // Misses side by side are more likely the flanks of a mode than bad points, so this search trusts them.
            var trusted = data.Without(quality.LoneOutliers).Thinned(MostSearchedPoints);
            var fuller = new OrderSearch(trusted, options, cancellation).Run(model);
            var around = FitData.Of(band, scatter.Around([.. fuller.On(data).Select(value => value * data.Size)]));
            var next = Polished(fuller, around, band, options, cancellation);
            var measure = FitMeasure.Of(next.Model.Residuals(around), next.Model.Parameters);
            if (measure.Score(next.Model, around) > measure.Score(model, around) - 1)
            {
                break;
            }

            ((model, quality), data) = (next, around);
        }

        return new FittedModel(band, model.InUnitsOf(data), quality);
    }

    private static (PoleZeroModel Model, FitQuality Quality) Polished(
        PoleZeroModel model, FitData data, MeasuredResponse band, FitOptions options, CancellationToken cancellation)
    {
        model = ModelRefinement.Refine(model, data, PolishingSteps, cancellation);

        // Polishing can narrow a weak mode to a needle, and push a root far out of the band on either side.
        var keepsOrder = options.Order is not null;
        var tidy = SimplerModels.WithoutFarRoots(
            keepsOrder ? model : SimplerModels.WithoutNeedles(model, data), data, keepsOrder);
        model = tidy == model ? model : SimplerModels.WithoutFarRoots(
            ModelRefinement.Refine(tidy, data, PolishingSteps, cancellation), data, keepsOrder, VectorFitting.Far);
        return (model, FitQuality.Of(model, data, band.Frequencies));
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
