namespace Hosidf.Engine;

/// <summary>Finds the period of an excitation that repeats, such as a multisine.</summary>
internal static class Repetition
{
    /// <summary>One period is transient, and the uncertainty needs two more.</summary>
    private const int LeastPeriods = 3;

    /// <summary>The samples that are compared with those a lag before. They are spread over the record's end.</summary>
    private const int Probes = 256;

    /// <summary>A period leaves less than this share of the signal's power in that difference.</summary>
    private const double MostMismatch = 0.01;

    /// <summary>The shortest period in samples, or null if the signal does not repeat three times.</summary>
    public static int? PeriodOf(IReadOnlyList<double> signal)
    {
        var (random, longest) = (new Random(1), signal.Count / LeastPeriods);
        int[] probes = [.. Enumerable.Range(0, Probes).Select(_ => signal.Count - 1 - random.Next(longest))];
        var mean = probes.Average(i => signal[i]);
        var limit = MostMismatch * probes.Sum(i => Math.Pow(signal[i] - mean, 2));
        var (period, least, hasDiffered) = ((int?)null, limit, false);
        for (var lag = 1; lag <= longest && least > 0; lag++)
        {
            var sum = 0.0;
            for (var k = 0; k < probes.Length && sum < limit; k++)
            {
                sum += Math.Pow(signal[probes[k]] - signal[probes[k] - lag], 2);
            }

            // A slow signal is like itself at the first lags, and at those beside its period. Multiples are no better.
            hasDiffered |= sum >= limit;
            if (hasDiffered && sum < (period is null || lag == period + 1 ? least : least / 4 - 1e-12 * limit))
            {
                (period, least) = (lag, sum);
            }
        }

        return period;
    }
}
