namespace Hosidf.Engine;

/// <summary>A delay counted in samples.</summary>
internal static class SampleDelay
{
    /// <summary>A delay this near to a whole number of samples is that number, written with a rounding error.</summary>
    private const double Rounding = 1e-9;

    private const int Longest = 100_000;

    public static (int Whole, double Fraction) Split(double samples)
    {
        var whole = Math.Floor(samples + Rounding);
        return whole <= Longest
            ? ((int)whole, samples - whole < Rounding ? 0 : samples - whole)
            : throw new ArgumentException(
                "A delay, with the latency, is past the limit of 100,000 samples. Both are in seconds.");
    }

    /// <summary>Puts a sample into a line that holds the newest first, and returns the one that falls out.</summary>
    public static double Shift(Span<double> line, double input)
    {
        if (line.IsEmpty)
        {
            return input;
        }

        var oldest = line[^1];
        line[..^1].CopyTo(line[1..]);
        line[0] = input;
        return oldest;
    }
}
