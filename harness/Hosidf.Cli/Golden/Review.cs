using Hosidf.Formats.Golden;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using static Hosidf.Cli.TextTable;

namespace Hosidf.Cli.Golden;

/// <summary>Shows new traces against the old ones, and stores them if asked.</summary>
internal static class Review
{
    public static void Run(Invocation call, TraceSet set, IReadOnlyList<ImportedTrace> imported, bool isAccepted)
    {
        foreach (var warning in imported.SelectMany(one => one.Warnings).Distinct())
        {
            call.Terminal.Warn(warning);
        }

        GoldenTrace[] traces = [.. imported.Select(one => one.Trace)];
        GoldenTrace[] changed = [.. traces.Where(trace => !IsStored(set, trace))];
        call.Terminal.Out.Write(Text(set, traces));
        call.Cancellation.ThrowIfCancellationRequested();
        if (isAccepted && changed.Length > 0)
        {
            TraceStore.Accept(set.Folder!, changed);
        }

        call.Terminal.Out.WriteLine(
            changed.Length == 0 ? $"Nothing to store: {set.Folder} is up to date."
            : isAccepted ? $"Stored {Plain(changed.Length)} in {set.Folder}. It has {TraceSet.Load(set.Folder!).Census}"
            : $"Nothing is stored. Add --accept to store {Plain(changed.Length)} in {set.Folder}.");
    }

    // The virtual stage makes the same recording on any day.
    private static bool IsStored(TraceSet set, GoldenTrace trace) => set.Find(trace.Name) is { } old
        && TraceFile.Write(old) == TraceFile.Write(
            trace.Rig.Name == VirtualRecording.RigName
                ? trace with { Origin = trace.Origin with { Date = old.Origin.Date } }
                : trace);

    private static string Text(TraceSet set, GoldenTrace[] traces)
    {
        var table = new TextTable("trace", "old", "new", "check", "signal", "old |H1|", "new |H1|", "change (%)")
        {
            TextColumns = 5,
        };
        var checks = Array.ConvertAll(traces, trace => GoldenChecks.Compare(set, trace).Check);
        foreach (var (trace, check) in traces.Zip(checks))
        {
            var (old, signal) = (set.Find(trace.Name), trace.Signals[0]);
            var before = old?.Signals.FirstOrDefault(other => other.Key == signal.Key)?.Harmonics[0].Value;
            var after = signal.Harmonics[0].Value;
            table.Add(
                trace.Name,
                old is null ? "none" : Origin(old),
                Origin(trace),
                GateResult.NameOf(check.Verdict).Replace('-', ' '),
                signal.Key,
                before is { } size ? Number(size.Magnitude) : "",
                Number(after.Magnitude),
                before is { } was ? Fixed(100 * (after - was).Magnitude / was.Magnitude, 2) : "");
        }

        var findings = checks.SelectMany(check => check.Findings.Take(1))
            .Select(finding => $"{Terminal.Printable(finding.Message)}\n\n");
        return $"{table}\n{string.Concat(findings)}";
    }

    private static string Origin(GoldenTrace trace) =>
        $"{GoldenTrace.NameOf(trace.Origin.Provenance)} {ListCommand.Day(trace)}";
}
