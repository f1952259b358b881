using Hosidf.Analysis.Simulating;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Text;

/// <summary>The short summary of a trace.</summary>
internal static class TraceText
{
    public static string Of(ResultTrace trace, string what)
    {
        var subject = SweepText.Subject(trace.LoopName, trace.Sampling);
        var title = $"{subject}: {Printable(what)}\n";
        if (trace.Seconds is not [.., var end])
        {
            return title;
        }

        var signals = trace.Signals.Where(signal => signal.Key != ResultTrace.InputKey).ToList();
        var rows = signals.Exists(Simulation.IsBaseLinear) ? BesideBaseLinear(signals) : Alone(signals, trace.Seconds);
        var first = trace.ResetSeconds is [var time, ..] ? $", the first at {Number(time)} s" : "";
        return $"{title}\n{rows}\nResets in {Plain(end)} s: {Plain(trace.ResetSeconds.Count)}{first}.\n"
            + (trace.Step is var (overshoot, settled) ? StepText(overshoot, settled) : "")
            + (trace.Pade is null ? "" : $"{SweepText.PadeText(trace.Pade)}\n")
            + string.Concat(trace.Notes.Select(note => $"{Printable(note)}\n"));
    }

    private static string StepText(double? overshoot, double? settled) =>
        (overshoot is { } share ? $"y overshoots its final value by {Fixed(100 * share, 1)}%, and " : "y ")
        + (settled is { } time
            ? $"stays within 2% from {Number(time)} s on.\n"
            : "does not settle to 2% in the first half of this time.\n");

    private static TextTable Alone(List<TraceSignal> signals, IReadOnlyList<double> seconds)
    {
        var rows = new TextTable("signal", "largest sample", "at (s)", "last sample") { TextColumns = 1 };
        foreach (var signal in signals)
        {
            var (index, value) = signal.Values.Index().MaxBy(sample => Math.Abs(sample.Item));
            rows.Add(signal.Key, Number(value), Number(seconds[index]), Number(signal.Values[^1]));
        }

        return rows;
    }

    private static TextTable BesideBaseLinear(List<TraceSignal> signals)
    {
        static string Peak(TraceSignal signal) => Number(signal.Values.Max(Math.Abs));
        static string Rms(TraceSignal signal) => Number(Math.Sqrt(signal.Values.Average(value => value * value)));

        var rows = new TextTable("signal", "peak", "base-linear peak", "RMS", "base-linear RMS") { TextColumns = 1 };
        foreach (var (own, linear) in signals.Zip(signals.Where(Simulation.IsBaseLinear)))
        {
            rows.Add(own.Key, Peak(own), Peak(linear), Rms(own), Rms(linear));
        }

        return rows;
    }
}
