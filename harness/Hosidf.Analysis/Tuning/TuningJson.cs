using System.Text.Json;
using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.Analysis.Tuning;

/// <summary>The members of a tuning's result and of a check's, as JSON.</summary>
public static class TuningJson
{
    public static void Write(Utf8JsonWriter json, TunedLoop tuned)
    {
        var (problem, result) = (tuned.Problem, tuned.Result);
        json.WriteNumber("seed", tuned.Seed);
        json.WriteBoolean("complete", result.IsComplete);
        json.WriteBoolean("improved", tuned.IsImproved);
        Design(json, problem, result.Best, isLinear: false);
        foreach (
            var (name, design) in new[] { ("linear", result.Linear), ("rival", result.Rival), ("start", result.Start) })
        {
            if (design is not null)
            {
                json.WriteStartObject(name);
                Design(json, name == "rival" ? result.RivalProblem! : problem, design, isLinear: name == "linear");
                if (name == "rival")
                {
                    json.Text("expression", tuned.Rival?.Expression);
                }

                json.WriteEndObject();
            }
        }

        json.List("notes", tuned.Conclusions, json.WriteStringValue);
    }

    public static void Write(Utf8JsonWriter json, CheckedLoop loop)
    {
        json.WriteBoolean("feasible", loop.Design.IsFeasible);
        Figures(json, loop.Problem, loop.Design, loop.HasGoal);
        json.List("notes", loop.Failures, json.WriteStringValue);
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
        Figures(json, problem, design, hasGoal: true);
    }

    private static void Figures(Utf8JsonWriter json, TuningProblem problem, TunedDesign design, bool hasGoal)
    {
        json.Text("reason", design.Fault);
        json.Number("cost", hasGoal ? design.Goal?.Value : null);
        json.Number("costHz", hasGoal ? design.Goal?.Frequency?.Hertz : null);
        json.Number("baseMargin", design.BaseMargin?.Value);
        json.Objects("limits", design.Limits.Index(), entry =>
        {
            var ((criterion, bound), worst) = (problem.Limits[entry.Index], entry.Item);
            var (key, name) = CriterionNames.Of(criterion.Metric);
            json.WriteString(criterion.Scenario is null ? key : "scenario", criterion.Scenario ?? name);
            if (!criterion.IsMaximised)
            {
                json.WriteString(
                    criterion.IsOfSines ? "input" : "figure",
                    criterion.IsOfSines ? ResultNames.Of(criterion.Input) : CriterionNames.Of(criterion.Figure));
            }

            json.Number(criterion.IsMaximised ? "min" : "max", bound);
            json.Number("worst", worst.Value);
            json.Number("hz", worst.Frequency?.Hertz);
            json.WriteNumber("case", worst.Case);
            json.WriteBoolean("holds", !design.BrokenLimits.Contains(entry.Index));
        });
    }
}
