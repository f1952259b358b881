using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.App.Analysis;

/// <summary>Where the loop resets more than twice a period, and whether it is stable.</summary>
/// <param name="Finding">The regions in a few words.</param>
/// <param name="Detail">What was searched, and what the finding means.</param>
/// <param name="Undecided">Where the resets could not be counted, and why.</param>
internal sealed record Checks(
    IReadOnlyList<Stretch> Regions,
    string Finding,
    string Detail,
    IReadOnlyList<string> Undecided,
    IReadOnlyList<Verdict> Stability)
{
    public static Checks Of(Study study, ChecksRequest request)
    {
        var found = ClosedLoop.MultipleResetRegions(study.Loop, study.Grid, request.Input, study.Cancellation);
        var stability = new StabilityResult(study.Loaded.Name, Engine.Stability.Check(study.Loop));
        return new(
            [.. found.Regions.Select(region => new Stretch(region.From.Hertz, region.To.Hertz))],
            found.Regions.Count > 0 ? string.Join(", ", found.Regions.Select(one => Words.Range(one.From, one.To)))
                : found.Undecided.Count == 0 ? "None"
                : found.Undecided.Count < study.Grid.Count ? "None where there is an answer"
                : "Unknown",
            Explain(found, study.Grid, request.Input),
            [.. Words.NoAnswer(found.Undecided.Select(point => (point.Frequency, point.Status, point.Reason)))],
            [.. stability.Conditions.Select(entry => Verdict.Of(entry.Id, entry.Condition))]);
    }

    private static string Explain(ResetRegions found, IReadOnlyList<Frequency> grid, LoopInput input)
    {
        var drive = input == LoopInput.Disturbance ? "disturbance" : "reference";
        if (found.Regions.Count == 0)
        {
            return found.Undecided.Count > 0 ? ""
                : $"At most two resets a period from {Words.Range(grid[0], grid[^1])}, under a sine {drive}.";
        }

        var isOpenEnded = found.Regions[0].From == grid[0] || found.Regions[^1].To == grid[^1];
        return $"More than two resets a period under a sine {drive}: only the exact method holds there."
            + (isOpenEnded ? " It may go on past the sweep." : "");
    }
}

/// <summary>A range of frequencies to shade.</summary>
internal sealed record Stretch(double FromHz, double ToHz);

internal sealed record Verdict(string Id, string Name, string Outcome, string Reason)
{
    public static Verdict Of(string id, StabilityCondition condition) =>
        new(id, condition.Name, ResultNames.Of(condition.Verdict), condition.Reason);
}
