using System.Numerics;
using MathNet.Numerics.RootFinding;

namespace Hosidf.Engine;

/// <summary>Finds the crossovers of L_1 C4 on a grid that follows its every turn.</summary>
internal static class MarginSearch
{
    public static Margins Find(LoopModel model)
    {
        var diverges = false;
        Complex Gain(double omega)
        {
            var gain = OpenLoop.FirstHarmonicGain(model, omega);
            diverges |= !Complex.IsFinite(gain) && JumpLaw.OwnKernel(model.Loop.Reset, omega) is null;
            return gain;
        }

        List<string> warnings = model.IsMeasured ? ["Crossovers outside the measured band are unknown."] : [];
        var band = model.BandOf(omega => Gain(omega).Magnitude);
        if (model.Delay > 0 && !model.IsMeasured)
        {
            var audible =
                AdaptiveGrid.Coarse(band).Concat(model.Landmarks).Where(omega => Gain(omega).Magnitude > 0.01);
            band.To = Math.Clamp(1.1 * audible.DefaultIfEmpty().Max(), 5 / model.Delay, 1000 / model.Delay);
            warnings.Add("The delay gives phase crossovers without end; those above the band are not listed.");
        }

        var samples = band.From < band.To ? AdaptiveGrid.Sample(Gain, band.From, band.To, model.Landmarks) : null;
        if (samples is null || diverges)
        {
            warnings.Add(samples is null
                ? "The response could not be followed over the band, so no crossover is listed."
                : "The reset element diverges at some frequencies, which were not searched.");
        }

        var gainCrossovers = Zeros(samples ?? [], Gain, value => Math.Log(value.Magnitude)).Select(omega =>
            new GainCrossover(Frequency.FromRadiansPerSecond(omega), double.RadiansToDegrees((-Gain(omega)).Phase)));
        static double PastHalfTurn(Complex value) => value.Real < 0 ? (-value).Phase : double.NaN;
        var phaseCrossovers = Zeros(samples ?? [], Gain, PastHalfTurn).Select(omega =>
            new PhaseCrossover(Frequency.FromRadiansPerSecond(omega), -20 * Math.Log10(Gain(omega).Magnitude)));
        return new Margins([.. gainCrossovers], [.. phaseCrossovers], band, [.. warnings]);
    }

    /// <summary>Where a measure of the gain changes sign, also twice between two samples.</summary>
    private static IEnumerable<double> Zeros(
        List<(double Omega, Complex Value)> samples, Func<double, Complex> gain, Func<Complex, double> measure)
    {
        double At(double omega) => measure(gain(omega));

        // A measure that is zero but for rounding, like the phase of 1/s², has no sign.
        var points = samples.Select(sample => (sample.Omega, Value: measure(sample.Value)))
            .Where(point => !(Math.Abs(point.Value) < 1e-13)).ToList();
        for (var i = points.Count - 2; i > 0; i--)
        {
            var sign = points[i].Value < 0 ? -1 : 1;
            var (before, here, after) =
                (sign * points[i - 1].Value, sign * points[i].Value, sign * points[i + 1].Value);
            if (here < before && here <= after && here < before + after - 2 * here)
            {
                var omega = AdaptiveGrid.Minimise(omega => sign * At(omega), points[i - 1].Omega, points[i + 1].Omega);
                points.Insert(omega < points[i].Omega ? i : i + 1, (omega, At(omega)));
            }
        }

        foreach (var (low, high) in points.Zip(points.Skip(1)).Where(pair => pair.First.Value * pair.Second.Value < 0))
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
