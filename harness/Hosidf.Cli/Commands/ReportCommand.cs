using System.CommandLine;
using Hosidf.Cli.Gating;
using Hosidf.Cli.Options;
using Hosidf.Reports.Publishing;

namespace Hosidf.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Flag traces = new("--traces", "DIR", "A folder of golden traces to show.");
    private readonly Option<string> tolerances = new VerifyOptions().Tolerances;

    private readonly LoopsArgument loops = new("The default is the report on the paper's loops.");

    private readonly Flag output = new("--out", "DIR", "The folder of the report. The default is reports.");

    private readonly Option<bool> check = new("--check")
    {
        Description = "Write nothing, and fail if a file is stale, missing or left over.",
    };

    public ReportCommand()
        : base("report", "Write the validation reports, as Markdown with SVG plots.") =>
        Takes([loops, output, check, traces, tolerances]);

    public override ExitCode Run(Invocation call)
    {
        var path = call.Value(output) ?? "reports";
        var folder = new ReportFolder(path);
        var report = Compute(call);
        if (!call.Value(check))
        {
            folder.Write(report.Files);
            call.Terminal.Out.WriteLine(report.Verdict);
            call.Terminal.Error.WriteLine($"Wrote {Path.Combine(path, report.Files[0].Name)} and its pages");
            return ExitCode.Done;
        }

        if (folder.Differences(report.Files) is not [_, ..] differences)
        {
            call.Terminal.Out.WriteLine($"The {report.Files.Count} files in {path} are up to date.");
            return ExitCode.Done;
        }

        call.Terminal.Out.WriteLine(string.Join('\n', differences.Select(TextTable.Printable)));
        call.Terminal.Fail("The report is out of date. Run this command without --check, and review what changes.");
        return ExitCode.Failed;
    }

    private Report Compute(Invocation call)
    {
        var studies = loops.Load(call);
        var options = new GateRequest { Tolerances = call.Value(tolerances), Progress = call.Terminal.ShowProgress }
            .Options(call.Cancellation);
        var shown = studies is null || call.IsGiven(traces) ? GoldenTraces.Load(call.Value(traces)) : null;
        return studies is null
            ? Report.OfBundled(shown!, options)
            : Report.Of([.. studies.Select(study => study.Loaded)], shown, options);
    }
}
