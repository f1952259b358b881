using System.Text.Json;
using Hosidf.Engine;
using Hosidf.Formats.Results;
using static System.FormattableString;

namespace Hosidf.Analysis.Tuning;

/// <summary>How results name a goal or a limit.</summary>
public static class CriterionNames
{
    /// <summary>The key and the value that name a metric in a loop file and in JSON, such as peak and e.</summary>
    public static (string Key, string Value) Of(DesignMetric metric) => metric switch
    {
        DesignMetric.PeakError => ("peak", "e"),
        DesignMetric.PeakOutput => ("peak", "y"),
        DesignMetric.PeakControl => ("peak", "u"),
        DesignMetric.RmsError => ("rms", "e"),
        DesignMetric.RmsOutput => ("rms", "y"),
        DesignMetric.RmsControl => ("rms", "u"),
        DesignMetric.Sigma2 => ("metric", "sigma2"),
        DesignMetric.Resets => ("metric", "resets"),
        DesignMetric.ResetRisk => ("metric", "resetRisk"),
        DesignMetric.Crossover => ("metric", "crossover"),
        DesignMetric.PhaseMargin => ("metric", "phaseMargin"),
        _ => ("metric", "slack"),
    };

    /// <summary>Such as rmsError.</summary>
    public static string Of(ScenarioFigure figure) => JsonNamingPolicy.CamelCase.ConvertName($"{figure}");

    /// <summary>Such as "peak e under d, 10 to 50 Hz".</summary>
    public static string InWords(Criterion criterion)
    {
        var (key, value) = Of(criterion.Metric);
        var range = (criterion.From, criterion.To) is not ({ } from, { } to) ? ""
            : from == to ? $" at {from}"
            : Invariant($", {from.Hertz:G6} to {to}");
        return criterion.Metric switch
        {
            DesignMetric.Crossover => "crossover in Hz",
            DesignMetric.PhaseMargin => "phase margin in degrees",
            DesignMetric.Slack => value,
            DesignMetric.Scenario => $"{Of(criterion.Figure)} of {criterion.Scenario}",
            _ => $"{(criterion.Weight is null ? "" : "weighted ")}{(key == "metric" ? "" : $"{key} ")}{value} "
                + $"under {ResultNames.Of(criterion.Input)}{range}",
        };
    }

    /// <summary>Such as "at most 2".</summary>
    public static string InWords(DesignLimit limit) =>
        Invariant($"at {(limit.Criterion.IsMaximised ? "least" : "most")} {limit.Bound:g6}");

    /// <summary>Such as "peak e under r is to be at most 2, and the loop has 2.42 at 251 Hz in case 1".</summary>
    public static string InWords(DesignLimit limit, WorstValue worst, string subject) =>
        $"{InWords(limit.Criterion)} is to be {InWords(limit)}, and {subject} "
        + (double.IsPositiveInfinity(worst.Value) ? "does not settle" : Invariant($"has {worst.Value:g4}"))
        + (worst.Frequency is { } frequency && !limit.Criterion.IsOfOpenLoop ? $" at {frequency}" : "")
        + (worst.Case > 0 ? Invariant($" in case {worst.Case}") : "");
}
