using System.Text.Json;
using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>Turns the goal and the limits of <c>[tune]</c> into the engine's.</summary>
internal sealed class CriterionEvaluator(ParameterScope scope, LoopDocument document)
{
    private static readonly Dictionary<string, DesignMetric> Peaks = new()
    {
        ["e"] = DesignMetric.PeakError,
        ["y"] = DesignMetric.PeakOutput,
        ["u"] = DesignMetric.PeakControl,
    };

    private static readonly Dictionary<string, DesignMetric> Rms = new()
    {
        ["e"] = DesignMetric.RmsError,
        ["y"] = DesignMetric.RmsOutput,
        ["u"] = DesignMetric.RmsControl,
    };

    private static readonly Dictionary<string, DesignMetric> Metrics = new()
    {
        ["sigma2"] = DesignMetric.Sigma2,
        ["resets"] = DesignMetric.Resets,
        ["resetRisk"] = DesignMetric.ResetRisk,
        ["crossover"] = DesignMetric.Crossover,
        ["phaseMargin"] = DesignMetric.PhaseMargin,
        ["slack"] = DesignMetric.Slack,
    };

    private static readonly Dictionary<string, ScenarioFigure> Figures =
        Enum.GetValues<ScenarioFigure>().ToDictionary(figure => JsonNamingPolicy.CamelCase.ConvertName($"{figure}"));

    private static readonly Dictionary<string, LoopInput> Inputs = new()
    {
        ["r"] = LoopInput.Reference,
        ["d"] = LoopInput.Disturbance,
        ["n"] = LoopInput.Noise,
    };

    private LoopSource Source => scope.Source;

    public Criterion Goal(TuneText tune) => (tune.Minimise, tune.Maximise) switch
    {
        ({ } text, null) => Criterion(text, "tune.minimise") is { IsMaximised: false } goal
            ? goal
            : throw Source.Error(
                "tune.minimise", "The crossover, the phase margin and the slack can only be maximised."),
        (null, { } metric) => metric is "crossover" or "phaseMargin" or "slack"
            ? Criterion(new() { Metric = metric }, "tune.maximise")
            : throw Source.Error("tune.maximise", "Only crossover, phaseMargin or slack can be maximised."),
        _ => throw Source.Error(
            "tune.minimise",
            "A tuning has exactly one goal.",
            "Write minimise = { peak = \"e\", input = \"d\" }, or maximise = \"crossover\"."),
    };

    public DesignLimit Limit(CriterionText text, int index)
    {
        var key = FormattableString.Invariant($"tune.limits[{index}]");
        var criterion = Criterion(text, key);
        var (side, bound, other) = criterion.IsMaximised ? ("min", text.Min, text.Max) : ("max", text.Max, text.Min);
        return bound is null || other is not null
            ? throw Source.Error($"{key}.{side}", $"This limit takes a {side}, and no other bound.")
            : new(criterion, Source.At($"{key}.{side}", () => scope.Number(bound) is >= 0 and var value
                ? value
                : throw new ArgumentException("A bound is a plain ratio from 0. A gain in decibels is db2mag(x).")));
    }

    private Criterion Criterion(CriterionText text, string key)
    {
        var criterion = (text.Peak, text.Rms, text.Metric, text.Scenario ?? text.Figure) switch
        {
            ({ } signal, null, null, null) => new(Choice(Peaks, signal, $"{key}.peak")),
            (null, { } signal, null, null) => new(Choice(Rms, signal, $"{key}.rms")),
            (null, null, { } metric, null) => new(Choice(Metrics, metric, $"{key}.metric")),
            (null, null, null, not null) => OfScenario(text, key),
            _ => throw Source.Error(key, "Name exactly one of peak, rms, metric and scenario."),
        };
        if (!criterion.IsOfSines && text is not { Input: null, Hz: null, Weight: null })
        {
            throw Source.Error(
                key, $"The {text.Metric ?? "figure of a scenario"} takes no input, frequencies or weight.");
        }

        if (criterion.Metric == DesignMetric.Slack && document.Sampling is null)
        {
            throw Source.Error(key, "Only a sampled loop has a slack.", "Add a section [sampling] with its rate_hz.");
        }

        var hertz = text.Hz is null ? null : Source.At($"{key}.hz", () => Range(scope.Vector(text.Hz)));
        return criterion with
        {
            Input = Choice(Inputs, text.Input ?? "r", $"{key}.input"),
            From = hertz?[0],
            To = hertz?[^1],
            Weight =
                text.Weight is null ? null : Source.At($"{key}.weight", () => scope.Evaluate(text.Weight).ToSystem()),
        };
    }

    private Criterion OfScenario(CriterionText text, string key)
    {
        if (text is not { Scenario: { } name, Figure: { } word })
        {
            throw Source.Error(
                key, "Name a scenario and a figure.", "Write { scenario = \"move\", figure = \"settling\" }.");
        }

        var figure = Choice(Figures, word, $"{key}.figure");
        var scenario = document.Scenarios.FirstOrDefault(one => one.Name == name) ?? throw Source.Error(
            $"{key}.scenario",
            $"The loop has no scenario {Spelling.Quote(name)}."
            + Spelling.Suggest(name, document.Scenarios.Select(one => one.Name)));
        var planned = scenario.Inputs.GetValueOrDefault("reference", [])
            .Where(source => !source.ContainsKey("rms") && !source.ContainsKey("psd")).ToArray();
        var missing = figure switch
        {
            ScenarioFigure.Settling when !scenario.Settings.ContainsKey("band") => "a band",
            ScenarioFigure.Ma or ScenarioFigure.Msd when !scenario.Settings.ContainsKey("window") => "a window",
            ScenarioFigure.Overshoot when planned is not [var only] || !only.ContainsKey("step") =>
                "one step as its reference",
            _ => null,
        };
        return missing is null
            ? new(DesignMetric.Scenario) { Scenario = name, Figure = figure }
            : throw Source.Error(
                $"{key}.figure", $"For this figure, the scenario {Spelling.Quote(name)} needs {missing}.");
    }

    private static Frequency[] Range(double[] hertz) => hertz.Length is 1 or 2 && hertz[0] <= hertz[^1]
        ? Array.ConvertAll(hertz, Frequency.FromHertz)
        : throw new ArgumentException("Give one frequency in Hz, or the two rising ends of a range.");

    private T Choice<T>(Dictionary<string, T> choices, string word, string key) =>
        choices.TryGetValue(word, out var choice)
        ? choice
        : throw Source.Error(key, $"{Spelling.Quote(word)} is not one of {string.Join(", ", choices.Keys)}.");
}
