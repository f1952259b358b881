namespace Hosidf.Engine;

/// <summary>Runs one function over many frequencies on all cores.</summary>
internal static class ParallelSweep
{
    /// <summary>For results that keep their harmonics, which then lie together in a few arrays.</summary>
    public static T[] Responses<T>(
        IReadOnlyList<Frequency> frequencies, Func<Frequency, T> solve, CancellationToken cancellation)
        where T : Response => Map(frequencies, solve, new HarmonicStore(frequencies.Count), cancellation);

    public static T[] Map<T>(
        IReadOnlyList<Frequency> frequencies, Func<Frequency, T> solve, CancellationToken cancellation) =>
        Map(frequencies, solve, store: null, cancellation);

    private static T[] Map<T>(
        IReadOnlyList<Frequency> frequencies, Func<Frequency, T> solve, HarmonicStore? store,
        CancellationToken cancellation)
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
        HarmonicStore? Step(int index, ParallelLoopState state, HarmonicStore? before)
        {
            results[index] = solve(frequencies[index]);
            return before;
        }

        Parallel.For(
            0, results.Length, options, () => HarmonicStore.Use(store), Step, before => HarmonicStore.Use(before));
        return results;
    }
}
