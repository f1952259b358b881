using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The trigger's first harmonic, and points on the trigger until it repeats.</summary>
/// <param name="FirstHarmonic">The phasor of the first harmonic.</param>
/// <param name="Points">
/// By rising phase ωt, from any start. Straight lines between them keep the trigger's extremes and zeros.
/// </param>
/// <param name="Periods">The periods of the input that the points cover.</param>
internal sealed record TriggerOutline(
    Complex FirstHarmonic, IReadOnlyList<(double Phase, double Value)> Points, int Periods)
{
    /// <summary>This part of the peak is rounding error.</summary>
    private const double Rounding = 1e-10;

    /// <summary>
    /// The error of the values, where it is more than rounding. A smaller wiggle is neither a dip nor a zero.
    /// </summary>
    public double Noise { get; init; }

    /// <summary>The outline of a trigger whose points cover an odd number of half periods, and then mirror.</summary>
    public static TriggerOutline Mirrored(Complex first, List<(double Phase, double Value)> points, int halfPeriods)
    {
        var count = points.Count;
        points.Capacity = 2 * count;
        for (var i = 0; i < count; i++)
        {
            points.Add((points[i].Phase + halfPeriods * Math.PI, -points[i].Value));
        }

        return new(first, points, halfPeriods);
    }

    /// <summary>
    /// How far the resets stray from the zeros of the first harmonic, and how near the trigger is to having more. Each
    /// is the worst of all half periods from one extreme of the first harmonic to the next.
    /// </summary>
    public (double Shift, double Risk) Reliability()
    {
        var peak = 0.0;
        for (var i = 0; i < Points.Count; i++)
        {
            peak = Math.Max(peak, Math.Abs(Points[i].Value));
        }

        var windows = new List<(double Offset, double Value)>?[2 * Periods];
        foreach (var (phase, value) in ZerosAndExtremes(peak))
        {
            var turns = Math.Round((phase + FirstHarmonic.Phase) / Math.PI);
            var window = (int)(turns - windows.Length * Math.Floor(turns / windows.Length));
            (windows[window] ??= []).Add((phase + FirstHarmonic.Phase - turns * Math.PI, value));
        }

        var (shift, risk) = (0.0, 0.0);
        foreach (var window in windows)
        {
            window?.Sort();
            var judged = Judge(window ?? []);
            (shift, risk) = (Math.Max(shift, judged.Shift), Math.Max(risk, judged.Risk));
        }

        return (shift, risk);
    }

    /// <summary>Judges one half period from its zeros (0), dips (positive) and crests (negative sizes).</summary>
    private static (double Shift, double Risk) Judge(List<(double Offset, double Value)> marks)
    {
        var (first, last) = (marks.FindIndex(x => x.Value == 0), marks.FindLastIndex(x => x.Value == 0));
        if (first < 0)
        {
            // The reset has left its half period altogether.
            return (1, 1);
        }

        // Where a reset turns the trigger back, it touches zero without crossing. That is a zero too.
        var zeros = marks.FindAll(x => x.Value is >= 0 and <= Rounding);
        var shift = (Math.Max(0, zeros[^1].Offset) - Math.Min(0, zeros[0].Offset)) / Math.PI;
        if (first == last)
        {
            var closest = 1.0;
            marks.ForEach(x => closest = x.Value > 0 ? Math.Min(closest, x.Value) : closest);
            return (shift, 1 - closest);
        }

        List<double> lobes = [];
        foreach (var (_, value) in marks[first..last])
        {
            lobes.AddRange(value == 0 ? [0] : []);
            lobes[^1] = Math.Max(lobes[^1], -value);
        }

        // One zero is the regular one. The lobes next to it, and every second one from there, are on the right side.
        // Of the zeros that could be it, the one that leaves the least on the wrong side counts.
        double WrongSide(int regular) => lobes
            .Where((_, i) => (i < regular ? regular - 1 - i : i - regular) % 2 == 1).DefaultIfEmpty(lobes[0]).Max();
        return (shift, 1 + Enumerable.Range(0, lobes.Count / 2 + 1).Min(pair => WrongSide(2 * pair)));
    }

    /// <summary>The zeros, and the extremes as parts of the peak: positive for a dip, negative for a crest.</summary>
    private IEnumerable<(double Phase, double Value)> ZerosAndExtremes(double peak)
    {
        var (start, noise) = (0, Math.Max(Noise, Rounding * peak));
        while (start < Points.Count - 1 && Math.Abs(Points[start].Value) < peak)
        {
            start++;
        }

        // From the peak once round. An extreme counts once the trigger has left it by more than the noise.
        var (extreme, previous, isRising) = (Points[start], Points[start], Points[start].Value < 0);
        var (side, crossing) = (Math.Sign(extreme.Value), extreme.Phase);
        yield return (extreme.Phase, -1);
        for (var i = start + 1; i <= start + Points.Count; i++)
        {
            var point = Points[i % Points.Count];
            point.Phase += i < Points.Count ? 0 : Math.Tau * Periods;
            var advance = (point.Value - extreme.Value) * (isRising ? 1 : -1);
            if (advance < -noise)
            {
                var size = Math.Abs(extreme.Value) <= noise ? Rounding : Math.Abs(extreme.Value) / peak;
                yield return (extreme.Phase, isRising == side > 0 ? -size : size);
                isRising = !isRising;
            }

            extreme = advance >= 0 || advance < -noise ? point : extreme;
            if (side * previous.Value >= 0 && side * point.Value < 0)
            {
                crossing = double.Lerp(previous.Phase, point.Phase, previous.Value / (previous.Value - point.Value));
            }

            if (side * point.Value < -noise)
            {
                yield return (crossing, 0);
                side = -side;
            }

            previous = point;
        }
    }
}
