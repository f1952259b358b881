using Hosidf.Formats.Loops;

namespace Hosidf.App.Designs;

/// <summary>A tuning problem as the page's fields hold it.</summary>
internal sealed record TuneFields
{
    private static readonly CriterionFields UsualGoal = new() { Input = "d" };

    public CriterionFields Goal { get; init; } = UsualGoal;

    public IReadOnlyList<CriterionFields> Limits { get; init; } = [];

    public IReadOnlyList<RangeText> Vary { get; init; } = [];

    /// <summary>The least distance of the base-linear loop's Nyquist curve from -1.</summary>
    public string BaseMargin { get; init; } = "";

    /// <summary>The loop file's other cases. The page keeps them, but has no fields for them.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, BlockFields>> Cases { get; init; } = [];

    public static TuneFields Of(TuneText? tune) => tune is null ? new() : new()
    {
        Goal = tune.Minimise is { } least ? CriterionFields.Of(least) : new() { Measure = tune.Maximise ?? "peak" },
        Limits = [.. tune.Limits.Select(CriterionFields.Of)],
        Vary = tune.Vary,
        BaseMargin = tune.BaseMargin ?? "",
        Cases = [.. tune.Cases.Select(other => other.ToDictionary(one => one.Key, one => BlockFields.Of(one.Value)))],
    };

    /// <param name="band">What an empty end of a range of frequencies stands for.</param>
    /// <returns>Null while no field has been touched.</returns>
    public TuneText? ToText((string From, string To) band) =>
        Goal == UsualGoal && Limits.Count + Vary.Count + Cases.Count + BaseMargin.Length == 0 ? null : new()
        {
            Minimise = Goal.IsOfMargins ? null : Goal.ToText(band),
            Maximise = Goal.IsOfMargins ? Goal.Measure : null,
            Limits = [.. Limits.Select(limit => limit.ToText(band))],
            Vary = Vary,
            BaseMargin = BaseMargin.OrNull(),
            Cases =
            [
                .. Cases.Select(other =>
                    other.ToDictionary(one => one.Key, one => one.Value.ToText() ?? new ExpressionBlock(""))),
            ],
        };

    public TuneFields WithExpressions(Func<string, string> change) => new()
    {
        Goal = Goal.WithExpressions(change),
        Limits = [.. Limits.Select(limit => limit.WithExpressions(change))],
        Vary = [.. Vary.Select(range => new RangeText(change(range.Name), change(range.From), change(range.To)))],
        BaseMargin = change(BaseMargin),
        Cases =
        [
            .. Cases.Select(other =>
                other.ToDictionary(one => change(one.Key), one => one.Value.WithExpressions(change))),
        ],
    };
}

/// <summary>A goal or a limit.</summary>
internal sealed record CriterionFields
{
    /// <summary>peak, rms, scenario, or the name of a metric.</summary>
    public string Measure { get; init; } = "peak";

    public string Signal { get; init; } = "e";

    public string Input { get; init; } = "r";

    public string Scenario { get; init; } = "";

    public string Figure { get; init; } = "rmsError";

    /// <summary>The ends of its range in Hz.</summary>
    public string From { get; init; } = "";

    public string To { get; init; } = "";

    public string Weight { get; init; } = "";

    /// <summary>A limit's most or, for a crossover, a phase margin or a slack, its least.</summary>
    public string Bound { get; init; } = "";

    /// <summary>Whether it is better the larger it is.</summary>
    internal bool IsOfMargins => Measure is "crossover" or "phaseMargin" or "slack";

    private bool IsOfSines => !IsOfMargins && Measure != "scenario";

    public static CriterionFields Of(CriterionText text) => new()
    {
        Measure = text.Metric ?? (text.Scenario is not null ? "scenario" : text.Rms is null ? "peak" : "rms"),
        Scenario = text.Scenario ?? "",
        Figure = text.Figure ?? "rmsError",
        Signal = text.Peak ?? text.Rms ?? "e",
        Input = text.Input ?? "r",
        From = text.Hz is [var from, ..] ? from : "",
        To = text.Hz is [.., var to] ? to : "",
        Weight = text.Weight ?? "",
        Bound = text.Max ?? text.Min ?? "",
    };

    public CriterionText ToText((string From, string To) band) => new()
    {
        Peak = Measure == "peak" ? Signal : null,
        Rms = Measure == "rms" ? Signal : null,
        Metric = Measure is "peak" or "rms" or "scenario" ? null : Measure,
        Scenario = Measure == "scenario" ? Scenario : null,
        Figure = Measure == "scenario" ? Figure : null,
        Input = IsOfSines ? Input : null,
        Hz = !IsOfSines || (From + To).OrNull() is null ? null
            : From == To ? [From]
            : [From.OrNull() ?? band.From, To.OrNull() ?? band.To],
        Weight = IsOfSines ? Weight.OrNull() : null,
        Min = IsOfMargins ? Bound.OrNull() : null,
        Max = IsOfMargins ? null : Bound.OrNull(),
    };

    public CriterionFields WithExpressions(Func<string, string> change) =>
        this with { From = change(From), To = change(To), Weight = change(Weight), Bound = change(Bound) };
}
