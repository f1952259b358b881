using System.Buffers;
using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The sums Σ terms[n] e^(2πj nk/N) for any N, by Bluestein's way: 2nk = n² + k² - (k - n)² makes them a convolution.
/// </summary>
internal sealed class ChirpTransform
{
    private readonly Complex[] chirp;
    private readonly Complex[] kernel;

    public ChirpTransform(int length)
    {
        var size = BitOperations.IsPow2(length) ? 0 : (int)BitOperations.RoundUpToPowerOf2(2 * (uint)length);
        (Length, chirp, kernel) = (length, new Complex[Math.Min(length, size)], new Complex[size]);
        var mirrored = new Complex[size];
        for (var k = 0; k < chirp.Length; k++)
        {
            chirp[k] = Complex.FromPolarCoordinates(1, Math.PI * ((long)k * k % (2 * length)) / length);
            mirrored[k] = mirrored[(size - k) % size] = Complex.Conjugate(chirp[k]) / size;
        }

        if (size > 0)
        {
            Fft.Inverse(mirrored, kernel);
        }
    }

    public int Length { get; }

    /// <summary>The N sums of up to N terms.</summary>
    public Complex[] Sums(ReadOnlySpan<Complex> terms)
    {
        var (sums, size) = (new Complex[Length], kernel.Length);
        if (size == 0)
        {
            Fft.Inverse(terms, sums);
            return sums;
        }

        var (one, other) = (ArrayPool<Complex>.Shared.Rent(size), ArrayPool<Complex>.Shared.Rent(size));
        for (var n = 0; n < terms.Length; n++)
        {
            one[n] = terms[n] * chirp[n];
        }

        Fft.Inverse(one.AsSpan(0, terms.Length), other.AsSpan(0, size));
        for (var k = 0; k < size; k++)
        {
            other[k] *= kernel[k];
        }

        // A second transform in the same direction undoes the first, but for the order of the samples.
        Fft.Inverse(other.AsSpan(0, size), one.AsSpan(0, size));
        for (var k = 0; k < sums.Length; k++)
        {
            sums[k] = chirp[k] * one[(size - k) % size];
        }

        ArrayPool<Complex>.Shared.Return(one);
        ArrayPool<Complex>.Shared.Return(other);
        return sums;
    }
}
