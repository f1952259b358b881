using System.Numerics;
using static System.FormattableString;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// H = mean(Y) / mean(U) over the periods, on the lines of the excitation. Averaging before dividing keeps it
/// consistent with noise on both signals and in closed loop. Its variance is var(Y - H U) / (P |mean(U)|²).
/// </summary>
internal sealed class PeriodicEstimate(Experiment experiment, int period, int skip)
{
    /// <summary>The input carries pick-up and distortion too, so only its strong lines count by default.</summary>
    private const double InputThreshold = 0.1;

    /// <summary>Lines below this share of the strongest may be rounding, which repeats with the signal.</summary>
    private const double Faint = 1e-3;

    /// <summary>Between an excitation's weakest line and its rounding lies at least this factor.</summary>
    private const double Gap = 10;

    private const double LeastSignalToNoise = 5;

    /// <summary>The excited lines of a periodic signal scatter by less than this share of their power.</summary>
    private const double MostScatter = 0.05;

    /// <summary>A line with this many times the noise power of its neighbours has a tone on it.</summary>
    private const double Tone = 10;

    private const int NeighbouringLines = 8;

    /// <summary>The scatter of so few periods is often far too small by chance, so the lines around bound it.</summary>
    private const int FewPeriods = 5;

    /// <summary>Leakage above this share of a line is taken out, and less only counts as uncertainty.</summary>
    private const double Leaky = 0.005;

    private PeriodicSpectrum U => field ??= PeriodicSpectrum.Of(experiment.Input, period, skip);

    private PeriodicSpectrum Y => field ??= PeriodicSpectrum.Of(experiment.Output, period, skip);

    private PeriodicSpectrum W => field ??= experiment.Excitation is { } w ? PeriodicSpectrum.Of(w, period, skip) : U;

    private int Periods => U.Periods.Length;

    public (EstimatedPoint[] Points, List<Warning> Warnings) Of(double? threshold)
    {
        var all = Enumerable.Range(1, W.Mean.Length - 1).ToArray();
        var strongest = all.Max(line => W.Mean[line].Magnitude);
        var repeating = Repeating(all);
        double Share(int line) => W.Mean[line].Magnitude / strongest;
        var least = threshold ?? (experiment.Excitation is null ? InputThreshold : WeakestLine(all.Select(Share)));
        var lines = Array.FindAll(repeating, line => Share(line) >= least);

        double ScatterOf(int[] some) => some.Sum(W.Variance) / some.Sum(line => Power(W.Mean[line]));
        if (!(ScatterOf(lines) < MostScatter && ScatterOf(all) < 1))
        {
            var name = experiment.Excitation is null ? "input" : "excitation";
            throw new ArgumentException(
                Invariant($"The {name} is constant, or does not repeat every {period} samples. ")
                + "Check the channel and the period, or skip more of the transient.");
        }

        var points = Array.ConvertAll(lines, PointAt);
        List<Warning> warnings = [];
        if (Array.FindAll(repeating, line => Share(line) < least && Share(line) > Faint) is [var low, ..] dropped
            && experiment.Excitation is null)
        {
            warnings.Add(Warning.Of(
                "weak-lines",
                Invariant($"{dropped.Length} weaker line(s) of the input, from {At(low)} to {At(dropped[^1])}, ")
                + "are left out. Name the excitation to keep exactly its lines."));
        }

        if (lines.Where((line, i) => HasTone(line) || LooksLikeMains(lines, i)).Select(At).ToArray() is [_, ..] tones)
        {
            warnings.Add(Warning.Of(
                "pick-up",
                $"There seems to be pick-up, such as the mains, at {Scatter.List(tones)}. "
                + (experiment.Excitation is null
                    ? "Name the excitation to keep only its lines." : "Excite other lines.")));
        }

        return (points, warnings);
    }

    /// <summary>The share above the first wide gap that has only faint lines below it.</summary>
    private static double WeakestLine(IEnumerable<double> shares)
    {
        double[] falling = [.. shares.OrderDescending(), 0];
        var gap = Enumerable.Range(0, falling.Length - 1)
            .FirstOrDefault(i => falling[i + 1] < Math.Min(Faint, falling[i] / Gap));

        // A spectrum that slopes down into its rounding, as a periodic chirp's does, has no such gap.
        return falling[gap] > Faint / Gap ? falling[gap] : Gap * Faint;
    }

