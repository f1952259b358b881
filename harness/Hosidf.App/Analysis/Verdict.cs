using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.App.Analysis;

/// <summary>The verdict on one stability condition.</summary>
internal sealed record Verdict(string Id, string Name, string Outcome, string Reason)
{
    public static Verdict[] All(Study study) =>
    [
        .. new StabilityResult(study.Loaded.Name, Stability.Check(study.Loop)).Conditions.Select(entry =>
            Of(entry.Id, entry.Condition)),
    ];

    private static Verdict Of(string id, StabilityCondition condition) =>
        new(id, condition.Name, ResultNames.Of(condition.Verdict), condition.Reason);
}
