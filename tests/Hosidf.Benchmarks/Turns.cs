using System.Diagnostics;

namespace Hosidf.Benchmarks;

/// <summary>Two pieces of work timed in turns, so that a machine whose speed wanders slows both alike.</summary>
/// <param name="First">The median seconds of the first.</param>
/// <param name="Second">The median seconds of the second.</param>
/// <param name="Ratios">The first over the second in each round, rising.</param>
internal sealed record Turns(double First, double Second, double[] Ratios)
{
    /// <summary>
    /// Quick work is repeated for so long in each turn, so that its share of garbage collection counts.
    /// </summary>
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(200);

    /// <summary>The median ratio, with its range.</summary>
    public string Ratio => $"{Text(Median(Ratios))} ({Text(Ratios[0])} to {Text(Ratios[^1])})";

    /// <summary>
    /// Takes turns, after some that warm up. Each function does its work and returns the seconds for it.
    /// </summary>
    public static Turns Take(Func<double> first, Func<double> second, int rounds = 9, int warmUp = 3)
    {
        var times =
            Enumerable.Range(0, warmUp + rounds).Select(_ => (First: first(), Second: second())).ToArray()[warmUp..];
        return new(
            Median(times.Select(time => time.First)),
            Median(times.Select(time => time.Second)),
            [.. times.Select(time => time.First / time.Second).Order()]);
    }

    /// <summary>A turn of work in this process. It first runs untimed, while the heap adapts to its size.</summary>
    public static Func<double> Of(Func<object> work) => () =>
    {
        Repeat(work);
        return Repeat(work);
    };

    public static string Milliseconds(double seconds) => $"{Text(1e3 * seconds)} ms";

    private static double Repeat(Func<object> work)
    {
        var (clock, runs) = (Stopwatch.StartNew(), 0);
        for (; clock.Elapsed < Turn; runs++)
        {
            GC.KeepAlive(work());
        }

        return clock.Elapsed.TotalSeconds / runs;
    }

    private static string Text(double value) => value < 1 ? $"{value:G2}" : value < 20 ? $"{value:F1}" : $"{value:F0}";

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);
}
