using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// Finds a model's structure. At each of a rising series of orders it fits from several starts and delays, refines the
/// best, and takes out every root that the data do not need. It stops when higher orders bring nothing.
/// </summary>
internal sealed class OrderSearch(FitData data, FitOptions options, CancellationToken cancellation)
{
    private const int MostChosenPoles = 40;

    /// <summary>Up to this order the series rises by one mode, and then by two.</summary>
    private const int SmallOrders = 12;

    /// <summary>
    /// The orders without gain that end the search once only noise is left. Until then it takes twice as many.
    /// </summary>
    private const int Patience = 2;

    /// <summary>Steps of refinement: to rank a start, to try a simpler model, and to converge.</summary>
    private const int Glance = 5, Attempt = 15, Convergence = 50;

    /// <summary>Of the simpler models, this many of the most promising are refined.</summary>
    private const int Attempts = 6;

    /// <summary>Delays that differ by less than this many radians over the band lead to the same model.</summary>
    private const double SameDelay = 0.4;

    /// <summary>Lag from poles makes a guess of the delay too long, by about this many radians over the band.</summary>
    private const double UsualExcess = 1.2;

    /// <summary>A starting pole's damping, which is light so that its fraction is unlike those of the others.</summary>
    private const double StartDamping = 0.01;

    private const double GrossError = 0.1;

    private readonly VectorFitting vectorFitting = new(data);

    /// <param name="known">A model to improve on, if there is one.</param>
    public PoleZeroModel Run(PoleZeroModel? known = null)
    {
        var guess = DelayGuess.Of(data);
        var latest = Refine(
            (options.Order is null ? known : null) ?? new PoleZeroModel([], [], 1, data.FreeDelay(guess))
                .WithBestGain(data),
            Convergence);
        List<PoleZeroModel> found = [latest];
        var most = options.Order - 1 ?? Math.Clamp(data.Count / 3, 2, MostChosenPoles);
        for (int order = latest.Order + 2, idle = 0; order <= most; order += order < SmallOrders ? 2 : 4)
        {
            // Beside a gross misfit every mode looks negligible, so such a model is only a start for the next.
            latest = AtOrder(order, latest, guess);
            var isGross = IsGross(latest);
            found.Add(latest = isGross ? latest : Simplified(latest, keepsOrder: false));
            var (before, measure) = (Best(found[..^1]), MeasureOf(found));
            idle = isGross || measure.Score(latest, data) < measure.Score(before, data) - 1 ? 0 : idle + 1;
            if (idle >= (measure.IsNoise ? Patience : 2 * Patience))
            {
                break;
            }
        }

        var best = Simplified(Best(found), keepsOrder: false);
        return options.Order is { } wanted ? Simplified(AtOrder(wanted, best, guess), keepsOrder: true) : best;
    }

    /// <summary>A model that was found with other weights, refined and simplified under these.</summary>
    public PoleZeroModel Review(PoleZeroModel model) => Simplified(
        Refine(options.Order is null ? SimplerModels.WithoutNeedles(model, data) : model, Convergence),
        keepsOrder: options.Order is not null);

    /// <summary>Whether a model misses a quarter of the points by much, and by more than their noise.</summary>
    private bool IsGross(PoleZeroModel model) => data.Count < 4 * model.Residuals(data).Where((residual, i) =>
        residual.Magnitude > 3 + GrossError * data.Values[i].Magnitude / data.Noise[i]).Count();

