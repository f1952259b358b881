namespace Hosidf.Engine;

/// <summary>The sizes past which the engine refuses with an <see cref="ArgumentException"/>.</summary>
internal static class Limits
{
    public const int States = 200;
    public const int Frequencies = 100_000;
    public const int Harmonics = 100_000;
    public const long FrequenciesTimesHarmonics = 50_000_000;
    public const int ResetsPerPeriod = 10_000;

    public static void RequireStates(long count) =>
        Require(count <= States, $"{count} states are past the limit of 200 states.");

    public static void RequireFrequencies(int count) =>
        Require(count is >= 1 and <= Frequencies, $"{count} frequencies are outside the limit of 1 to 100,000.");

    public static void RequireGiven(Frequency frequency)
    {
        if (frequency == default)
        {
            throw new ArgumentException("A frequency has no value. Make one with Frequency.FromHertz.");
        }
    }

    public static void RequireSweep(int frequencies, int harmonics)
    {
        RequireFrequencies(frequencies);
        Require(harmonics is >= 1 and <= Harmonics, $"{harmonics} harmonics are outside the limit of 1 to 100,000.");
        Require(
            (long)frequencies * harmonics <= FrequenciesTimesHarmonics,
            $"{frequencies} frequencies times {harmonics} harmonics are past the limit of 5e7.");
    }

    private static void Require(bool holds, FormattableString message)
    {
        if (!holds)
        {
            throw new ArgumentException(FormattableString.Invariant(message));
        }
    }
}
