using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>The frequencies at which a loop is of interest.</summary>
public sealed record FrequencyBand(Frequency From, Frequency To)
{
    /// <summary><paramref name="count"/> logarithmically spaced frequencies, both ends included.</summary>
    public IReadOnlyList<Frequency> Grid(int count) => Frequency.LogSpaced(From, To, count);

    internal static FrequencyBand Default(ResetLoop loop)
    {
        var (from, to) = (1.0, 1000.0);
        LinearSystem[] blocks = [loop.C1, loop.C2, loop.C3, loop.C4, loop.Cs, loop.Plant];
        foreach (var measured in blocks.OfType<MeasuredResponse>())
        {
            var (lowest, highest) = (measured.Frequencies[0].Hertz, measured.Frequencies[^1].Hertz);
            (from, to) = from < highest && to > lowest
                ? (Math.Max(from, lowest), Math.Min(to, highest))
                : (lowest, highest);
        }

        return new(Frequency.FromHertz(from), Frequency.FromHertz(to));
    }
}
