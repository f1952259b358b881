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
    private readonly TracesOption traces =
        new("The folder of traces. With --plan the default is 'traces' beside the plan.");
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

        Require(call, plan, PlanFlags);
        Require(call, acquire, arguments, timeout);
        call.Exclude(plan, request.All);
        call.Exclude(onVirtualStage, [acquire, .. statement.All]);
        var review = call.Value(file) is { } path ? RecordFile(call, path) : RecordPlan(call, plan.Needed(call));
        RequireWhole(call, review);
        ReviewText.Show(call, review);
        call.Cancellation.ThrowIfCancellationRequested();

        // One recording that replaces nothing is stored at once.
        var isAccepted = call.Value(accept) || (!call.IsGiven(plan) && !review.Replaces);
        call.Terminal.Out.WriteLine(ReviewText.Outcome(review, isAccepted ? review.Accept() : null));
        return ExitCode.Done;
    }

    private static void Require(Invocation call, Option needed, params Option[] dependants)
    {
        if (!call.IsGiven(needed) && Array.Find(dependants, call.IsGiven) is { } given)
        {
            throw new UsageException($"{given.Name} needs {needed.Name}.");
        }
    }

    private void RequireWhole(Invocation call, TraceReview review)
    {
        var others = review.Comparisons.Length;
        if (review.Refusals.Length > 0 && (others == 0 || !call.Value(skipRefused)))
        {
            var advice = others == 0 ? "" : $" {skipRefused.Name} takes the other {TextTable.Plain(others)}.";
            throw new UsageException($"{string.Join('\n', review.Refusals)}\nNo trace is changed.{advice}");
        }
    }

    private TraceReview RecordFile(Invocation call, string path)
    {
        var (stated, wanted) = (statement.Read(call), request.Read(call));
        var set = TraceSet.LoadOrEmpty(
            call.Value(traces)
                ?? throw new UsageException("--traces DIR is missing: the folder to store the trace in."));
        return new TraceRecorder(set, call.Cancellation).OfFile(path, wanted, stated);
    }

    private TraceReview RecordPlan(Invocation call, string path)
    {
        if (!call.Value(onVirtualStage) && !call.IsGiven(recordings))
        {
            throw new UsageException(call.IsGiven(acquire)
                ? "--acquire needs --recordings DIR, the folder in which the recordings are kept."
                : "A plan needs --recordings DIR, with or without --acquire PROGRAM, or else --virtual.");
        }

        var entries = Chosen(call, RecordingPlan.Load(path).Entries);
        var set = TraceSet.LoadOrEmpty(call.Value(traces) ?? Path.Combine(Path.GetDirectoryName(path) ?? "", "traces"));
        var recorder = new TraceRecorder(set, call.Cancellation);
        if (call.Value(onVirtualStage))
        {
            return recorder.Simulate(entries, call.Value(recordings));
        }

        var (folder, stated) = (recordings.Needed(call), statement.Read(call));
        if (!call.IsGiven(acquire))
        {
            return recorder.OfFolder(entries, folder, stated);
        }

        var program = new Acquisition(acquire.Needed(call), call.Value(arguments) ?? [], timeout.Positive(call));
        return recorder.Acquire(
            entries, folder, stated,
            (entry, target) => program.Run(entry, target, call), call.Terminal.Error.WriteLine);
    }

    private PlanEntry[] Chosen(Invocation call, IReadOnlyList<PlanEntry> entries)
    {
        string[] known = [.. entries.Select(entry => entry.Request.Name)];
        var names = call.Value(only)?.Split(',') ?? known;
        return names.Except(known).FirstOrDefault() is { } name
            ? throw new UsageException(
                $"{only.Name}: the plan has no entry {Spelling.Quote(name)}.{Spelling.Suggest(name, known)}")
            : [.. entries.Where(entry => names.Contains(entry.Request.Name))];
    }
}
