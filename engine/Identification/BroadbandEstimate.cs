using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>
/// The response to noise or a chirp, from the spectrum of the whole record. It is cut into bands, which are narrow
/// where the response changes quickly and wide where noise needs averaging. Each gives one point: see
/// <see cref="LocalFit"/>.
/// </summary>
internal static class BroadbandEstimate
{
    private const int LeastSamples = 1000;

    /// <summary>Beyond this length, only a power of two of samples is transformed, to save memory.</summary>
    private const int MostSamplesOfAnyCount = 1 << 23;

    private const double DefaultThreshold = 1e-3;

    /// <summary>Below this bin, a response changes too much from one bin to the next for any band.</summary>
    private const int FirstBin = 12;

    /// <summary>The widths of a band, as shares of its frequency: at most, in noise, as a rule, and at least.</summary>
    private const double Widest = 0.25, Wide = 0.08, Usual = 0.012, Narrowest = 0.001;

    /// <summary>
    /// A band that is wider than usual is halved as long as the halves have at most this uncertainty.
    /// </summary>
    private const double Precise = 0.002;

    /// <summary>
    /// Halving must gain this much in log likelihood. Its seven more parameters gain about 7 from noise.
    /// </summary>
    private const double HalvingGain = 18;

    /// <summary>A band at a multiple of the mains with this many times the noise power of others has pick-up.</summary>
    private const double PickUp = 10;

    /// <summary>Noise spreads over half of the bins, a chirp over all, and P periods over one in P.</summary>
    private const double Sparse = 0.25;

    public static (EstimatedPoint[] Points, List<Warning> Warnings) Of(
        Experiment experiment, double? threshold, CancellationToken cancellation)
    {
        var recorded = experiment.Input.Count;
        if (recorded < LeastSamples)
        {
            throw new ArgumentException(
                Invariant($"Noise or a chirp needs {LeastSamples} samples or more, and there are {recorded}."));
        }

        var count = recorded > MostSamplesOfAnyCount ? 1 << BitOperations.Log2((uint)recorded) : recorded;
        var (u, y) = (Transform(experiment.Input, count), Transform(experiment.Output, count));
        var w = experiment.Excitation is { } excitation ? Transform(excitation, count) : u;
        LocalFit[] Bands(int from, int to)
        {
            cancellation.ThrowIfCancellationRequested();
            var (whole, middle) = (LocalFit.Of(w, u, y, from, to), (from + to) / 2);
            if (to - from < Math.Max(2 * LocalFit.LeastBins, 2 * Narrowest * from))
            {
                return [whole];
            }

            LocalFit[] parts = [.. Bands(from, middle), .. Bands(middle, to)];
            var fitsBetter = whole.Cost - parts.Sum(part => part.Cost) > HalvingGain * (parts.Length - 1)
                && (!whole.IsUsable || parts.Any(part => part.IsUsable));
            var canAfford = to - from > Usual * from && whole.RelativeUncertainty < Precise / 2
                && parts.All(part => part.IsUsable && part.RelativeUncertainty < 2 * Precise);
            var isTooWide = to - from > Wide * from && parts.Count(part => part.IsUsable) > parts.Length / 2;
            return fitsBetter || canAfford || isTooWide ? parts : [whole];
        }

        var bands = Edges(u.Length).SelectMany(band => Bands(band.From, band.To)).ToArray();
        var least = (threshold ?? DefaultThreshold) * bands.Max(band => band.Level);
        var binHertz = experiment.Rate.Hertz / count;
        var usual = Quantiles.Running(Array.ConvertAll(bands, band => band.Variance), 11, 0.5);
        LocalFit[] disturbed = [.. bands.Where((band, i) =>
            band.Variance > PickUp * usual[i] && band.RelativeUncertainty > Precise && HoldsMains(band, binHertz))];
        LocalFit[] kept = [.. bands.Where(band => band.Level > least && band.IsUsable).Except(disturbed)];
        if (kept.Length < 2)
        {
            throw new ArgumentException(
                "The signals follow the excitation in no band. It must be noise or a chirp, and well above the noise.");
        }

        var repeats = kept.Sum(band => band.Level * band.Spread) < Sparse * kept.Sum(band => band.Level * band.Bins);
        double Hertz(LocalFit band) => band.Centre * binHertz;
        Frequency[] Inside(IEnumerable<LocalFit> some) => [.. some
            .Where(band => band.Centre > kept[0].Centre && band.Centre < kept[^1].Centre)
            .Select(band => Frequency.FromHertz(Hertz(band)))];
        Warning?[] warnings =
        [
            experiment.Excitation is null ? Warning.Of(
                "no-excitation",
                "The input is taken as the excitation. In closed loop that biases the response: name the excitation.")
                : null,
            repeats ? Warning.Of(
                "periodic-excitation", "The excitation seems to repeat. For a response at its lines, give its period.")
                : null,
            Inside(disturbed) is [_, ..] mains
                ? Warning.Of("pick-up", $"Left out for pick-up from the mains: {Scatter.List(mains)}.")
                : null,
            Inside(bands.Except(kept).Except(disturbed)) is [_, ..] gaps
                ? Warning.Of("weak-lines", $"There is too little signal for an estimate at {Scatter.List(gaps)}.")
                : null,
            count < recorded
                ? Warning.Of("record-cut", Invariant($"Only the first {count} of {recorded} samples are used."))
                : null,
        ];
        var points = Array.ConvertAll(kept, band =>
            new EstimatedPoint(
                Hertz(band), band.Value, band.Uncertainty, band.Coherence)
            { InputGain = band.InputGain });
        return (points, [.. warnings.OfType<Warning>()]);
    }

    /// <summary>Whether a band, or the one beside it, holds one of the first harmonics of 50 or 60 Hz.</summary>
    private static bool HoldsMains(LocalFit band, double binHertz) => Enumerable.Range(1, 20)
        .SelectMany(order => new[] { 50.0 * order, 60.0 * order })
        .Any(hertz => Math.Abs(hertz / binHertz - band.Centre) < band.Bins + 0.002 * band.Centre);

    /// <summary>The widest bands. Each can be halved three times, and the last takes what is left.</summary>
    private static IEnumerable<(int From, int To)> Edges(int bins)
    {
        for (var from = FirstBin; from < bins;)
        {
            var width = Math.Max(8 * LocalFit.LeastBins, (int)(Widest * from));
            var to = from + 1.5 * width > bins ? bins : from + width;
            yield return (from, to);
            from = to;
        }
    }

    /// <summary>The spectrum below half the rate, without the straight line that an offset and a drift draw.</summary>
    private static Complex[] Transform(IReadOnlyList<double> values, int count)
    {
        var middle = (count - 1) / 2.0;
        var mean = values.Take(count).Average(value => value - values[0]);
        var slope = values.Take(count).Select((value, i) => (value - values[0]) * (i - middle)).Sum()
            / (count * ((double)count * count - 1) / 12);
        var spectrum = new Complex[count];
        for (var i = 0; i < count; i++)
        {
            spectrum[i] = values[i] - values[0] - mean - slope * (i - middle);
        }

        Fourier.Forward(spectrum, FourierOptions.NoScaling);
        return spectrum[..((count + 1) / 2)];
    }
}
