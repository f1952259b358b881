using System.Numerics;
using MathNet.Numerics.RootFinding;

namespace Hosidf.Engine;

/// <summary>Finds the crossovers of L_1 C4 on a grid that follows its every turn.</summary>
internal static class MarginSearch
{
    /// <summary>With a delay, the band ends where the loop gain has fallen to this.</summary>
    private const double Negligible = 0.01;

    /// <summary>A grid may rank the closest approaches to -1 wrongly, so this many are refined.</summary>
    private const int RefinedApproaches = 4;

    public static Margins Find(IOpenLoopSolver open, CancellationToken cancellation)
    {
        var (model, diverges) = (open.Time, false);
        Complex Gain(double omega)
        {
            cancellation.ThrowIfCancellationRequested();
            var gain = open.FirstHarmonicGain(omega);
            diverges |= !Complex.IsFinite(gain) && open.Diverges(omega);
            return gain;
        }

        List<Warning> warnings = model.IsMeasured
            ? [Warning.Of("crossovers-outside-band", "Crossovers outside the measured band are unknown.")]
            : [];
        var band = Band(model, omega => Gain(omega).Magnitude, warnings);

        // The search for the band also probes where a sampled loop has no value.
        diverges = false;
        var samples = band.From < band.To ? Follow(model, Gain, band) : null;
        if (samples is null || diverges)
        {
            warnings.Add(Warning.Of("crossovers-not-searched", samples is null
                ? "The response could not be followed over the band, so no crossover is listed."
                : "The reset element diverges at some frequencies, which were not searched."));
        }

        samples ??= [];
        GainCrossover[] gainCrossovers =
        [
            .. Zeros(model, samples, Gain, value => Math.Log(value.Magnitude)).Select(omega => new GainCrossover(
                Frequency.FromRadiansPerSecond(omega), double.RadiansToDegrees((-Gain(omega)).Phase))),
        ];

        // The sine of the phase is zero on the positive axis too, but unlike the phase it has no jump.
        static PhaseCrossover CrossoverAt(Frequency at, Complex gain) => new(at, -20 * Math.Log10(gain.Magnitude));
        var phaseCrossovers = Zeros(model, samples, Gain, value => value.Imaginary / value.Magnitude, leftOnly: true)
            .Concat(AtTop(model, samples)).Select(omega => (Omega: omega, Gain: Gain(omega)))
            .Where(at => at.Gain.Real < 0)
            .Select(at => CrossoverAt(Frequency.FromRadiansPerSecond(at.Omega), at.Gain));
        if (!model.IsMeasured && samples is [var first, var second, ..] && RestsOnAxis(first, second))
        {
            phaseCrossovers = phaseCrossovers.Prepend(CrossoverAt(default, first.Value));
        }

        var closest = Closest(samples, omega => (1 + Gain(omega)).Magnitude);
        return new Margins(gainCrossovers, [.. phaseCrossovers], band, [.. warnings])
        {
            ModulusMargin = closest is { } at ? (1 + Gain(at)).Magnitude : null,
            ModulusFrequency = closest is { } omega ? Frequency.FromRadiansPerSecond(omega) : null,
            DelayMarginSeconds = DelayMargin(model, gainCrossovers, cancellation),
        };
    }

    private static (double From, double To) Band(TimeBase model, Func<double, double> gain, List<Warning> warnings)
    {
        var band = model.BandOf(gain);
        if (model.Delay > 0 && double.IsInfinity(model.Band.To))
        {
            var notable =
                AdaptiveGrid.Coarse(band).Concat(model.CornerFrequencies).Where(omega => gain(omega) > Negligible);
            band.To = Math.Clamp(1.1 * notable.DefaultIfEmpty().Max(), 5 / model.Delay, 1000 / model.Delay);
            warnings.Add(Warning.Of(
                "endless-phase-crossovers",
                "The delay gives phase crossovers without end; those above the band are not listed."));
        }

        return band;
    }

    /// <summary>
    /// A measured response turns one way between two of its points. So only its approach to -1 needs more samples, and
    /// its noise floor, where it turns fastest, needs none.
    /// </summary>
    private static List<(double Omega, Complex Value)>? Follow(
        TimeBase model, Func<double, Complex> gain, (double From, double To) band)
    {
        var offset = model.IsMeasured ? 1 : 0;
        return AdaptiveGrid.Sample(omega => gain(omega) + offset, band.From, band.To, model.CornerFrequencies)
            ?.ConvertAll(sample => (sample.Omega, sample.Value - offset));
    }

