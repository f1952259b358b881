using System.Text.Json;
using Hosidf.Engine;

namespace Hosidf.Formats.Results;

/// <summary>The stability verdicts of a named loop.</summary>
public sealed record StabilityResult(string LoopName, StabilityReport Report)
{
    /// <summary>Each condition that applies, with the word by which a script finds it.</summary>
    public IReadOnlyList<(string Id, StabilityCondition Condition)> Conditions =>
    [
        .. new (string Id, StabilityCondition? Condition)[]
        {
            ("base-linear", Report.BaseLinear),
            ("open-loop", Report.OpenLoop),
            ("h-beta", Report.HBeta),
            ("sampled-beta", Report.SampledBeta),
            ("free-response", Report.FreeResponse),
        }.Where(entry => entry.Condition is not null).Select(entry => (entry.Id, entry.Condition!)),
    ];

    /// <summary>The word for what the conditions come to.</summary>
    public string Conclusion => Report.Conclusion switch
    {
        StabilityConclusion.Proven => "proven",
        StabilityConclusion.Decays => "decays",
        StabilityConclusion.Diverges => "diverges",
        _ => "undecided",
    };

    /// <summary>Writes the numbers that a condition has besides its verdict.</summary>
    internal void WriteNumbers(Utf8JsonWriter json, string id)
    {
        if (id == "sampled-beta" && Report.Slack is { } slack)
        {
            json.Number("slack", slack.Least);
            json.Number("slackHz", slack.Frequency.Hertz);
            json.Number("slackWithUncertainty", slack.WithUncertainty);
            json.List("weights", slack.Weights.SelectMany(row => row), json.Value);
            json.List("beta", slack.Beta, json.Value);
            json.Number("mu", slack.Mu);
        }
        else if (id == "free-response" && Report.FreeRun is { } run)
        {
            json.Number("growthPerSecond", run.GrowthPerSecond);
            json.WriteString("input", ResultNames.Of(run.Input));
            json.Number("hz", run.Frequency.Hertz);
            json.WriteNumber("periods", run.Periods);
            json.List("seconds", run.Seconds, json.Value);
            json.List("decades", run.Decades, json.Value);
        }
    }
}
