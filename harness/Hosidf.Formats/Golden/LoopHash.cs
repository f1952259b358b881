using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.Formats.Golden;

/// <summary>
/// A hash of what a loop does, not of how it is written. Stored traces hold it, so it may never change.
/// </summary>
/// <remarks>
/// A block counts by its response at fixed frequencies, so the order and grouping of its factors do not matter.
/// Each number is rounded to a relative 1e-6 on a logarithmic grid, whose edges no round decimal lies on: a difference
/// in the last bit crosses an edge about once in 1e9 numbers.
/// </remarks>
public static class LoopHash
{
    private const double StepsPerUnit = 1e6;

    /// <summary>SHA-256, in hexadecimal.</summary>
    public static string Of(ResetLoop loop)
    {
        LinearSystem[] blocks = [loop.C1, loop.C2, loop.C3, loop.C4, loop.Cs, loop.Plant];
        var lines = blocks.Select(Numbers).Append(Numbers(loop.Reset))
            .Concat(loop.Sampling is { } clock ? [[clock.Rate.Hertz, clock.LatencySeconds, (int)clock.Element]] : [])
            .Concat(loop.Sampling is { Prewarp: true } ? [[1]] : [])
            .Concat(loop.Reset is { Higs: null, DeadBand: 0, DwellSeconds: 0 } ? []
                : [[loop.Reset.Higs?.Gain ?? 0, loop.Reset.DeadBand, loop.Reset.DwellSeconds]])
            .Select(numbers => string.Join(' ', numbers.Select(Rounded)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join('\n', lines))));
    }

    // From 0.0137 Hz to 320 kHz, away from the round frequencies at which people put poles and zeros.
    private static IEnumerable<Complex> Numbers(LinearSystem block) => block is MeasuredResponse measured
        ? measured.Frequencies.Zip(measured.Values).SelectMany(point => new[] { point.First.Hertz, point.Second })
        : Enumerable.Range(0, 16).Select(k => ResponseOrZero(block, Frequency.FromHertz(0.0137 * Math.Pow(3.1, k))));

    // A block with a measured part has no response outside that part's band.
    private static Complex ResponseOrZero(LinearSystem block, Frequency frequency)
    {
        try
        {
            return block.ResponseAt(frequency);
        }
        catch (ArgumentException)
        {
            return 0;
        }
    }

    // B and C count by their products, since a gain may stand in either.
    private static IEnumerable<Complex> Numbers(ResetElement element) => element.Gamma
        .Concat(element.A.SelectMany(row => row))
        .Concat(element.C.SelectMany(c => element.B.Select(b => c * b)))
        .Append(element.D)
        .Select(value => (Complex)value);

    // The direction is taken as a cosine and a sine, since a phase wraps round at every negative number.
    private static string Rounded(Complex value) => value.Magnitude is var size && double.IsNormal(size)
        ? Invariant($"{Steps(Math.Log(size))},{Steps(value.Real / size)},{Steps(value.Imaginary / size)}")
        : "0";

    private static long Steps(double value) => (long)Math.Round(value * StepsPerUnit);
}
