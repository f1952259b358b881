namespace Hosidf.Engine;

/// <summary>The mean and the standard deviation of the last so many samples, and the largest of each so far.</summary>
internal sealed class MovingWindow(int length)
{
    private readonly double[] values = new double[length];

    /// <summary>The sums are taken about a recent value, so that an offset does not swamp the deviation.</summary>
    private double pivot, sum, squares;
    private double largestSum, largestSpread;
    private int next;
    private bool isFull;

    public double LargestMean => largestSum / length;

    public double LargestDeviation => Math.Sqrt(largestSpread) / length;

    /// <summary>
    /// Takes the next samples, and notes the mean and the deviation of each full window where wanted.
    /// </summary>
    public void Add(ReadOnlySpan<double> samples, List<double>? means, List<double>? deviations)
    {
        foreach (var sample in samples)
        {
            var (entering, leaving) = (sample - pivot, values[next] - pivot);
            (sum, squares) = (sum + (entering - leaving), squares + (entering * entering - leaving * leaving));
            values[next++] = sample;
            if (next == length)
            {
                Restart(sample);
            }

            if (isFull)
            {
                var (total, spread) = (sum + length * pivot, length * squares - sum * sum);
                largestSum = Math.Abs(total) > largestSum ? Math.Abs(total) : largestSum;
                largestSpread = spread > largestSpread ? spread : largestSpread;
                means?.Add(total / length);
                deviations?.Add(Math.Sqrt(Math.Max(0, spread)) / length);
            }
        }
    }

    /// <summary>Sums afresh once a window, so that no rounding error lasts longer.</summary>
    private void Restart(double latest)
    {
        double total = 0, power = 0;
        foreach (var value in values)
        {
            (total, power) = (total + (value - latest), power + (value - latest) * (value - latest));
        }

        (pivot, sum, squares, next, isFull) = (latest, total, power, 0, true);
    }
}
