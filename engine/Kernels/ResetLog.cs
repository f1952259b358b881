namespace Hosidf.Engine;

/// <summary>
/// The resets of a transient. Two runs of resets are as far apart as their largest difference in phase, in radians, or
/// in relative size.
/// </summary>
internal sealed class ResetLog(Kernel kernel)
{
    private const int Kept = 4 * Limits.ResetsPerPeriod;

    private readonly List<(int Period, Jump Jump)> resets = [];

    public int Count => resets.Count;

    public void Add(int period, Jump jump)
    {
        if (resets.Count == 2 * Kept)
        {
            resets.RemoveRange(0, Kept);
        }

        resets.Add((period, jump));
    }

    /// <summary>
    /// How far the latest resets are from those so many half periods before, with the sign turned if odd.
    /// </summary>
    public double Drift(int halfPeriods)
    {
        var span = halfPeriods * kernel.HalfPeriod;
        var count = CountIn(span);
        if (count == 0 || resets.Count <= 2 * count)
        {
            return double.PositiveInfinity;
        }

        var drift = 0.0;
        for (var i = resets.Count - 1 - count; i < resets.Count; i++)
        {
            drift = Math.Max(drift, Math.Abs(Lag(i - count, i) - span) * kernel.Omega);
            drift = Math.Max(drift, Difference(i, resets[i - count].Jump.Size, halfPeriods % 2 == 0 ? 1 : -1));
        }

        return drift;
    }

    /// <summary>The resets of the latest period or half period, as an orbit.</summary>
    public Orbit Latest(bool isSymmetric)
    {
        var first = resets.Count - CountIn(isSymmetric ? kernel.HalfPeriod : 2 * kernel.HalfPeriod);
        var jumps = resets[first..].Select((reset, i) =>
            reset.Jump with { Time = resets[first].Jump.Time + Lag(first, first + i) });
        return new Orbit(kernel.Omega, isSymmetric, [.. jumps]);
    }

    /// <summary>Whether the resets of the latest period are within a distance of an orbit's.</summary>
    public bool IsNear(Orbit orbit, double distance)
    {
        var last = resets.Count - 1;
        for (var match = 0; match < orbit.ResetsPerPeriod && last >= orbit.ResetsPerPeriod; match++)
        {
            var end = orbit.Numbered(match).Time;
            var offset = Math.IEEERemainder((resets[last].Jump.Time - end) * kernel.Omega, Math.Tau);
            var back = 0;
            for (; back <= orbit.ResetsPerPeriod; back++)
            {
                var (time, size, sign) = orbit.Numbered(match - back);
                var late = offset + (end - time - Lag(last - back, last)) * kernel.Omega;
                if (!(Math.Abs(late) < distance && Difference(last - back, size, sign) < distance))
                {
                    break;
                }
            }

            if (back > orbit.ResetsPerPeriod)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How many resets back lies the one that is nearest to a span before the last.</summary>
    private int CountIn(double span)
    {
        var last = resets.Count - 1;
        for (var count = 1; count <= last; count++)
        {
            var excess = Lag(last - count, last) - span;
            if (excess >= 0)
            {
                return excess <= span - Lag(last - count + 1, last) ? count : count - 1;
            }
        }

        return 0;
    }

    private double Lag(int from, int to) =>
        (resets[to].Period - resets[from].Period) * 2 * kernel.HalfPeriod
        + (resets[to].Jump.Time - resets[from].Jump.Time);

    private double Difference(int index, double[] size, int sign)
    {
        var difference = 0.0;
        for (var j = 0; j < size.Length; j++)
        {
            var change = Math.Abs(resets[index].Jump.Size[j] - sign * size[j]);
            difference = Math.Max(difference, change / kernel.JumpScale(j, size[j]));
        }

        return difference;
    }
}
