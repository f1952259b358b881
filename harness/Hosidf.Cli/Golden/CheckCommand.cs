using System.CommandLine;
using Hosidf.Cli.Gating;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Cli.Golden;

internal sealed class CheckCommand : ToolCommand
{
    private readonly TracesOption traces = new();
    private readonly DriftOption drift = new("The default is what each trace states.");
    private readonly GateOutput output = new();

    private readonly Argument<string[]> names = new("TRACE")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Names of traces, to see each harmonic with its band. The default is every trace.",
    };

    public CheckCommand()
        : base("check", "Compare the engine with each trace, and with the paper's measured peaks.") =>
        Takes([names, traces, drift, .. output.All]);

    public override ExitCode Run(Invocation call)
    {
        var chosen = call.Value(names) ?? [];
        var set = chosen.Length == 0 ? traces.Load(call) : traces.Load(call).Only(chosen);
        set = drift.Read(call) is { } share ? set.WithDrift(share) : set;
        var show = output.Prepare(call, []);
        var compared = GoldenChecks.Compare(set, call.Cancellation);
        var paper = chosen.Length == 0 && set.Folder is null ? GoldenChecks.PaperChecks() : [];
        var result = new GateResult([.. compared.Select(one => one.Check), .. paper]);
        var detail = chosen.Length == 0 ? "" : string.Concat(compared.Select(Detail));
        return show(result, $"{set.Census}\n\n{Verdicts(compared)}\n{detail}{GateText.Of(result)}");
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
