using Hosidf.Formats.Golden;
using Hosidf.Library.Text;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Gating;

/// <summary>The engine beside each golden trace, and with the bundled set beside the paper's measured peaks.</summary>
internal static class TraceVerdicts
{
    /// <param name="set">The traces.</param>
    /// <param name="moves">The checks of the recorded moves beside them.</param>
    /// <param name="inDetail">Whether they were chosen by name, to see each harmonic with its band.</param>
    /// <param name="cancellation">Stops the comparison.</param>
    public static GateOutcome Of(
        TraceSet set, IEnumerable<CheckResult> moves, bool inDetail, CancellationToken cancellation)
    {
        var compared = GoldenChecks.Compare(set, cancellation);
        var paper = !inDetail && set.Folder is null ? GoldenChecks.PaperChecks() : [];
        var result = new GateResult([.. compared.Select(one => one.Check), .. moves, .. paper]);
        var detail = inDetail ? string.Concat(compared.Select(Detail)) : "";
        var sines = compared is [] ? "" : $"{set.Census}\n\n{Verdicts(compared)}\n{detail}";
        return new(result, sines + GateText.Of(result));
    }

    /// <summary>The three verdicts of each trace, and once for all why any of them is missing.</summary>
    private static string Verdicts(TraceComparison[] compared)
    {
        var table = new TextTable("trace", "controller", "plant", "engine", "plant gain (%)", "phase (deg)")
        {
            TextColumns = 4,
        };
        foreach (var comparison in compared)
        {
            table.Add(
            [
                comparison.Trace.Label,
                .. comparison.Parts.Select(part => part.Word),
                comparison.Drift is { } gain ? Fixed(100 * (gain.Magnitude - 1), 2) : "",
                comparison.Drift is { } turn ? Fixed(double.RadiansToDegrees(turn.Phase), 2) : "",
            ]);
        }

        return table + string.Concat(compared.SelectMany(one => one.Notes).Distinct().Select(note => $"{note}\n"));
    }

    private static string Detail(TraceComparison comparison)
    {
        var table = new TextTable(
            "signal", "n", "recorded", "predicted", "difference", "band",
            "= scatter", "+ resets", "+ step", "+ plant")
        {
            TextColumns = 1,
        };
        foreach (var harmonic in comparison.Harmonics)
        {
            double[] sizes =
                [harmonic.Difference, harmonic.Band, harmonic.Scatter, harmonic.Resets, harmonic.Step, harmonic.Plant];
            table.Add(
            [
                harmonic.Signal,
                Plain(harmonic.Order),
                Number(harmonic.Recorded.Magnitude),
                Number(harmonic.Predicted.Magnitude),
                .. sizes.Select(size => Fixed(100 * size / harmonic.Scale, 2)),
            ]);
        }

        var heading = $"{comparison.Trace.Label}: magnitudes, then percent of the signal's first harmonic";
        var parts = string.Concat(comparison.Parts.Select(part => $"{part.Name}: {Printable(part.Text)}\n"));
        return comparison.Harmonics.Length == 0 ? "" : $"{Printable(heading)}\n{table}{parts}\n";
    }
}
