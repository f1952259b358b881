using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// An endless Gaussian signal with a given spectrum. It is a sum of independent blocks that overlap by half, each made
/// from random Fourier coefficients. The squares of their windows add up to 1, so its variance never changes.
/// </summary>
internal sealed class RandomSignal
{
    private readonly double[] amplitudes;
    private readonly double[] window;
    private readonly Complex[] terms;
    private readonly Complex[] block;

    /// <summary>One block's length of the signal, and then the half block that the next ones still add to.</summary>
    private readonly double[] ready;
    private ulong state;
    private int next;

    /// <param name="density">The one-sided density over Hz.</param>
    /// <param name="grid">The frequencies between which it is smooth, from 0 to half the rate.</param>
    /// <param name="length">The samples in a block, a power of two.</param>
    /// <param name="seed">Names the signal.</param>
    public RandomSignal(Func<double, double> density, double[] grid, int length, ulong seed)
    {
        // Each line gets the power of its own bin, so that a peak between two lines is not lost.
        var (powers, spacing) = (new double[length / 2 + 1], 2 * grid[^1] / length);
        for (var (line, i, from) = (0, 1, 0.0); i < grid.Length;)
        {
            var (edge, corner) = ((line + 0.5) * spacing, grid[i]);
            var to = Math.Min(edge, corner);
            powers[line] += to - from < 0.02 * to && to == edge && from > grid[i - 1]
                ? (to - from) * density((from + to) / 2)
                : Spectrum.Integral(density, from, to);
            (line, i, from) = (edge <= corner ? line + 1 : line, corner <= edge ? i + 1 : i, to);
        }

        amplitudes = [.. powers.Select((power, line) => Math.Sqrt(2 * line % length == 0 ? power : power / 2))];
        window = [.. Enumerable.Range(0, length)
            .Select(k => double.SinPi(Math.Pow(double.SinPi((k + 0.5) / length), 2) / 2))];
        (terms, block, ready, state) = (new Complex[length], new Complex[length], new double[3 * length / 2], seed);
        Refill();

        // The first half block has no other beside it.
        next = length / 2;
    }

    public void AddTo(Span<double> values, Func<int, double>? gain = null)
    {
        for (var k = 0; k < values.Length; k++, next++)
        {
            if (next == block.Length)
            {
                Refill();
            }

            values[k] += gain is null ? ready[next] : gain(k) * ready[next];
        }
    }

    /// <summary>The real and the imaginary part of one transform are two independent blocks.</summary>
    private void Refill()
    {
        var (length, half) = (block.Length, block.Length / 2);
        for (var line = 0; line < length; line++)
        {
            terms[line] = amplitudes[Math.Min(line, length - line)] * GaussianPair();
        }

        Fft.Inverse(terms, block);
        ready.AsSpan(length).CopyTo(ready);
        ready.AsSpan(half).Clear();
        for (var k = 0; k < length; k++)
        {
            ready[k] += window[k] * block[k].Real;
            ready[k + half] += window[k] * block[k].Imaginary;
        }

        next = 0;
    }

    /// <summary>Marsaglia's polar method.</summary>
    private Complex GaussianPair()
    {
        while (true)
        {
            // SplitMix64, since System.Random does not promise the same numbers in every version.
            var bits = state += 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            bits ^= bits >> 31;
            var (x, y) = ((int)bits / 2147483648.0, (int)(bits >> 32) / 2147483648.0);
            if (x * x + y * y is > 0 and < 1 and var square)
            {
                return new Complex(x, y) * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }
}
