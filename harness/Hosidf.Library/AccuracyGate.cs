using Hosidf.Formats.Loops;
using Hosidf.Library.Gating;
using Hosidf.Verification;
using Hosidf.Verification.Golden;

namespace Hosidf;

/// <summary>Holds the engine to the independent simulator, as <c>hosidf verify</c> does.</summary>
public static class AccuracyGate
{
    private static readonly Dictionary<string, Func<int, int, GateOptions, GateResult>> Campaigns = new()
    {
        ["random"] = Campaign.Run,
        ["measured"] = MeasuredCampaign.Run,
        ["stability"] = StabilityCampaign.Run,
        ["scenarios"] = ScenarioCampaign.Run,
        ["tuning"] = TuningCampaign.Run,
    };

    /// <summary>Runs each check on each loop. Saving the result as .xml gives JUnit.</summary>
    /// <param name="studies">The default is the project's own gate: every bundled loop and golden trace.</param>
    /// <param name="request">What to run, and against which tolerances.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static StudyResult Run(
        IEnumerable<Study>? studies = null, GateRequest? request = null, CancellationToken cancellation = default)
    {
        request ??= new();
        var options = request.Options(cancellation);
        LoadedLoop[] loops =
            [.. studies?.Select(study => study.Loaded) ?? BundledLoops.Names.Select(BundledLoops.Load)];
        RequireOwnRecords(loops, options);

        // The traces fall to the first shard. The bundled ones belong to the whole gate, and not to a part of it.
        var isWhole = studies is null && request is { Frequencies: null, IsRecording: false };
        var recorded = options.Shard == 1 && (request.Traces is not null || isWhole)
            ? GoldenChecks.Run(GoldenTraces.Load(request.Traces), options.Checks, cancellation)
            : [];
        var moves = GoldenTraces.Moves(request.Traces)
            .Where(_ => options.Shard == 1 && (options.Checks?.Contains("golden") ?? true))
            .Select(move => MoveChecks.Check(request.Traces!, move, cancellation));
        var result = options.ResultOf([.. Gate.Run(loops, options).Checks, .. recorded, .. moves]);

        // A model error means something only where the simulator and the engine agree on the truth.
        if (options.IsRecording && result.Verdict == Verdict.Passed)
        {
            AtomicFile.WriteText(request.Tolerances!, options.Tolerances.TextWith(Gate.ModelErrorsOf(loops, result)));
        }

        return new GateOutcome(result, GateText.Of(result));
    }

    /// <summary>Checks random loops, each of which is made from its seed.</summary>
    /// <param name="campaign">The flag of <c>hosidf verify</c> without its hyphens, such as random or measured.</param>
    /// <param name="count">The number of loops.</param>
    /// <param name="seed">That of the first loop.</param>
    /// <param name="request">Its tolerances and its shard count here.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static StudyResult RunCampaign(
        string campaign, int count, int seed = 1, GateRequest? request = null, CancellationToken cancellation = default)
    {
        var result = Campaigns.TryGetValue(campaign, out var run)
            ? run(seed, count, (request ?? new()).Options(cancellation))
            : throw new UsageException($"The campaigns are {string.Join(", ", Campaigns.Keys)}.");
        return new GateOutcome(result, GateText.Outcomes(result) + GateText.Of(result));
    }

    private static void RequireOwnRecords(LoadedLoop[] loops, GateOptions options)
    {
        if (options.Tolerances.Path is not null
            && loops.GroupBy(loop => loop.Id).FirstOrDefault(same => same.Count() > 1) is { } namesakes)
        {
            throw new UsageException($"{string.Join(" and ", namesakes.Select(loop => loop.Source))} would share one "
                + "record, since a tolerance file knows a loop by its file name. Rename one.");
        }

        if (options.IsRecording && loops.Any(loop => loop.Flags is not []))
        {
            throw new UsageException("--record is for a loop as its file has it, without --set or --case.");
        }

        if (options.IsRecording)
        {
            AtomicFile.RequireWritable(options.Tolerances.Path!);
        }
    }
}
