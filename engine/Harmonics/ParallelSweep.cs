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
        HarmonicStore Step(int index, ParallelLoopState state, HarmonicStore store)
        {
            results[index] = solve(frequencies[index]);
            return store;
        }

        Parallel.For(0, results.Length, options, HarmonicStore.Open, Step, store => store.Dispose());
        return results;
    }
}
