using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.App.Views;

/// <summary>The verdict on one stability condition.</summary>
internal sealed record ConditionView(string Id, string Name, string Outcome, string Reason)
{
    public static ConditionView[] All(Setup setup) =>
    [
        .. new StabilityResult(setup.Loaded.Name, setup.Study.Stability(setup.Cancellation).Value).Conditions
            .Select(entry => Of(entry.Id, entry.Condition)),
    ];

    /// <summary>The first chart that the verdicts rest on, with what they mean together.</summary>
    public static Chart Chart(Setup setup)
    {
        var report = setup.Study.Stability(setup.Cancellation).Value;
        return StabilityCharts.Of(report).FirstOrDefault() is { } chart
            ? chart with { Caption = $"{chart.Caption} {report.Summary}" }
            : new(setup.FrequencyAxis, [], []) { Notes = [report.Summary, report.HBeta.Reason] };
    }

    private static ConditionView Of(string id, StabilityCondition condition) =>
        new(id, condition.Name, ResultNames.Of(condition.Verdict), condition.Reason);
}
