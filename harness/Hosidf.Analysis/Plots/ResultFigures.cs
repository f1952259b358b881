using Hosidf.Analysis.Simulating;
using Hosidf.Engine;
using Hosidf.Plots;

namespace Hosidf.Analysis.Plots;

/// <summary>The plots of a sweep and of a trace.</summary>
internal static class ResultFigures
{
    /// <summary>Of a steady state that takes longer to repeat, a plot shows so many periods.</summary>
    private const double PeriodsInView = 4;

    private static readonly int[] Orders = [1, 3, 5];

    /// <summary>
    /// Bode plots of the first three odd harmonics of each signal, below the peak of e in closed loop.
    /// </summary>
    public static Figure Of(ResultTable table)
    {
        // Only what is drawn is kept, so that a long sweep still takes little memory.
        table = table.WithOrders(Orders).Solved();
        ResultPoint[] points = [.. table.Points.OrderBy(point => point.Frequency.Hertz)];
        var subject = Subject(table.LoopName, table.Sampling);
        var title = table.Input is { } input
            ? $"{subject}: closed loop, input {ResultNames.Of(input)}, {table.Method}"
            : $"{subject}: open loop{(table.IsSimulated ? ", simulated" : "")}";
        Chart[] charts =
        [
            .. table.Input is null ? [] : Overview(table, points),
            .. table.Signals.Select((name, signal) => Bode(points, signal, name.Symbol)),
        ];
        return new(title, 2, charts) { Notes = table.Notes };
    }

    /// <summary>Each signal over time.</summary>
    public static Figure Of(ResultTrace trace)
    {
        Chart Of(TraceSignal signal)
        {
            var window = AroundPeak(trace, signal.Values);
            PlotLine Line(string label, Pen pen, TraceSignal drawn) => PlotLines.OverTime(
                label,
                pen,
                trace.Seconds.Zip(drawn.Values).Where(one => !(one.First < window?[0] || one.First > window?[1])),
                isHeld: trace.Sampling is not null);
            var linear = trace.Signals.Where(other => other.Key == signal.Key + Simulation.BaseLinearSuffix)
                .Select(other => Line(PlotLine.BaseLinear, LineRole.Base, other));
            return new(
                window is null ? "" : $"Around its peak, of {Digits.Short(trace.Seconds[^1])} s until it repeats",
                Axis.Milliseconds,
                new(signal.Key),
                [.. linear, Line(trace.Method, LineRole.Own, signal)]);
        }

        Chart[] charts = [.. trace.Signals.Where(signal => !Simulation.IsBaseLinear(signal)).Select(Of)];
        var ending = trace.Status == ResultNames.Ok ? "" : $", stopped early ({trace.Status})";
        var title = $"{Subject(trace.LoopName, trace.Sampling)}: {trace.Method}{ending}";
        return new(title, charts.Length >= 4 ? 2 : 1, charts) { Notes = trace.Notes };
    }

    /// <summary>The first and the last second to show of a long common period, or null to show all.</summary>
    public static double[]? AroundPeak(ResultTrace trace, IReadOnlyList<double> values)
    {
        if (trace is not { Sampling: not null, Period: { } period }
            || trace.Seconds[^1] < (PeriodsInView + 1) * period)
        {
            return null;
        }

        var peak = trace.Seconds[values.Index().MaxBy(one => Math.Abs(one.Item)).Index];
        var span = PeriodsInView * period;
        var from = Math.Clamp(peak - span / 2, 0, trace.Seconds[^1] - span);
        return [from, from + span];
    }

    /// <summary>The start of a title: the loop's name, and its clock if it has one.</summary>
    public static string Subject(string loopName, Sampling? sampling) => sampling is null
        ? loopName
        : FormattableString.Invariant($"{loopName}, sampled at {sampling.Rate.Hertz:0.######} Hz");

    /// <summary>The magnitude and the phase of one signal's harmonics.</summary>
    public static Chart Bode(IReadOnlyList<ResultPoint> points, int signal, string symbol)
    {
        PlotLine[] lines =
        [
            .. Orders.Select((order, i) =>
                PlotLines.Harmonic($"n = {Digits.Whole(order)}", Pen.Number(i), points, signal, order, symbol == "L")),
        ];
        Axis[] panes = [Axis.Decibels($"|{symbol}_n|"), Axis.Degrees($"arg {symbol}_n")];
        return new(Axis.Hertz, panes, [.. lines, .. PlotLines.Band(lines[0], points, signal, 1)]);
    }

    /// <summary>The peak of e beside its first harmonic, and how nonlinear the loop is.</summary>
    private static Chart[] Overview(ResultTable table, IReadOnlyList<ResultPoint> points)
    {
        var peaks =
            PlotLines.PeakDecibels(table.Input == LoopInput.Reference ? "pseudo-sensitivity" : "peak of e", points, 0);
        var first = PlotLines.Harmonic("n = 1", Pen.Number(0), points, 0, 1);
        var title = table.Peak is { } peak
            ? $"Peak {Digits.Short(peak.Value)} at {Digits.Hertz(peak.Frequency)}"
                + (peak.BaseLinear is { } linear ? $"; without resets {Digits.Short(linear.Value)}" : "")
            : "";
        PlotLine Ratio(string name, int pen, Func<ResultPoint, double?> value) => new(
            name, Pen.Number(pen), points.Hertz(), points.Select(point => Math.Round(value(point) ?? double.NaN, 4)));
        return
        [
            new(title, Axis.Hertz, Axis.Decibels($"Peak of e, and |{table.Signals[0].Symbol}_1|"),
                [first, peaks, .. PlotLines.Band(peaks, points, 0, 0)]),
            new("Extra resets begin at a risk of 1", Axis.Hertz, new("Ratio"),
                [Ratio("sigma2", 3, point => point.Sigma2), Ratio("reset risk", 4, point => point.ResetRisk)]),
        ];
    }
}
