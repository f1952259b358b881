using static System.FormattableString;

namespace Hosidf.Formats.Results;

/// <summary>The limits on a whole sweep. It is solved in batches, so no solver sees its full size.</summary>
public static class SweepLimits
{
    public const int Frequencies = 100_000;
    public const int Harmonics = 100_000;

    /// <exception cref="ArgumentException">The sweep is past a limit, which the message names.</exception>
    public static void Require(int frequencies, int harmonics)
    {
        var problem =
            frequencies is < 1 or > Frequencies ? "A sweep has from 1 to the limit of 100,000 frequencies."
            : harmonics is < 1 or > Harmonics ? "A sweep has from 1 to the limit of 100,000 harmonics."
            : (long)frequencies * harmonics > 50_000_000
                ? Invariant($"{frequencies:N0} frequencies times {harmonics:N0} harmonics are past the limit of 5e7.")
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }
}
