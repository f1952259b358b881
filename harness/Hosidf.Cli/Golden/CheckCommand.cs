using System.CommandLine;
using Hosidf.Cli.Gating;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using static Hosidf.Cli.TextTable;

namespace Hosidf.Cli.Golden;

internal sealed class CheckCommand : ToolCommand
{
    private readonly TracesOption traces = new();
    private readonly GateOutput output = new();

    private readonly Argument<string[]> names = new("TRACE")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Names of traces, to see each harmonic with its band. The default is every trace.",
    };

    public CheckCommand()
        : base("check", "Compare the engine with each trace, and with the paper's measured peaks.") =>
        Takes([names, traces, .. output.All]);

    public override ExitCode Run(Invocation call)
    {
        var chosen = call.Value(names) ?? [];
        var set = chosen.Length == 0 ? traces.Load(call) : traces.Load(call).Only(chosen);
        var show = output.Prepare(call, []);
        var compared = GoldenChecks.Compare(set, call.Cancellation);
        var paper = chosen.Length == 0 && set.Folder is null ? GoldenChecks.PaperChecks() : [];
        var result = new GateResult([.. compared.Select(one => one.Check), .. paper]);
        var detail = chosen.Length == 0 ? "" : string.Concat(compared.Select(Detail));
        return show(result, $"{set.Census}\n\n{detail}{GateText.Of(result)}");
    }

    private static string Detail(TraceComparison comparison)
    {
        var table = new TextTable(
            "signal", "n", "recorded", "predicted", "difference", "band",
            "= scatter", "+ reset", "+ jump", "+ rate", "+ step")
        {
            TextColumns = 1,
        };
        foreach (var harmonic in comparison.Harmonics)
        {
            var allowance = harmonic.Allowance;
            double[] sizes =
            [
                harmonic.Difference, harmonic.Band, harmonic.Uncertainty,
                allowance.ResetTiming, allowance.JumpRamp, allowance.Discretisation, allowance.Quantisation,
            ];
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
        return comparison.Harmonics.Length == 0 ? "" : $"{Terminal.Printable(heading)}\n{table}\n";
    }
}
