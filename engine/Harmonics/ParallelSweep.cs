namespace Hosidf.Engine;

/// <summary>Runs one function over many frequencies on all cores.</summary>
internal static class ParallelSweep
{
    public static T[] Map<T>(
        IReadOnlyList<Frequency> frequencies, Func<Frequency, T> solve, CancellationToken cancellation)
    {
        foreach (var frequency in frequencies)
        {
            Limits.RequireGiven(frequency);
        }

        var results = new T[frequencies.Count];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, results.Length, options, index => results[index] = solve(frequencies[index]));
        return results;
    }
}
