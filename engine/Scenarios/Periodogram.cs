using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Welch's estimate of a spectrum, with Hann windows that overlap by half, as the samples come.</summary>
/// <param name="length">The samples in a window, a power of two.</param>
internal sealed class Periodogram(int length)
{
    /// <summary>Lines are merged into bands that are about this share of their frequency wide.</summary>
    private const double BandWidth = 0.02;

    private readonly double[] samples = new double[length];
    private readonly double[] powers = new double[length / 2 + 1];
    private readonly Complex[] terms = new Complex[length], lines = new Complex[length];
    private int filled;

    /// <summary>Starts another run, with which no window is shared.</summary>
    public void Restart() => filled = 0;

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            samples[filled++] = value;
            if (filled == length)
            {
                Transform();
            }
        }
    }

    /// <summary>The estimate, scaled to a mean square that is known better than these windows know it.</summary>
    public ErrorSpectrum Spectrum(double rate, double meanSquare)
    {
        var scale = powers.Sum() is > 0 and var total ? meanSquare / total : 0;
        List<double> edges = [0], bands = [];
        for (var line = 0; line < powers.Length;)
        {
            var end = Math.Min(powers.Length, line + 1 + (int)(BandWidth * line));
            bands.Add(scale * powers[line..end].Sum());
            edges.Add(Math.Min(end - 0.5, length / 2) * rate / length);
            line = end;
        }

        return new([.. edges], [.. bands]);
    }

    private void Transform()
    {
        for (var k = 0; k < length; k++)
        {
            terms[k] = samples[k] * Math.Pow(double.SinPi((double)k / length), 2);
        }

        Fft.Inverse(terms, lines);
        for (var line = 0; line < powers.Length; line++)
        {
            powers[line] += (2 * line % length == 0 ? 1 : 2) * Math.Pow(lines[line].Magnitude, 2);
        }

        samples.AsSpan(length / 2).CopyTo(samples);
        filled = length / 2;
    }
}