    /// <summary>
    /// A curve meets its mirror image on the real axis, which is a crossover too: at half the rate, or at infinite
    /// frequency if the gain does not roll off.
    /// </summary>
    private static double[] AtTop(TimeBase model, List<(double Omega, Complex Value)> samples) =>
        samples is [.., var before, var last] && (model.ReachesNyquist(last.Omega)
            ? Math.Abs(last.Value.Imaginary) < Negligible * last.Value.Magnitude && last.Value.Magnitude > Negligible
            : !model.IsMeasured && model.Delay == 0 && RestsOnAxis(last, before))
            ? [last.Omega]
            : [];

    /// <summary>Whether a curve has come to rest on the negative real axis at an end of its band.</summary>
    private static bool RestsOnAxis((double Omega, Complex Value) end, (double Omega, Complex Value) beside) =>
        Math.Abs(end.Value.Imaginary) < -Negligible * end.Value.Real
        && Math.Abs(Math.Log((end.Value / beside.Value).Magnitude) / Math.Log(end.Omega / beside.Omega)) < Negligible;

    private static double? Closest(List<(double Omega, Complex Value)> samples, Func<double, double> distance) =>
        PeakSearch.Tops(
                samples.ConvertAll(sample => sample.Omega),
                samples.ConvertAll(sample => -(1 + sample.Value).Magnitude),
                omega => -distance(omega),
                RefinedApproaches)
            .OrderByDescending(top => top.Value).Select(top => (double?)top.At).FirstOrDefault();

    private static double? DelayMargin(TimeBase model, GainCrossover[] crossovers, CancellationToken cancellation)
    {
        static double Seconds(GainCrossover at, double degrees) => degrees / 360 / at.Frequency.Hertz;
        return crossovers.MinBy(at => Math.Abs(at.PhaseMarginDegrees)) is { PhaseMarginDegrees: < 0 } nearest
            && CompiledLoop.Create(model.Loop, cancellation).BaseLinear.Verdict == StabilityVerdict.Unstable
            ? Seconds(nearest, nearest.PhaseMarginDegrees)
            : crossovers.Min(at => (double?)Seconds(at, (at.PhaseMarginDegrees + 360) % 360));
    }

    /// <summary>
    /// Where a measure of the gain changes sign, also twice between two samples. With <paramref name="leftOnly"/>, it
    /// leaves out the stretches that lie in the right half plane.
    /// </summary>
    private static IEnumerable<double> Zeros(
        TimeBase model,
        List<(double Omega, Complex Value)> samples,
        Func<double, Complex> gain,
        Func<Complex, double> measure,
        bool leftOnly = false)
    {
        double At(double omega) => measure(gain(omega));

        // A measure that is zero but for rounding, like the phase of 1/s², has no sign.
        var points = samples.Select(sample => (sample.Omega, Value: measure(sample.Value), Gain: sample.Value))
            .Where(point => !(Math.Abs(point.Value) < 1e-13)).ToList();
        for (var i = points.Count - 2; i > 0; i--)
        {
            var sign = points[i].Value < 0 ? -1 : 1;
            var (before, here, after) =
                (sign * points[i - 1].Value, sign * points[i].Value, sign * points[i + 1].Value);

            // Where a measured response is faint, its noise turns at its own points, which are samples already.
            if (here < before && here <= after && here < before + after - 2 * here
                && !(model.IsMeasured && points[i].Gain.Magnitude < 10 * Negligible))
            {
                var omega = PeakSearch.Top(
                    [points[i - 1].Omega, points[i].Omega, points[i + 1].Omega], 1, omega => -sign * At(omega)).At;
                points.Insert(omega < points[i].Omega ? i : i + 1, (omega, At(omega), points[i].Gain));
            }
        }

        foreach (var (low, high) in points.Zip(points.Skip(1)).Where(pair => pair.First.Value * pair.Second.Value < 0
            && !(leftOnly && pair.First.Gain.Real > 0 && pair.Second.Gain.Real > 0)))
        {
            // The search runs on ω over its lower end, as the tolerance is absolute. A jump at a pole is no zero.
            if (Brent.TryFindRoot(x => At(x * low.Omega), 1, high.Omega / low.Omega, 1e-12, 200, out var root)
                && Math.Abs(At(root * low.Omega)) < 1e-6)
            {
                yield return root * low.Omega;
            }
        }
    }
}
