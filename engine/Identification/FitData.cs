using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The points of a fit, scaled so that the frequencies and the values lie around 1.</summary>
/// <param name="Omega">The angular frequencies over <paramref name="Centre"/>, rising.</param>
/// <param name="Values">The response over <paramref name="Size"/>.</param>
/// <param name="Noise">The standard deviations of the values.</param>
/// <param name="Centre">The geometric centre of the band, in rad/s.</param>
/// <param name="Size">The geometric mean of the response's magnitude.</param>
internal sealed record FitData(double[] Omega, Complex[] Values, double[] Noise, double Centre, double Size)
{
    /// <summary>How a model's values were measured, if not directly.</summary>
    public Func<PoleZeroModel, Complex[]>? Observed { get; init; }

    public int Count => Omega.Length;

    public double Bottom => Omega[0];

    public double Top => Omega[^1];

    /// <summary>A delay of exactly zero is not refined, so a start has a little more.</summary>
    public double FreeDelay(double delay) => Math.Max(delay, 1e-6 / Top);

    /// <summary>
    /// The least damping that a pole of this size may have. The data say little about the damping of a mode above the
    /// band, and with none, a loop around the model would never settle.
    /// </summary>
    public double LeastDamping(double size) => Math.Clamp(0.1 * (size / Top - 1), 0, 0.01);

    /// <summary>The pole, or one of its size with the <see cref="LeastDamping"/> if it has less.</summary>
    public Complex Damped(Complex pole) =>
        LeastDamping(pole.Magnitude) is > 0 and var least && -pole.Real < least * pole.Magnitude && pole.Imaginary > 0
            ? Complex.FromPolarCoordinates(pole.Magnitude, Math.Acos(-least))
            : pole;

    public static FitData Of(MeasuredResponse response, double[] noise)
    {
        var centre = Math.Sqrt(response.Frequencies[0].RadiansPerSecond)
            * Math.Sqrt(response.Frequencies[^1].RadiansPerSecond);
        var size = Math.Exp(response.Values.Average(value => Math.Log(value.Magnitude)));
        return new(
            [.. response.Frequencies.Select(frequency => frequency.RadiansPerSecond / centre)],
            [.. response.Values.Select(value => value / size)],
            Array.ConvertAll(noise, deviation => deviation / size),
            centre,
            size);
    }

    /// <summary>
    /// At most <paramref name="count"/> of the points: a third spread evenly over the list, a third over log frequency,
    /// and a third over the length of the curve, which keeps every resonance.
    /// </summary>
    public FitData Thinned(int count)
    {
        if (Count <= count)
        {
            return this;
        }

        // The curve is measured over several points, so that its movement shows above the noise.
        var reach = Count / count;
        double[] moves = [.. Omega.Select((_, i) =>
        {
            var (a, b) = (Math.Max(0, i - reach), Math.Min(Count - 1, i + reach));
            var move = (Values[b] - Values[a]).Magnitude - 2 * (Noise[a] + Noise[b]);
            return Math.Max(1e-12, move / (Values[a].Magnitude + Values[b].Magnitude));
        })];
        var (length, width) = (moves.Sum(), Math.Log(Top / Bottom));
        List<int> kept = [0];
        var due = 0.0;
        for (var i = 1; i < Count; i++)
        {
            due += (count - 2) / 3.0 * (1.0 / Count + Math.Log(Omega[i] / Omega[i - 1]) / width + moves[i] / length);
            if (due >= 1 || i == Count - 1)
            {
                kept.Add(i);
                due %= 1;
            }
        }

        return Only(kept);
    }

    public FitData Without(int[] points) => Only([.. Enumerable.Range(0, Count).Except(points)]);

    private FitData Only(List<int> kept) => this with
    {
        Omega = [.. kept.Select(i => Omega[i])],
        Values = [.. kept.Select(i => Values[i])],
        Noise = [.. kept.Select(i => Noise[i])],
    };
}
