using System.Numerics;
using static Hosidf.Engine.LeastSquares;

namespace Hosidf.Engine;

/// <summary>
/// The spectra of the periods of a signal, between 0 and half the rate: their mean and their scatter.
/// </summary>
/// <param name="Periods">The spectrum of each period. Line k has k cycles a period.</param>
/// <param name="Mean">The mean over the periods, by line.</param>
/// <param name="Above">
/// On the mean's scale, the bin of the whole record's spectrum just above each line. Nothing that repeats is in it, so
/// it shows the leakage of a transient.
/// </param>
/// <param name="Below">The bin just below.</param>
internal sealed record PeriodicSpectrum(Complex[][] Periods, Complex[] Mean, Complex[] Above, Complex[] Below)
{
    /// <summary>
    /// A steady drift adds the same to every period, so that their scatter cannot show it. It is read from the means of
    /// the first and the last period, and taken out.
    /// </summary>
    public static PeriodicSpectrum Of(IReadOnlyList<double> values, int period, int skip)
    {
        var (start, count) = (skip * period, values.Count / period - skip);
        var slope = Enumerable.Range(start, period).Average(i => values[i + (count - 1) * period] - values[i])
            / ((count - 1) * period);
        var periods = new Complex[count][];
        var (buffer, transform) = (new Complex[period], new ChirpTransform(period));
        var folded = new Complex[period];
        for (var index = 0; index < count; index++)
        {
            var turn = Complex.FromPolarCoordinates(1.0 / count, Math.Tau * index / count);

            // Without the offset, whose rounding would otherwise reach every line.
            for (var i = 0; i < period; i++)
            {
                buffer[i] = values[start + index * period + i] - values[start] - slope * (index * period + i);
                folded[i] += buffer[i] * turn;
            }

            periods[index] = Array.ConvertAll(transform.Sums(buffer)[..((period + 1) / 2)], Complex.Conjugate);
        }

        var beside = transform.Sums(
            [.. folded.Select((sum, i) => sum * Complex.FromPolarCoordinates(1, Math.Tau * i / period / count))]);
        return new(
            periods,
            [.. periods[0].Select((_, line) =>
                periods.Aggregate(Complex.Zero, (sum, spectrum) => sum + spectrum[line]) / count)],
            [.. periods[0].Select((_, line) => Complex.Conjugate(beside[line]))],
            [.. periods[0].Select((_, line) => beside[(period - line) % period])]);
    }

    /// <summary>The leakage in the mean at a line.</summary>
    public Complex Leakage(int line) => (Above[line] + Below[line]) / 2;

    /// <summary>The sample variance of one period at a line.</summary>
    public double Variance(int line) =>
        Periods.Sum(spectrum => Power(spectrum[line] - Mean[line])) / (Periods.Length - 1);

    /// <summary>The share of a line's power that repeats.</summary>
    public double Coherence(int line) =>
        Math.Min(1, Power(Mean[line]) / Periods.Average(spectrum => Power(spectrum[line])));

    /// <summary>The sample variance at a line of this signal less <paramref name="gain"/> times another.</summary>
    public double ResidualVariance(int line, Complex gain, PeriodicSpectrum input) => Periods
        .Zip(input.Periods, (y, u) => Power(y[line] - Mean[line] - gain * (u[line] - input.Mean[line])))
        .Sum() / (Periods.Length - 1);
}
