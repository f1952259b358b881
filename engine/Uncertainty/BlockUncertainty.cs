using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>The standard deviation of a block's response, as a share of it, at any frequency of its band.</summary>
/// <param name="block">The block as it was written.</param>
/// <param name="fits">The fits that complete its responses, or null where they are only interpolated.</param>
internal sealed class BlockUncertainty(
    LinearSystem block, IReadOnlyDictionary<MeasuredResponse, FittedResponse>? fits = null)
{
    /// <summary>The relative change of a response by which a block's sensitivity to it is found.</summary>
    private const double Nudge = 1e-6;

    /// <summary>
    /// Noise alone seldom puts two points this many standard deviations from their neighbours' curves.
    /// </summary>
    private const double NoiseMiss = 3;

    private static readonly ConditionalWeakTable<MeasuredResponse, Table> Tables = [];

    /// <summary>Each response in the block, and the block with that response nudged.</summary>
    private (MeasuredResponse Data, LinearSystem Nudged)[] Parts => field ??=
    [
        .. block.Leaves.OfType<MeasuredResponse>().Distinct().Select(data =>
            (data, block.Replacing(other => other == data ? LinearSystem.Multiply(1 + Nudge, data) : other))),
    ];

    public double At(double omega)
    {
        var variance = 0.0;
        foreach (var (data, nudged) in Parts)
        {
            var sensitivity = data == block ? 1 : (nudged.At(omega) / block.At(omega) - 1).Magnitude / Nudge;
            var ofFit = fits?.GetValueOrDefault(data)?.DoubtAt(omega) ?? 0;
            variance += Math.Pow(sensitivity * double.Hypot(Tables.GetValue(data, Table.Of).At(omega), ofFit), 2);
        }

        return Math.Sqrt(variance);
    }

    /// <summary>The noise at each point of a response, and the error of interpolation after it.</summary>
    private sealed record Table(double[] Omega, double[] Noise, double[] Between)
    {
        public static Table Of(MeasuredResponse data)
        {
            var scatter = new Scatter(data);
            var noise = scatter.Shares;
            double[] omega = [.. data.Frequencies.Select(frequency => frequency.RadiansPerSecond)];
            bool[] bends = [.. noise.Select((share, i) => scatter.MissAt(i) > NoiseMiss * share)];
            return new(omega, noise, [.. Enumerable.Range(0, omega.Length - 1)
                .Select(i => bends[i] && bends[i + 1] ? InterpolationError(data, omega, i) : 0)]);
        }

        /// <summary>
        /// How far the response's own curve lies from the rational function through the four nearest points. That has
        /// a zero and two poles, so it follows a resonance that falls between the points.
        /// </summary>
        private static double InterpolationError(MeasuredResponse data, double[] omega, int i)
        {
            var count = Math.Min(4, omega.Length);
            var first = Math.Clamp(i - 1, 0, omega.Length - count);
            var x = omega[first..(first + count)];

            // Thiele's continued fraction, for the inverse of the response.
            Complex[] terms = [.. data.Values.Skip(first).Take(count).Select(value => 1 / value)];
            for (var k = 1; k < count; k++)
            {
                for (var j = k; j < count; j++)
                {
                    terms[j] = (x[j] - x[k - 1]) / (terms[j] - terms[k - 1]);
                }
            }

            return Enumerable.Range(1, 3)
                .Select(quarter => double.Lerp(omega[i], omega[i + 1], quarter / 4.0)).Max(at =>
            {
                var inverse = terms[^1];
                for (var k = count - 2; k >= 0; k--)
                {
                    inverse = terms[k] + (at - x[k]) / inverse;
                }

                // A fraction that breaks down has found points which a simpler curve already passes through.
                return (1 / (inverse * data.At(at)) - 1).Magnitude is var error && double.IsFinite(error) ? error : 0;
            });
        }

        public double At(double omega)
        {
            var found = Array.BinarySearch(Omega, omega);
            var i = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Omega.Length - 2);
            var part = Math.Clamp((omega - Omega[i]) / (Omega[i + 1] - Omega[i]), 0, 1);
            return double.Hypot(double.Lerp(Noise[i], Noise[i + 1], part), 4 * part * (1 - part) * Between[i]);
        }
    }
}