    /// <summary>The best model with this many poles.</summary>
    private PoleZeroModel AtOrder(int order, PoleZeroModel lower, double guess)
    {
        List<double> delays = [lower.Delay];
        foreach (var delay in new[] { guess, guess - UsualExcess / data.Top, guess - 3 * UsualExcess / data.Top, 0 })
        {
            if (delays.TrueForAll(other => Math.Abs(Math.Max(0, delay) - other) * data.Top > SameDelay))
            {
                delays.Add(Math.Max(0, delay));
            }
        }

        var added = AddedPoles(lower, order - lower.Order);
        var spread =
            Poles(order, Enumerable.Range(0, order / 2).Select(k => (2 * k + 1) * data.Count / (order / 2 * 2)));
        (Complex[] Poles, double Delay)[] starts =
            [([.. lower.Poles, .. added], lower.Delay), .. delays.Select(delay => (spread, delay))];

        // With a zero on each added pole this is the lower model itself, so a higher order never fits worse.
        var padded = lower with
        {
            Zeros = [.. lower.Zeros, .. added],
            Poles = [.. lower.Poles, .. added],
            Delay = data.FreeDelay(lower.Delay),
        };
        PoleZeroModel From(PoleZeroModel known, bool isStable) => Refine(
            Best([
                known,
                .. starts.Select(start => vectorFitting.Fit(start.Poles, start.Delay, isStable)).OfType<PoleZeroModel>()
                    .Select(model => Refine(model with { Delay = data.FreeDelay(model.Delay) }, Glance)),
            ]),
            Convergence);
        var stable = From(Refine(padded, Glance), isStable: true);
        return options.IsStable || MeasureOf([stable]).IsNoise ? stable : From(stable, isStable: false);
    }

    /// <summary>Poles at the frequencies where a model misses most.</summary>
    private Complex[] AddedPoles(PoleZeroModel model, int count)
    {
        var misses = Array.ConvertAll(model.Residuals(data), LeastSquares.Power);
        var worst = Enumerable.Range(0, data.Count)
            .OrderByDescending(i => misses[Math.Max(0, i - 1)] + misses[i] + misses[Math.Min(data.Count - 1, i + 1)]);
        var apart = Math.Max(1, data.Count / (4 * count + 4));
        List<int> places = [];
        foreach (var i in worst.TakeWhile(_ => places.Count < count / 2))
        {
            if (places.TrueForAll(other => Math.Abs(other - i) >= apart))
            {
                places.Add(i);
            }
        }

        return Poles(count, places);
    }

    /// <summary>A mode at each of these points, and a real pole at the top of the band if the count is odd.</summary>
    private Complex[] Poles(int count, IEnumerable<int> places) =>
    [
        .. places.Select(i => data.Omega[i] * new Complex(-StartDamping, 1)),
        .. Enumerable.Repeat(new Complex(-data.Top, 0), count % 2),
    ];

    private PoleZeroModel Simplified(PoleZeroModel model, bool keepsOrder)
    {
        while (true)
        {
            var measure = MeasureOf([model]);
            var score = measure.Score(model, data) - 1;
            var ranked = SimplerModels.Of(model, data).Where(simpler => !keepsOrder || simpler.Order == model.Order)
                .Select(simpler => simpler.WithBestGain(data)).OrderBy(simpler => measure.Score(simpler, data));
            var better = ranked.Take(Attempts).Select(simpler => Refine(simpler, Attempt))
                .FirstOrDefault(simpler => measure.Score(simpler, data) < score && IsProgress(model, simpler));
            if (better is null)
            {
                return Refine(model, Convergence);
            }

            model = better;
        }
    }

    /// <summary>
    /// A change that saves no parameter must lower the variance, so that changes cannot go round in a circle.
    /// </summary>
    private bool IsProgress(PoleZeroModel model, PoleZeroModel simpler) =>
        simpler.Complexity < model.Complexity
        || simpler.Poles.Count(Eigensystem.Grows) < model.Poles.Count(Eigensystem.Grows)
        || MeasureOf([simpler]).Variance < 0.95 * MeasureOf([model]).Variance;

    private PoleZeroModel Refine(PoleZeroModel model, int steps) =>
        ModelRefinement.Refine(model, data, steps, cancellation);

    /// <summary>Models are compared by the measure of the one that fits closest.</summary>
    private FitMeasure MeasureOf(IEnumerable<PoleZeroModel> models) => models
        .Select(model => FitMeasure.Of(model.Residuals(data), model.Parameters))
        .MinBy(measure => double.IsNaN(measure.Variance) ? double.PositiveInfinity : measure.Variance);

    private PoleZeroModel Best(List<PoleZeroModel> models)
    {
        var measure = MeasureOf(models);
        return models.MinBy(model => measure.Score(model, data))!;
    }
}
