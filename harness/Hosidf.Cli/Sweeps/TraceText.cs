using Hosidf.Formats.Results;
using static Hosidf.Cli.TextTable;

namespace Hosidf.Cli.Sweeps;

/// <summary>The short summary of a simulated response from rest.</summary>
internal static class TraceText
{
    public static string Of(ResultTrace trace, string input)
    {
        var title = $"{Terminal.Printable(trace.LoopName)}: simulated response from rest to {input}\n";
        if (trace.Seconds is not [.., var end])
        {
            return title;
        }

        var rows = new TextTable("signal", "largest sample", "at (s)", "last sample") { TextColumns = 1 };
        foreach (var signal in trace.Signals.Where(signal => signal.Key != ResultTrace.InputKey))
        {
            var (index, value) = signal.Values.Index().MaxBy(sample => Math.Abs(sample.Item));
            rows.Add(signal.Key, Number(value), Number(trace.Seconds[index]), Number(signal.Values[^1]));
        }

        var first = trace.ResetSeconds is [var time, ..] ? $", the first at {Number(time)} s" : "";
        return $"{title}\n{rows}\nResets in {Plain(end)} s: {Plain(trace.ResetSeconds.Count)}{first}.\n"
            + (trace.Pade is null ? "" : $"{SweepText.PadeText(trace.Pade)}\n");
    }
}
