using System.Numerics;
using static System.FormattableString;
using static Hosidf.Engine.FittedResponse;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>
/// The stability of a loop with measured responses, from their points and their fits together. A good fit decides, if
/// the points agree with it and every model that explains them as well would decide the same. Beside a poor fit the
/// points decide, if they leave no room for doubt. Otherwise there is no verdict, and the reason says what to measure.
/// </summary>
/// <param name="time">The loop as it was written.</param>
/// <param name="fits">The fit of each measured response.</param>
/// <param name="fitted">The loop of those fits.</param>
/// <param name="completed">The loop of the points, with the fits between them.</param>
internal sealed class MeasuredStability(
    TimeBase time, IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits, TimeBase fitted, TimeBase completed)
{
    /// <summary>A fit is held to account so many times below its band, and so many times above it.</summary>
    private const double Below = 1e3, Above = 3;

    /// <summary>A gain that falls by this factor over half an octave or so has a crossover behind it.</summary>
    private const double Falling = 1.2;

    /// <summary>The relative change of a response by which the loop's sensitivity to it is found.</summary>
    private const double Nudge = 1e-6;

    /// <summary>A point whose noise is over this share of it has no phase to speak of.</summary>
    private const double MostNoise = 0.2;

    private readonly (double From, double To) band = completed.BandOf(_ => 1);

    public Judgement Judge()
    {
        double Gain(double omega) => completed.LoopGain(omega).Magnitude;
        if (!(band.From < band.To && (time.ReachesNyquist(band.To) || Gain(band.To) < 1)))
        {
            return Withheld(
                $"The measured band ends before the loop gain has fallen below 1. Measure higher.",
                ResponseStatus.OutOfBand);
        }

        var ofFits = fitted.Judge();
        var judgement = fits.Values.Any(fit => fit.Fit.IsPoor) ? ByPoints(ofFits) : ByFits(ofFits);
        if (judgement.Refusal is null && Gain(band.From) < 1
            && Gain(band.From) > Falling * Gain(Math.Min(1.5 * band.From, band.To)))
        {
            var missing = Withheld(
                "The loop gain is below 1 and falling where the band starts: a crossover is missing. Measure lower.");
            return judgement.Verdict == StabilityVerdict.Certified ? missing with { Refusal = null } : missing;
        }

        return judgement;
    }

    private static Frequency At(double omega) => Frequency.FromHertz(
        double.Parse(Invariant($"{omega / Math.Tau:G4}"), System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>An unstable pole that a fit lacks shows as phase that the points gain on it.</summary>
    private static bool LeadsItsFit(FittedResponse fit) =>
        fit.Points.Where(point => point.Noise < MostNoise).ToArray() is var clear
        && clear.Zip(clear.Skip(1), (a, b) => (b.Ratio / a.Ratio).Phase).Sum() > Math.PI / 2;

    private static string Evidence(FittedResponse fit)
    {
        var (poles, modes) = (fit.UnstablePoles, fit.ModesBetweenPoints.Select(x => At(x.RadiansPerSecond)).ToArray());
        return (poles.Length == 0 ? "" : Invariant(
                $" The fit has {poles.Length} unstable pole(s), with a real part of up to ")
                + Invariant($"+{poles.Max(pole => pole.Real):G4} rad/s, which the points alone do not show."))
            + (modes.Length == 0 ? "" : $" The fit has a mode between two points, at {Scatter.List(modes)}.")
            + (fit.Outliers.Length == 0 ? "" : $" Left out as outliers: {Scatter.List(fit.Outliers)}.");
    }

    private Judgement ByFits(Judgement ofFits)
    {
        var (doubt, agree) = CompareWithPoints();
        return fits.Select(pair => Contradiction(pair.Key, pair.Value)).FirstOrDefault(x => x is not null)
            ?? Fragility(ofFits)
            ?? doubt
            ?? ofFits with
            {
                Reason = $"{ofFits.Reason} This is the verdict of the fitted model, and the points agree with it."
                    + $"{string.Concat(fits.Values.Select(Evidence))} Below the band, a fitted model gives the trend.",
                HoldsForPoints = agree,
                Notes = [.. fits.Values.Where(fit => fit.Outliers.Length > 0).Select(fit => Warning.Of(
                    "outliers-ignored",
                    $"The measured response is far from its fit at {Scatter.List(fit.Outliers)}, so the closed loop "
                    + "takes the fit's value there. If that is a resonance, measure more points round it."))],
            };
    }

    private Judgement ByPoints(Judgement ofFits)
    {
        if (fits.Any(
            pair => pair.Key.UnstablePoles is null && (pair.Value.UnstablePoles.Length > 0 || LeadsItsFit(pair.Value))))
        {
            return Withheld(
                $"The fit is poor, and the points may hide an unstable pole. "
                + "State unstable_poles beside frf, or measure again with more points and less noise.");
        }

        var poles = fits.Keys.Sum(data => data.UnstablePoles ?? 0);
        var ofPoints = Nyquist.Judge(completed, poles);
        var isPlain = fits.Keys.All(time.Loop.Blocks.Contains);
        return CompareWithPoints().Doubt
            ?? (ofPoints.Verdict == StabilityVerdict.NotCertified ? Withheld($"The fit is poor. {ofPoints.Reason}")
            : ofPoints.Verdict != ofFits.Verdict && !isPlain
                ? Withheld($"The points and their fit, which is poor, disagree. Measure again with less noise.")
            : ofPoints with
            {
                Reason = Invariant($"{ofPoints.Reason} The fit is poor, so this is the verdict of the points. It ")
                    + Invariant(
                        $"takes them to have {poles} unstable pole(s), and to keep their trend outside the band."),
            });
    }

    private static Judgement? Contradiction(MeasuredResponse data, FittedResponse fit) =>
        data.UnstablePoles is { } stated && stated != fit.UnstablePoles.Length
        && fit.Covariance.UnstablePoles(Deviations) is var (fewest, most) && (stated < fewest || stated > most)
            ? Withheld(
                $"The file states {stated} unstable pole(s), but the model that explains the points has "
                + $"{fit.UnstablePoles.Length}. Correct the number, or measure lower and with more points.")
            : null;

    /// <summary>
    /// The relative change of the loop's characteristic function for one of a response. For the plant it is the
    /// complementary sensitivity.
    /// </summary>
    private Func<double, Complex, Complex> ShareOf(MeasuredResponse data)
    {
        if (data == time.Loop.Plant && fits.Count == 1 && time.Loop.Blocks.Count(block => block.HasMeasurement) == 1)
        {
            return (_, gain) => gain / (1 + gain);
        }

        // An expression of models would cancel what it can, and so lose its denominators.
        Func<double, (Complex Gain, Complex Denominator)> Parts(double factor)
        {
            var loop = time.Loop.Replacing(
                other => new MeasuredCombination(Connection.Product, other == data ? factor : 1, fits[other].Model));
            var paths = new LoopPaths(loop, isClosed: true);
            return omega => (paths.LoopGain(omega), loop.Blocks.Aggregate(Complex.One, (x, b) => x * b.Divisor(omega)));
        }

        var (plain, nudged) = (Parts(1), Parts(1 + Nudge));
        return (omega, gain) => (plain(omega), nudged(omega)) is var (before, after) && before.Gain != 0
            ? (after.Denominator / before.Denominator - 1 + (after.Gain / before.Gain - 1) * gain / (1 + gain)) / Nudge
            : 0;
    }

    /// <summary>
    /// Where the points differ from their fit by more than their noise, and by enough to matter. A sudden difference
    /// may be the flank of a mode between two points. Also whether even their noise cannot change the count.
    /// </summary>
    private (Judgement? Doubt, bool Agree) CompareWithPoints()
    {
        var agree = true;
        foreach (var (data, fit) in fits)
        {
            var (shareOf, points) = (ShareOf(data), Array.FindAll(
                fit.Points, x => x.Omega >= band.From * (1 - 1e-6) && x.Omega <= band.To * (1 + 1e-6)));
            for (var i = 0; i < points.Length; i++)
            {
                var (point, next) = (points[i], points[Math.Min(i + 1, points.Length - 1)]);
                var omega = Math.Clamp(point.Omega, band.From, band.To);

                // A change of the ratio by 1 changes the characteristic function by this part of itself.
                var reach = shareOf(omega, completed.LoopGain(omega)).Magnitude / point.Ratio.Magnitude;
                var (miss, noise) = ((point.Ratio - 1).Magnitude, Deviations * point.Noise);
                var step = (next.Ratio - point.Ratio).Magnitude - Deviations * double.Hypot(point.Noise, next.Noise);
                var peak = step * Math.Max(1, (next.Omega / point.Omega - 1) / (8 * FitCovariance.LeastDamping));
                agree &= miss * reach < 1;
                if (peak * reach >= 1 || (fit.Fit.IsPoor ? Math.Min(noise, MostNoise) : miss - noise) * reach >= 1)
                {
                    return (Withheld(peak * reach >= 1
                        ? $"Near {At(omega)} the points jump in a way that their fit does not explain, "
                            + "as round a mode between them. Measure more points there."
                        : $"Near {At(omega)} the Nyquist curve is closer to -1 than the points can tell. "
                            + "Measure there with less noise."), false);
                }
            }
        }

        return (null, agree);
    }

    /// <summary>No verdict, if a model that explains the points as well as their fit does might give another.</summary>
    private Judgement? Fragility(Judgement ofFits)
    {
        var to = Math.Min(Above * band.To, time.NyquistFrequency * (1 - 1e-6));
        var samples = AdaptiveGrid.Sample(
            omega => 1 + fitted.LoopGain(omega), band.From / Below, to, fitted.CornerFrequencies) ?? [];
        List<(double Omega, bool IsUnstable)> fragile = [];
        foreach (var (data, fit) in fits)
        {
            var shareOf = ShareOf(data);
            double Spread(double omega) => fit.Covariance.Spread(omega, shareOf(omega, fitted.LoopGain(omega)));
            var spreads = samples.ConvertAll(at => fit.Covariance.Spread(at.Omega, shareOf(at.Omega, at.Value - 1)));

            // The spread peaks at each closed-loop pole near the axis. A real pole shows at the lowest frequency.
            var peaks = Extrema.Maxima(samples.ConvertAll(at => at.Omega), spreads, Spread, least: 0.5 / Deviations);
            var staysDamped = !(data.UnstablePoles > fit.UnstablePoles.Length);
            fragile.AddRange(peaks
                .Where(omega =>
                    !(fit.Covariance.Fall(omega, shareOf(omega, fitted.LoopGain(omega)), Deviations, staysDamped) < 1))
                .Select(omega => (omega, TurnsBack(omega))));
        }

        var doubtful = fragile.Where(pole => pole.IsUnstable).Sum(pole => pole.Omega < 2 * band.From / Below ? 1 : 2);
        var isSure = ofFits.Verdict == StabilityVerdict.Unstable
            ? doubtful == 0 || ofFits.UnstablePoles > doubtful
            : fragile.Count == 0;
        var where = fragile.Count == 0 ? 0 : fragile.MaxBy(pole => pole.IsUnstable).Omega;
        var beyond = AdaptiveGrid.Coarse((band.To, Math.Min(Below * band.To, time.NyquistFrequency * (1 - 1e-6))))
            .Concat(fitted.CornerFrequencies)
                .Where(omega => omega > band.To * (1 + 1e-6) && omega < time.NyquistFrequency);
        return ofFits.Verdict == StabilityVerdict.Unstable && ofFits.UnstablePoles % 2 == 0
            && beyond.FirstOrDefault(omega => fitted.LoopGain(omega).Magnitude >= 1) is > 0 and var loud
            && Nyquist.Judge(completed, fits.Values.Sum(fit => fit.UnstablePoles.Length)).Verdict != ofFits.Verdict
                ? Withheld($"The fit brings the loop gain back to 1 near {At(loud)}, above the band. Measure higher.")
            : isSure ? null
            : where < band.From ? Withheld($"The verdict depends on what the plant does below the band. Measure lower.")
            : where > band.To
                ? Withheld($"The verdict depends on a mode near {At(where)}, above the band. Measure higher.")
            : Withheld($"A closed-loop pole near {At(where)} is within the error of the data from the axis. "
                + "Measure there with more points and less noise.");
    }

    /// <summary>Whether the characteristic function turns clockwise here, as it does beside an unstable pole.</summary>
    private bool TurnsBack(double omega)
    {
        var (before, after) = (omega * (1 - 1e-7), omega * (1 + 1e-7));
        return ((1 + fitted.LoopGain(after)) / (1 + fitted.LoopGain(before))).Phase + fitted.LoopPoles.Sum(pole =>
            ((new Complex(0, fitted.Warped(after)) - pole) / (new Complex(0, fitted.Warped(before)) - pole)).Phase) < 0;
    }
}
