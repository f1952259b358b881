using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>
/// A periodic function of time, as panels that follow each other. They cover one period, or half of one if the
/// function alternates, f(t + span) = -f(t). It may jump where two panels meet.
/// </summary>
internal sealed class Curve(List<Panel> panels, bool alternates)
{
    /// <summary>A longer list is not worth holding on to.</summary>
    private const int LongestSpare = 512;

    /// <summary>Most curves are read once and dropped. New memory for each would cost a fifth of a sweep.</summary>
    [ThreadStatic]
    private static List<Panel>? spare;

    public ReadOnlySpan<Panel> Panels => CollectionsMarshal.AsSpan(panels);

    public double Start => Panels[0].From;

    public double Span => Panels[^1].To - Start;

    /// <summary>An empty list for the panels of a new curve.</summary>
    public static List<Panel> NewPanels()
    {
        (var list, spare) = (spare ?? [], null);
        list.Clear();
        return list;
    }

    /// <summary>Leaves the panels' memory to this thread's next curve. This one must not be read again.</summary>
    public void Release() => Release(panels);

    public static void Release(List<Panel> list) => spare = list.Capacity <= LongestSpare ? list : null;

    /// <summary>The sum of a sinusoid and of shifted, weighted curves that all alternate with it.</summary>
    public static Curve Sum(
        Sinusoid sinusoid, double start, IReadOnlyList<(Curve Curve, double Shift, double Weight)> terms)
    {
        var span = Math.PI / sinusoid.Omega;
        List<double> edges = [start, start + span];
        foreach (var (curve, shift, _) in terms)
        {
            foreach (ref readonly var panel in curve.Panels)
            {
                var edge = shift + panel.From;
                edges.Add(edge - span * Math.Floor((edge - start) / span));
            }
        }

        edges.Sort();
        var sum = NewPanels();
        foreach (var (from, to) in edges.Zip(edges.Skip(1)).Where(piece => piece.First < piece.Second))
        {
            var times = Panel.NodesOf(from, to);
            var values = default(Panel.Series);
            foreach (var (curve, shift, weight) in terms)
            {
                var middle = (from + to) / 2;
                var (time, sign) = curve.Fold(middle - shift);
                curve.PanelAt(time).AddTo(ref values, times, middle - time, sign * weight);
            }

            var piece = sinusoid.On(from, to);
            piece.Add(values);
            sum.Add(piece);
        }

        return new Curve(sum, alternates: true);
    }

    /// <summary>The value at any time; at a jump, the value after it.</summary>
    public double At(double time)
    {
        var (folded, sign) = Fold(time);
        return sign * PanelAt(folded).At(folded);
    }

    /// <summary>The panel that holds a time, or the nearest one.</summary>
    public ref readonly Panel PanelAt(double time) => ref PanelAt(Panels, time);

    /// <summary>The one of some panels that holds a time, or the nearest one.</summary>
    public static ref readonly Panel PanelAt(ReadOnlySpan<Panel> all, double time)
    {
        var (low, high) = (0, all.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = all[middle].From <= time ? (middle, high) : (low, middle - 1);
        }

        return ref all[low];
    }

    public double Mean() => alternates ? 0 : panels.Sum(panel => panel.Mean * panel.Width) / Span;

    public double Rms()
    {
        var sum = 0.0;
        foreach (ref readonly var panel in Panels)
        {
            sum += panel.MeanSquare * panel.Width;
        }

        return Math.Sqrt(sum / Span);
    }

    /// <summary>The largest absolute value, by branch and bound.</summary>
    public double Peak()
    {
        var peak = 0.0;
        foreach (ref readonly var panel in Panels)
        {
            var (first, last) = panel.Ends;
            peak = Math.Max(peak, Math.Max(Math.Abs(first), Math.Abs(last)));
        }

        foreach (ref readonly var panel in Panels)
        {
            peak = PeakInside(panel, peak, halvings: 30);
        }

        return peak;
    }

    /// <summary>The ends of all panels, and every extreme and zero, in order of time.</summary>
    public List<(double Time, double Value)> Outline()
    {
        var points = new List<(double Time, double Value)>(4 * Panels.Length);
        foreach (ref readonly var panel in Panels)
        {
            points.Add((panel.From, panel.Ends.First));
            AddOutline(panel, 1e-13 * panel.Bound, points);
        }

        return points;
    }

    private static void AddOutline(in Panel panel, double noise, List<(double Time, double Value)> points)
    {
        var (first, last) = panel.Ends;
        if (panel.IsMonotone || !(panel.Spread > noise))
        {
            points.AddRange(first * last < 0 ? [(panel.Root(), 0)] : []);
        }
        else if (panel.Derivative() is { IsMonotone: true } slope && Math.Abs(panel.Terms[0]) > panel.Spread)
        {
            var turn = slope.Ends is var (rise, fall) && rise * fall < 0 ? slope.Root() : panel.To;
            points.Add((turn, panel.At(turn)));
        }
        else
        {
            AddOutline(panel.Half(right: false), noise, points);
            AddOutline(panel.Half(right: true), noise, points);
            return;
        }

        points.Add((panel.To, last));
    }

    private static double PeakInside(in Panel panel, double peak, int halvings)
    {
        if (!(panel.Bound > peak * (1 + 1e-13)) || panel.IsMonotone)
        {
            return peak;
        }

        var slope = panel.Derivative();
        if (slope.IsMonotone || halvings == 0)
        {
            var (first, last) = slope.Ends;
            return first < 0 == last < 0 ? peak : Math.Max(peak, Math.Abs(panel.At(slope.Root())));
        }

        var left = panel.Half(right: false);
        peak = PeakInside(left, Math.Max(peak, Math.Abs(left.Ends.Last)), halvings - 1);
        return PeakInside(panel.Half(right: true), peak, halvings - 1);
    }

    private (double Time, double Sign) Fold(double time)
    {
        var turns = Math.Floor((time - Start) / Span);
        return (time - turns * Span, alternates && double.IsOddInteger(turns) ? -1 : 1);
    }
}
