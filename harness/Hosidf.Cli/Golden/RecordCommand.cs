using System.CommandLine;
using Hosidf.Cli.Options;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Verification.Golden;

namespace Hosidf.Cli.Golden;

internal sealed class RecordCommand : ToolCommand
{
    private readonly MeasurementArgument file = new() { Arity = ArgumentArity.ZeroOrOne };
    private readonly RequestFlags request;
    private readonly StatementFlags statement = new();
    private readonly Flag traces =
        new("--traces", "DIR", "The folder of traces. With --plan the default is 'traces' beside the plan.");
    private readonly Option<bool> accept = new("--accept") { Description = "Replace a trace, or store a plan's." };
    private readonly Flag plan = new("--plan", "PLAN", "Record the set that this file describes, in place of FILE.");
    private readonly Flag only = new("--only", "NAMES", "Record only these entries of the plan, such as a,b.");
    private readonly Option<bool> skipRefused =
        new("--skip-refused") { Description = "Take the plan's other entries where a recording is missing or unfit." };
    private readonly Flag recordings =
        new("--recordings", "DIR", "The folder of the plan's recordings, one for each entry.");
    private readonly Option<bool> onVirtualStage =
        new("--virtual") { Description = "Simulate the plan on the virtual stage." };
    private readonly Flag acquire = new("--acquire", "PROGRAM", "Run this for each entry that has no recording yet.");
    private readonly Flag timeout =
        new("--timeout", "SECONDS", "PROGRAM's time limit. The default is the entry's + 60.");

    private readonly Option<string[]> arguments = new("--arg")
    {
        HelpName = "TEXT",
        Description = "An argument for PROGRAM, such as a script. Repeat it for more.",
    };

    public RecordCommand()
        : base("record", "Make a trace of one recording, or a whole set from a plan.")
    {
        request = new(file);
        Takes([file, traces, accept, .. statement.All, plan, .. PlanFlags, .. request.All]);
    }

    private Option[] PlanFlags => [recordings, onVirtualStage, acquire, arguments, timeout, only, skipRefused];

    public override ExitCode Run(Invocation call)
    {
        if (call.IsGiven(plan) == (call.Value(file) is not null))
        {
            throw new UsageException(
                "Give either a recording as FILE, or --plan PLAN.\nSee 'hosidf golden record --help'.");
        }

        call.Require(plan, PlanFlags);
        call.Require(acquire, arguments, timeout);
        call.Exclude(plan, request.All);
        call.Exclude(onVirtualStage, [acquire, .. statement.All]);
        var result = call.Value(file) is { } path ? RecordFile(call, path) : RecordPlan(call);
        call.Terminal.Warn(result.Warnings);
        call.Terminal.Out.Write(result.ToString());
        return ExitCode.Done;
    }

    private RecordOutcome RecordFile(Invocation call, string path)
    {
        var (stated, wanted) = (statement.Read(call), request.Read(call));
        var set = TraceSet.LoadOrEmpty(
            call.Value(traces)
                ?? throw new UsageException("--traces DIR is missing: the folder to store the trace in."));
        var review = new TraceRecorder(set, call.Cancellation).OfFile(path, wanted, stated);
        call.Cancellation.ThrowIfCancellationRequested();

        // One recording that replaces nothing is stored at once.
        return RecordOutcome.Of(review, call.Value(accept) || !review.Replaces, skipsRefused: false);
    }

    private StudyResult RecordPlan(Invocation call)
    {
        if (!call.Value(onVirtualStage) && !call.IsGiven(recordings))
        {
            throw new UsageException(call.IsGiven(acquire)
                ? "--acquire needs --recordings DIR, the folder in which the recordings are kept."
                : "A plan needs --recordings DIR, with or without --acquire PROGRAM, or else --virtual.");
        }

        var stated = call.Value(onVirtualStage) ? null : statement.Read(call);
        var program = call.IsGiven(acquire)
            ? new Acquisition(acquire.Needed(call), call.Value(arguments) ?? [], timeout.Positive(call))
            : null;
        RecordRequest wanted = new(plan.Needed(call))
        {
            Rig = stated?.Rig,
            IsMeasured = stated?.Provenance == Provenance.Measured,
            Date = stated?.Date,
            Recordings = call.IsGiven(recordings) ? recordings.Needed(call) : null,
            Traces = call.Value(traces),
            Only = call.Value(only)?.Split(','),
            SkipsRefused = call.Value(skipRefused),
            IsAccepted = call.Value(accept),
            Acquire = program is null ? null : (entry, target) => program.Run(entry, target, call),
            Log = call.Terminal.Error.WriteLine,
        };
        return GoldenTraces.Record(wanted, call.Cancellation);
    }
}
