using System.Text.Json;
using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.Analysis.Tuning;

/// <summary>The members of a tuning's result, as JSON.</summary>
public static class TuningJson
{
    public static void Write(Utf8JsonWriter json, TunedLoop tuned)
    {
        json.WriteNumber("seed", tuned.Seed);
        json.WriteBoolean("complete", tuned.Result.IsComplete);
        Design(json, tuned.Problem, tuned.Result.Best, isLinear: false);
        foreach (var (name, design) in new[] { ("linear", tuned.Result.Linear), ("start", tuned.Result.Start) })
        {
            if (design is not null)
            {
                json.WriteStartObject(name);
                Design(json, tuned.Problem, design, isLinear: name == "linear");
                json.WriteEndObject();
            }
        }

        json.List("notes", tuned.Conclusions, json.WriteStringValue);
    }

    private static void Design(Utf8JsonWriter json, TuningProblem problem, TunedDesign design, bool isLinear)
    {
        json.WriteBoolean("feasible", design.IsFeasible);
        json.WriteStartObject("params");
        foreach (var (variable, value) in problem.Variables.Zip(design.Values))
        {
            json.Number(variable.Name, isLinear ? TunedLoop.LinearValue(variable, value) : value);
        }

        json.WriteEndObject();
        json.Text("reason", design.Fault);
        json.Number("cost", design.Goal?.Value);
        json.Number("costHz", design.Goal?.Frequency?.Hertz);
        json.Number("baseMargin", design.BaseMargin?.Value);
        json.Objects("limits", design.Limits.Index(), entry =>
        {
            var (limit, worst) = (problem.Limits[entry.Index], entry.Item);
            var (key, name) = CriterionNames.Of(limit.Criterion.Metric);
            json.WriteString(key, name);
            if (!limit.Criterion.IsOfOpenLoop)
            {
                json.WriteString("input", ResultNames.Of(limit.Criterion.Input));
            }

            json.Number(limit.Criterion.IsOfOpenLoop ? "min" : "max", limit.Bound);
            json.Number("worst", worst.Value);
            json.Number("hz", worst.Frequency?.Hertz);
            json.WriteNumber("case", worst.Case);
            json.WriteBoolean("holds", !design.BrokenLimits.Contains(entry.Index));
        });
    }
}
