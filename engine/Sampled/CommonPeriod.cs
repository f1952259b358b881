using System.Numerics;
using MathNet.Numerics;

namespace Hosidf.Engine;

/// <summary>How the input lies on the samples: so many of its periods last a whole number of them.</summary>
/// <param name="Periods">M, the periods of the input in the common period.</param>
/// <param name="Samples">N, the samples in the common period.</param>
/// <param name="IsExact">
/// Whether M/N is the input's frequency over the rate. If not, it is a near fraction for a frequency that is not
/// commensurate with the rate. Its N samples meet N evenly spread phases of the input, so a mean over them is the
/// long-run mean.
/// </param>
internal readonly record struct CommonPeriod(long Periods, long Samples, bool IsExact)
{
    /// <summary>
    /// A frequency this near to a ratio, relative to its size, is that ratio written to twelve digits.
    /// </summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// Just off a simple fraction of the rate, the input lingers at each phase of the samples. A loop that is unstable
    /// at some of them then bursts, which a period with more slip than this would hurry past.
    /// </summary>
    private const double MostSlip = 0.01;

    /// <summary>The input's phase at sample 0.</summary>
    public double Start { get; init; }

    /// <summary>θ = ωT, the input's phase from one sample to the next.</summary>
    public double Angle => Math.Tau * Periods / Samples;

    public double SamplesPerPeriod => (double)Samples / Periods;

    /// <summary>
    /// The exact common period, or else a near one that passes through the phases as slowly as the input.
    /// </summary>
    /// <param name="ratio">The input's frequency over the rate.</param>
    /// <param name="longest">The most samples of an exact one.</param>
    /// <param name="fewest">The fewest samples of a near one.</param>
    /// <param name="most">The samples past which a near one is not made longer.</param>
    public static CommonPeriod Of(double ratio, long longest, long fewest, long most)
    {
        var period = Exact(ratio, longest) ?? Near(ratio, fewest);
        while (period.Slip(ratio) > MostSlip && period.Samples < most)
        {
            period = Near(ratio, fewest *= 2);
        }

        return period;
    }

    /// <summary>
    /// That of a frequency whose common period is no longer than this, or two of its own periods.
    /// </summary>
    /// <param name="ratio">The input's frequency over the rate.</param>
    /// <param name="longest">The most samples.</param>
    public static CommonPeriod? Exact(double ratio, long longest)
    {
        // The convergents of the continued fraction are the only fractions that can be this near.
        var (limit, rest) = (Math.Max(longest, 2 / ratio), 1 / ratio);
        (double Periods, double Samples) older = (1, 0), newer = (0, 1);
        while (true)
        {
            var whole = Math.Floor(rest);
            (older, newer) = (newer, (whole * newer.Periods + older.Periods, whole * newer.Samples + older.Samples));
            if (!(newer.Samples <= limit))
            {
                return null;
            }

            if (Math.Abs(newer.Periods / newer.Samples - ratio) <= Rounding * ratio)
            {
                return new((long)newer.Periods, (long)newer.Samples, IsExact: true);
            }

            rest = 1 / (rest - whole);
        }
    }

    /// <summary>
    /// The nearest fraction with this many samples or up to half as many more. An odd M and an even N let each half of
    /// the common period mirror the other, so that it adds no asymmetry of its own.
    /// </summary>
    public static CommonPeriod Near(double ratio, long shortest)
    {
        var (best, least, fewest) = (default(CommonPeriod), double.PositiveInfinity, (long)(shortest * ratio) | 1);
        for (var periods = fewest; periods <= 1.5 * fewest; periods += 2)
        {
            // Of two neighbouring even numbers, the nearer may share a factor with M.
            var below = Math.Max(2 * (long)(periods / ratio / 2), 2 * periods + 2);
            for (var samples = below; samples <= below + 2; samples += 2)
            {
                var miss = Math.Abs(periods / (ratio * samples) - 1);
                if (miss < least && Euclid.GreatestCommonDivisor(periods, samples) == 1)
                {
                    (best, least) = (new(periods, samples, IsExact: false), miss);
                }
            }
        }

        return best;
    }

    /// <summary>The periods by which the input has left this fraction at its end.</summary>
    public double Slip(double ratio) => Math.Abs(Periods - ratio * Samples);

    /// <summary>The input's phase at a sample over π, less whole turns, with no error that grows with k.</summary>
    public double HalfTurns(long sample) => 2.0 * (sample % Samples * Periods % Samples) / Samples + Start / Math.PI;

    /// <summary>Fills in the sinusoid with this phasor from the sample <paramref name="first"/> on.</summary>
    public void Fill(Span<double> values, Complex phasor, long first)
    {
        // A rotation by products drifts by a rounding error a step, so it starts afresh after each stretch.
        const int stretch = 256;
        var turn = Complex.FromPolarCoordinates(1, Angle);
        for (var start = 0; start < values.Length; start += stretch)
        {
            var (sin, cos) = double.SinCosPi(HalfTurns(first + start));
            var value = phasor * new Complex(cos, sin);
            foreach (ref var entry in values[start..Math.Min(start + stretch, values.Length)])
            {
                (entry, value) = (value.Imaginary, value * turn);
            }
        }
    }
}
