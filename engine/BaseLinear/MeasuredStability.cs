using System.Globalization;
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

    /// <summary>From this loop gain on, it hardly matters how a plant begins.</summary>
    private const double HighGain = 3;

    /// <summary>A point whose noise is over this share of it has no phase to speak of.</summary>
    private const double MostNoise = 0.2;

    private readonly (double From, double To) band = completed.BandOf(_ => 1);

    public Judgement Judge()
    {
        double Gain(double omega) => completed.LoopGain(omega).Magnitude;
        if (!(band.From < band.To && (time.ReachesNyquist(band.To) || Gain(band.To) < 1)))
        {
            return Withheld(
                "The measured band ends before the loop gain has fallen below 1. Measure higher.",
                ResponseStatus.OutOfBand);
        }

        var judgement = (fits.Values.Any(fit => fit.Fit.IsPoor) ? ByPoints() : ByFits()) with
        {
            Notes = [.. fits.Values.Where(fit => fit.Outliers.Length > 0).Select(fit => Warning.Of(
                "outliers-ignored",
                $"The measured response is far from its fit at {Scatter.List(fit.Outliers)}, so the closed loop takes "
                + "the fit's value there. If that is a resonance, measure more points round it."))],
        };
        if (judgement.Refusal is null && Gain(band.From) < 1
            && Gain(band.From) > Falling * Gain(Math.Min(1.5 * band.From, band.To)))
        {
            var missing = Withheld(
                "The loop gain is below 1 and falling where the band starts: a crossover is missing. Measure lower.");
            return judgement.Verdict == StabilityVerdict.Certified ? missing with { Refusal = null } : missing;
        }

        return judgement;
    }

    private static Frequency At(double omega) =>
        Frequency.FromHertz(double.Parse(Invariant($"{omega / Math.Tau:G4}"), CultureInfo.InvariantCulture));

    /// <summary>An unstable pole that a fit lacks shows as phase that the points gain on it.</summary>
    private static bool MayBeUnstable(FittedResponse fit) => fit.UnstablePoles.Length > 0
        || (fit.Points.Where(point => point.Noise < MostNoise).ToArray() is var clear
            && clear.Zip(clear.Skip(1), (a, b) => (b.Ratio / a.Ratio).Phase).Sum() > Math.PI / 2);

    /// <summary>What the fit shows, and the points alone do not.</summary>
    private static string Evidence(FittedResponse fit)
    {
        var (poles, modes) = (fit.UnstablePoles, fit.ModesBetweenPoints.Select(At).ToArray());
        return (poles.Length == 0 ? "" : Invariant($" The fit has {poles.Length} unstable pole(s), with a real part ")
                + Invariant($"of up to +{poles.Max(pole => pole.Real):G4} rad/s."))
            + (modes.Length == 0 ? "" : $" The fit has a mode between two points, at {Scatter.List(modes)}.");
    }

    private static Judgement? Contradiction(MeasuredResponse data, FittedResponse fit) =>
        data.UnstablePoles is { } stated && stated != fit.UnstablePoles.Length
        && fit.Covariance.UnstablePoles(Deviations) is var (fewest, most) && (stated < fewest || stated > most)
            ? Withheld($"The stated number of unstable poles is {stated}, but the model that explains the points has "
                + $"{fit.UnstablePoles.Length}. Correct the number, or measure lower and with more points.")
            : null;

    /// <summary>
    /// No verdict, if the fit has more pairs of a pole and a zero below one of its first points than there are points
    /// to place them. It then passes through those points by any path that it likes.
    /// </summary>
    private static Judgement? Overfit(FittedResponse fit)
    {
        int Pairs(double omega) => Math.Min(
            fit.Model.Poles.Count(
                pole => pole.Magnitude <= omega), fit.Model.Zeros.Count(zero => zero.Magnitude <= omega));
        return fit.Points.Where((point, before) => Pairs(point.Omega) > before + 2).Select(point => Withheld(
            $"Below {At(point.Omega)} the fit has more poles and zeros than the points can tell. "
            + "Measure more points there."))
            .FirstOrDefault();
    }

    private Judgement ByFits()
    {
        var (ofFits, (doubt, agree)) = (fitted.Judge(), CompareWithPoints());
        return fits.Select(pair => Overfit(pair.Value) ?? Contradiction(pair.Key, pair.Value))
            .FirstOrDefault(x => x is not null)
            ?? Extrapolation(ofFits) ?? Fragility(ofFits) ?? doubt ?? ofFits with
            {
                Reason = $"{ofFits.Reason} This is the verdict of the fitted model, which explains the points."
                    + $"{string.Concat(fits.Values.Select(Evidence))} Below the band, a fitted model gives the trend.",
                HoldsForPoints = agree,
            };
    }

    private Judgement ByPoints()
    {
        var poles = fits.Keys.Sum(data => data.UnstablePoles ?? 0);
        var ofPoints = Nyquist.Judge(completed, poles);
        return fits.Any(pair => pair.Key.UnstablePoles is null && MayBeUnstable(pair.Value))
            ? Withheld("The fit is poor, and the points may hide an unstable pole. State unstable_poles beside frf, "
                + "or measure again with more points and less noise.")
            : CompareWithPoints().Doubt
            ?? (ofPoints.Verdict == StabilityVerdict.NotCertified ? Withheld($"The fit is poor. {ofPoints.Reason}")

            // The points do not show whether an inner loop is stable.
            : !fits.Keys.All(time.Loop.Blocks.Contains) && ofPoints.Verdict != fitted.Judge().Verdict
                ? Withheld("The points and their fit, which is poor, disagree. Measure again with less noise.")
            : ofPoints with
            {
                Reason = $"{ofPoints.Reason} The fit is poor, so this is the verdict of the points. It takes them to "
                    + $"have {poles} unstable pole(s), and to keep their trend outside the band.",
            });
    }

    /// <summary>
    /// No verdict, if the points differ from their fit by more than their noise and by enough to matter. Also whether
    /// even their noise leaves the count of the fit as it is.
    /// </summary>
    private (Judgement? Doubt, bool Agree) CompareWithPoints()
    {
        var agree = true;
        foreach (var (data, fit) in fits)
        {
            var (share, isAtStart) = (LoopShare.Of(time, fits, data), true);
            var points = fit.Points.Where(at => at.Omega > 0.999 * band.From && at.Omega < 1.001 * band.To).ToArray();
            foreach (var (point, next) in points.Zip(points.Skip(1).Concat(points.TakeLast(1))))
            {
                var omega = Math.Clamp(point.Omega, band.From, band.To);
                var gain = completed.LoopGain(omega);

                // A change of the ratio by 1 changes the characteristic function by this part of itself.
                var (reach, noise) = (share(omega, gain) / point.Ratio, Deviations * point.Noise);
                var ofFit = (1 + (1 - point.Ratio) * reach).Real;
                (agree, isAtStart) = (agree && ofFit > 0, isAtStart && gain.Magnitude > HighGain
                    && (point.Doubt > 0 || (point.Ratio - 1).Magnitude > noise));
                if (isAtStart)
                {
                    continue;
                }

                // A step of the ratio may be the flank of a mode between the points. The loop takes damping from it.
                var step = next.Ratio - point.Ratio;
                var unexplained = 1 - Deviations * double.Hypot(point.Noise, next.Noise) / step.Magnitude;
                var taken = Math.Abs((step * reach).Imaginary) * unexplained * (next.Omega / point.Omega - 1) / 4;
                if (taken >= FitCovariance.LeastDamping)
                {
                    return (Withheld($"Near {At(omega)} the points jump in a way that their fit does not explain, as "
                        + "round a mode between them. Measure more points there."), false);
                }

                if (fit.Fit.IsPoor
                    ? Math.Min(noise, MostNoise) * reach.Magnitude >= 1 : ofFit < -noise * reach.Magnitude)
                {
                    return (Withheld($"Near {At(omega)} the Nyquist curve is closer to -1 than the points can tell. "
                        + "Measure there with less noise."), false);
                }
            }
        }

        return (null, agree);
    }

    /// <summary>No verdict, if the fit is unstable only through what it does above the band.</summary>
    private Judgement? Extrapolation(Judgement ofFits) => ofFits.Verdict == StabilityVerdict.Unstable
        && AdaptiveGrid.Coarse((band.To, Below * band.To)).Concat(fitted.CornerFrequencies).FirstOrDefault(omega =>
            omega > band.To && !time.ReachesNyquist(omega) && fitted.LoopGain(omega).Magnitude >= 1) is > 0 and var loud
        && ofFits.UnstablePoles % 2 == 0
        && Nyquist.Judge(completed, fits.Values.Sum(fit => fit.UnstablePoles.Length)).Verdict != ofFits.Verdict
            ? Withheld($"The fit brings the loop gain back to 1 near {At(loud)}, above the band. Measure higher.")
            : null;

    /// <summary>No verdict, if a model that explains the points as well as their fit does might give another.</summary>
    private Judgement? Fragility(Judgement ofFits)
    {
        var (from, to) = (band.From / Below, Math.Min(Above * band.To, time.NyquistFrequency * (1 - 1e-6)));
        var samples =
            AdaptiveGrid.Sample(omega => 1 + fitted.LoopGain(omega), from, to, fitted.CornerFrequencies) ?? [];
        List<double> fragile = [];
        foreach (var (data, fit) in fits)
        {
            var (share, staysDamped) =
                (LoopShare.Of(time, fits, data), !(data.UnstablePoles > fit.UnstablePoles.Length));
            double Spread(double omega, Complex gain) =>
                share(omega, gain) is var part ? fit.Covariance.Spread(omega, 1 - part, part) : 0;

            // The spread peaks at each closed-loop pole near the axis. A real pole shows at the lowest frequency.
            var (grid, spreads) =
                (samples.ConvertAll(x => x.Omega), samples.ConvertAll(x => Spread(x.Omega, x.Value - 1)));
            fragile.AddRange(PeakSearch.Summits(spreads).TakeWhile(i => spreads[i] > 0.5 / Deviations)
                .Select(i => PeakSearch.Top(grid, i, omega => Spread(omega, fitted.LoopGain(omega))).At)
                .Where(omega =>
                    !(fit.Covariance.Fall(omega, share(omega, fitted.LoopGain(omega)), Deviations, staysDamped) < 1)));
        }

        // An unstable loop stays so, if one of its unstable poles is firm.
        var isUnstable = ofFits.Verdict == StabilityVerdict.Unstable;
        fragile.RemoveAll(omega => isUnstable && !TurnsBack(omega));
        return fragile is [] || (isUnstable && ofFits.UnstablePoles > fragile.Sum(omega => omega < 2 * from ? 1 : 2))
            ? null
            : Withheld(
                fragile[0] < band.From ? "The verdict depends on what the plant does below the band. Measure lower."
                : fragile[0] > band.To
                    ? $"The verdict depends on a mode near {At(fragile[0])}, above the band. Measure higher."
                : $"A closed-loop pole near {At(fragile[0])} is within the error of the data from the axis. Measure "
                    + "there with more points and less noise.");
    }

    /// <summary>Whether the characteristic function turns clockwise here, as it does beside an unstable pole.</summary>
    private bool TurnsBack(double omega)
    {
        var (before, after) = (omega * (1 - 1e-7), omega * (1 + 1e-7));
        Complex Factor(double at, Complex pole) => new Complex(0, fitted.Warped(at)) - pole;
        return ((1 + fitted.LoopGain(after)) / (1 + fitted.LoopGain(before))).Phase
            + fitted.LoopPoles.Sum(pole => (Factor(after, pole) / Factor(before, pole)).Phase) < 0;
    }
}