    /// <summary>
    /// The lines that stand above the noise, which a few periods show only together with their neighbours.
    /// </summary>
    private int[] Repeating(int[] all)
    {
        var variances = Array.ConvertAll(all, W.Variance);
        var usual = Quantiles.Running(variances, Math.Max(1, 4 * NeighbouringLines / (Periods - 1)), 0.75);
        return [.. all.Where((line, i) =>
            W.Mean[line].Magnitude > LeastSignalToNoise * Math.Sqrt(Math.Max(variances[i], usual[i]) / Periods))];
    }

    private EstimatedPoint PointAt(int line)
    {
        var gain = Y.Mean[line] / U.Mean[line];
        if (!double.IsNormal(gain.Magnitude))
        {
            throw new ArgumentException(
                $"The {(U.Mean[line] == 0 ? "input" : "output")} does not respond at {At(line)}.");
        }

        // A tone close to a line turns only slowly against it, so averaging does not remove it.
        var variance =
            Math.Max(Y.ResidualVariance(line, gain, U), Periods > FewPeriods ? 0 : NoiseAround(line, gain, 2))
            / (HasTone(line) ? 1 : Periods);

        // A transient that outlasts the record is in every period, so their scatter shows only a part of it.
        var settled = (Y.Mean[line] - Y.Leakage(line)) / (U.Mean[line] - U.Leakage(line));
        var leakage = Power(Y.Leakage(line) - settled * U.Leakage(line));
        var noise = Around(line, NeighbouringLines / 2)
            .Average(k => Power(Y.Above[k] - Y.Below[k] - settled * (U.Above[k] - U.Below[k])) / 2);
        (gain, variance) = leakage > Tone * noise && leakage > Power(Leaky * Y.Mean[line])
            ? (settled, 1.5
                * Math.Max(noise, Power(Y.Above[line] - Y.Below[line] - settled * (U.Above[line] - U.Below[line])) / 2))
            : (gain, leakage > Tone / 2 * variance ? leakage : variance);
        return new(At(line).Hertz, gain, Math.Sqrt(variance / Power(U.Mean[line])), Y.Coherence(line))
        {
            InputGain = U.Mean[line] / W.Mean[line],
        };
    }

    /// <summary>
    /// Whether the part of the output that the input does not explain changes slowly from period to period, and is far
    /// larger than on the lines around.
    /// </summary>
    private bool HasTone(int line)
    {
        var gain = Y.Mean[line] / U.Mean[line];
        var rest = Y.Periods.Zip(U.Periods, (y, u) => y[line] - gain * u[line]).ToArray();
        var jitter = rest.Zip(rest.Skip(1), (before, after) => Power(after - before)).Average() / 2;
        var variance = Y.ResidualVariance(line, gain, U);
        return Periods > 3 && variance > 2 * jitter && variance > Power(Y.Mean[line]) * Math.Pow(Faint, 4)
            && variance > Tone * NoiseAround(line, gain, NeighbouringLines);
    }

    /// <summary>The median power of what the input does not explain, on a line and so many on each side.</summary>
    private double NoiseAround(int line, Complex gain, int reach) =>
        Quantiles.Of([.. Around(line, reach).Select(other => Y.ResidualVariance(other, gain, U))], 0.5);

    private IEnumerable<int> Around(int line, int reach) =>
        Enumerable.Range(line - reach, 2 * reach + 1).Where(other => other > 0 && other < Y.Mean.Length);

    /// <summary>Whether a line of the input lies at 50 or 60 Hz, and is far weaker than the lines beside it.</summary>
    private bool LooksLikeMains(int[] lines, int i) => experiment.Excitation is null
        && Math.Abs(Math.Abs(At(lines[i]).Hertz - 55) - 5) <= Math.Min(At(1).Hertz / 2, 0.5)
        && lines.Length > 1
        && lines.Where((_, k) => Math.Abs(k - i) == 1)
            .All(line => U.Mean[line].Magnitude > 3 * U.Mean[lines[i]].Magnitude);

    private Frequency At(int line) => Frequency.FromHertz(line * experiment.Rate.Hertz / period);
}
