using Hosidf.Formats.Golden;
using Hosidf.Library.Gating;
using Hosidf.Verification;
using Hosidf.Verification.Golden;

namespace Hosidf;

/// <summary>Recordings of a rig, held to the prediction, as <c>hosidf golden</c> does it.</summary>
public static class GoldenTraces
{
    /// <summary>The traces, each with where it came from.</summary>
    /// <param name="folder">The default is the bundled traces, which are simulated.</param>
    public static StudyResult List(string? folder = null) => new TraceList(Load(folder));

    /// <summary>Compares the engine with each trace.</summary>
    /// <param name="folder">The default is the bundled traces, with the paper's measured peaks.</param>
    /// <param name="names">The traces to show harmonic by harmonic. The default is all, in short.</param>
    /// <param name="drift">How far the plant may be from the loop file's. The default is each trace's own.</param>
    /// <param name="cancellation">Stops the comparison.</param>
    public static StudyResult Check(
        string? folder = null,
        IReadOnlyList<string>? names = null,
        double? drift = null,
        CancellationToken cancellation = default)
    {
        var moves = Array.FindAll(Moves(folder), move => names is not [_, ..] || names.Contains(move.Name));
        var set = names is [_, ..] ? Load(folder).Only([.. names.Except(moves.Select(one => one.Name))]) : Load(folder);
        set = drift is not { } share ? set
            : RigSettings.DriftFault(share) is { } fault ? throw new UsageException(fault)
            : set.WithDrift(share);
        var ofMoves = moves.Select(move =>
            MoveChecks.Check(folder!, move with { Drift = drift ?? move.Drift }, cancellation));
        return TraceVerdicts.Of(set, ofMoves, inDetail: names is [_, ..], cancellation);
    }

    /// <summary>Makes the traces that a plan describes, and sets them beside the old ones.</summary>
    public static StudyResult Record(RecordRequest request, CancellationToken cancellation = default)
    {
        var entries = RecordingPlan.Load(request.Plan).Entries;
        string[] known = [.. entries.Select(entry => entry.Request.Name)];
        if (request.Only?.Except(known).FirstOrDefault() is { } name)
        {
            throw new UsageException(
                $"--only: the plan has no entry {Spelling.Quote(name)}.{Spelling.Suggest(name, known)}");
        }

        PlanEntry[] chosen = [.. entries.Where(entry => request.Only?.Contains(entry.Request.Name) ?? true)];
        var folder = request.Traces ?? Path.Combine(Path.GetDirectoryName(request.Plan) ?? "", "traces");
        var recorder = new TraceRecorder(TraceSet.LoadOrEmpty(folder), cancellation);
        Statement stated =
            new(request.IsMeasured ? Provenance.Measured : Provenance.Simulated, request.Rig, request.Date);
        var review = request switch
        {
            { Rig: null, IsMeasured: false } => recorder.Simulate(chosen, request.Recordings),
            { Rig: null } or { Recordings: null } => throw new UsageException("Name the rig, and its recordings."),
            { Acquire: null } => recorder.OfFolder(chosen, request.Recordings, stated),
            _ => recorder.Acquire(chosen, request.Recordings, stated, request.Acquire, request.Log),
        };
        cancellation.ThrowIfCancellationRequested();
        return RecordOutcome.Of(review, request.IsAccepted, request.SkipsRefused);
    }

    internal static MoveTrace[] Moves(string? folder) => folder is null ? [] : MoveTrace.In(folder);

    internal static TraceSet Load(string? folder) => folder is null ? TraceSet.Bundled
        : TraceSet.Load(folder) is var set && (set.Traces.Count > 0 || Moves(folder) is not []) ? set
        : throw new UsageException($"--traces: there are no traces (.toml files) in {folder}.");
}

/// <summary>Which golden traces to make, and from what. Messages name each property by its flag.</summary>
/// <param name="Plan">The path of the plan.</param>
public sealed record RecordRequest(string Plan)
{
    /// <summary>The rig or the model that made the recordings, or null to simulate them on the virtual stage.</summary>
    public string? Rig { get; init; }

    /// <summary>Whether hardware made them. Otherwise the traces say that they are simulated.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>The folder of the recordings, one for each entry of the plan.</summary>
    public string? Recordings { get; init; }

    /// <summary>Their day. The default is the day on which each file was last written.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The folder of traces. The default is <c>traces</c> beside the plan.</summary>
    public string? Traces { get; init; }

    /// <summary>The entries to record. The default is all.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>Whether to take the other entries where a recording is missing or unfit.</summary>
    public bool SkipsRefused { get; init; }

    /// <summary>Whether to store the traces. Otherwise nothing changes.</summary>
    public bool IsAccepted { get; init; }

    /// <summary>Records an entry that has no recording yet, into a path.</summary>
    internal Action<PlanEntry, string>? Acquire { get; init; }

    internal Action<string>? Log { get; init; }
}
