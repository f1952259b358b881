using System.Globalization;
using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.Formats.Loops;

/// <summary>
/// The <c>[tune]</c> section of a loop as the engine's problem, and the way back from numbers to a file.
/// </summary>
public sealed class LoopTuning
{
    private readonly LoadedLoop loaded;
    private readonly TuneText tune;

    private readonly IScenarioFiles files;

    private LoopTuning(LoadedLoop loaded, IScenarioFiles files) => (this.loaded, this.files, tune) = (loaded, files,
        loaded.Document.Tune ?? throw loaded.Document.Source.Error(
            "tune", "The loop has no goal and no limits.", "Add a [tune] section: `hosidf new tune` shows one."));

    public TuningProblem Problem { get; private set; } = null!;

    private LoopSource Source => loaded.Document.Source;

    /// <param name="files">Reads the files of scenarios. Any thread may call it. Without it, none may name a
    /// file.</param>
    /// <exception cref="LoopException">The loop has no such section, or it is wrong.</exception>
    public static LoopTuning Of(LoadedLoop loaded, IScenarioFiles? files = null)
    {
        var tuning = new LoopTuning(loaded, files ?? new NoFiles());
        var goal = new CriterionEvaluator(loaded.Scope, loaded.Document).Goal(tuning.tune);
        tuning.Problem = tuning.Evaluate(goal, tuning.Variables());
        return tuning;
    }

    /// <summary>The loop as it is, with its limits and cases. It needs no goal, and nothing varies.</summary>
    /// <exception cref="LoopException">The loop has no limits, or the section is wrong.</exception>
    public static TuningProblem Unvaried(LoadedLoop loaded, IScenarioFiles files)
    {
        var tuning = new LoopTuning(loaded, files);
        var goal = tuning.tune is { Minimise: null, Maximise: null }
            ? new(DesignMetric.PeakError)
            : new CriterionEvaluator(loaded.Scope, loaded.Document).Goal(tuning.tune);
        return tuning.Problem = tuning.tune.Limits is []
            ? throw tuning.Source.Error(
                "tune.limits", "The loop has no limits to check.", "Write limits = [{ peak = \"e\", max = 2 }].")
            : tuning.Evaluate(goal, []);
    }

    /// <summary>
    /// The linear rival of the design with these values, or null if no filter can take the element's place.
    /// </summary>
    public LinearRival? RivalOf(IReadOnlyList<double> values) =>
        LinearRival.Of(loaded.With(DocumentFor(values)), Problem.Variables, files);

    /// <summary>The limits alone, which need no goal and no variables.</summary>
    /// <exception cref="LoopException">A limit is wrong.</exception>
    public static IReadOnlyList<DesignLimit> LimitsOf(LoadedLoop loaded) =>
        [.. loaded.Document.Tune?.Limits.Select(new CriterionEvaluator(loaded.Scope, loaded.Document).Limit) ?? []];

    /// <summary>The loop's document with these values. One that has not changed keeps its expression.</summary>
    public LoopDocument DocumentFor(IReadOnlyList<double> values) => Problem.Variables.Zip(values)
        .Where(pair => pair.First.Start != pair.Second)
        .Aggregate(loaded.Document, (document, pair) =>
            loaded.Setting(document, pair.First.Name, pair.Second.ToString(CultureInfo.InvariantCulture)));

    /// <summary>The document with γ = 1, with which a CgLp is a gain of 1.</summary>
    private static LoopDocument Linear(LoopDocument document) => document with
    {
        Reset = document.Reset switch
        {
            null or { Cglp: not null, After: null } => null,
            { Cglp: not null } reset => new() { Base = reset.After, Gamma = ["1"] },
            { Higs: var (hz, gain) } reset => new()
            {
                Base = new ExpressionBlock($"1/(s/(2*pi*({hz})) + 1/({gain}))"),
                Gamma = ["1"],
                After = reset.After,
            },
            var reset => reset with { Gamma = ["1"], DeadBand = null, Dwell = null },
        },
    };

    private TuningVariable[] Variables() => tune.Vary is []
    ? throw Source.Error("tune.vary", "Nothing is varied.", "Under [tune.vary], write kp = [5, 300].")
    : [.. tune.Vary.Select(range => Source.At($"tune.vary.{range.Name}", () => Variable(range)))];

    private TuningProblem Evaluate(Criterion goal, TuningVariable[] variables)
    {
        var problem = new TuningProblem
        {
            Goal = goal,
            Limits = LimitsOf(loaded),
            Variables = variables,
            Loops = values => Trial(DocumentFor(values), Cases),
            LinearLoops = values => Trial(Linear(DocumentFor(values)), Cases),

            // A scenario does not depend on the element, which some values cannot give.
            Scenarios = (values, name) => Trial(Linear(DocumentFor(values)) with { CrossoverHz = null }, one =>
                Array.ConvertAll(LoopScenario.Of(one, name, files), run => (run.Scenario, run.Hardware))),
            Rival = values => RivalOf(values)?.Problem,
            From = loaded.Band.From,
            To = loaded.Band.To,
        };
        foreach (
            var name in problem.Limits.Select(limit => limit.Criterion.Scenario).Append(goal.Scenario).OfType<string>())
        {
            _ = LoopScenario.Of(loaded, name, files);
        }

        foreach (var loop in Cases(loaded))
        {
            RequireAnswers(loop, problem);
        }

        return tune.BaseMargin is { } text
            ? problem with { BaseMargin = Source.At("tune.base_margin", () => Margin(text)) }
            : problem;
    }

    private double Margin(string text) => loaded.Scope.Number(text) is > 0 and < 1 and var margin
        ? margin
        : throw new ArgumentException("The margin is a distance from -1, above 0 and below 1.");

    /// <summary>No tuning helps a frequency outside a measured band, or above what the clock can follow.</summary>
    private void RequireAnswers(ResetLoop loop, TuningProblem problem)
    {
        var criteria = problem.Limits.Select((limit, i) => (Key: Invariant($"tune.limits[{i}].hz"), limit.Criterion))
            .Prepend(("tune.minimise.hz", problem.Goal))
            .Prepend(("band_hz", new(DesignMetric.PeakError)));
        foreach (var (key, criterion) in criteria)
        {
            foreach (var end in new[] { criterion.From ?? problem.From, criterion.To ?? problem.To })
            {
                Source.At(key, () => OpenLoop.Solve(loop, end, harmonics: 1) is
                { Status: ResponseStatus.OutOfBand or ResponseStatus.NotApplicable } refusal
                    ? throw new ArgumentException($"No design has an answer at {end}. {refusal.Reason}")
                    : criterion.Weight?.ResponseAt(end));
            }
        }
    }

    private TuningVariable Variable(RangeText range)
    {
        var (document, scope, name) = (loaded.Document, loaded.Scope, range.Name);
        var (from, to) = (scope.Number(range.From), scope.Number(range.To));
        var isParameter = IsParameter(name);
        var start = (name, document.Reset) switch
        {
            _ when isParameter =>
                scope.NamesBehind([.. document.Expressions, .. document.ExpressionsOfRuns]).Contains(name)
                ? scope.Number(name)
                : throw new ArgumentException("The loop does not use this parameter, so varying it changes nothing."),
            ("gamma", { Higs: null }) => from > -1 && to <= 1
                ? loaded.Loop.Reset.Gamma.FirstOrDefault(gamma => gamma != 1, 1)
                : throw new ArgumentException("gamma must lie in (-1, 1]: above -1, and at most 1."),
            ("lead_deg", { Cglp: { } cglp }) => scope.Number(cglp.LeadDeg),
            ("corner_hz", { Cglp: { } cglp }) => scope.Number(cglp.CornerHz),
            ("crossover_hz", _) when document.CrossoverHz is { } hertz => scope.Number(hertz),
            _ => throw new ArgumentException(
                "Only a parameter can vary, or the gamma, crossover_hz, lead_deg or corner_hz that the loop has."
                + Spelling.Suggest(name, loaded.NumericParameters.Keys)),
        };
        var linear =
            Linear(document) with { Blocks = document.Blocks.Where(block => block.Key != "cs").ToDictionary() };
        return from < to && tune.Vary.Count(other => other.Name == name) == 1
            ? new(name, from, to)
            {
                Start = start,
                IsOfResets =
                    isParameter ? !scope.NamesBehind([.. linear.Expressions, .. linear.ExpressionsOfRuns])
                        .Contains(name) : name != "crossover_hz",
            }
            : throw new ArgumentException("Give one range for this name, with its lowest value first.");
    }

    private bool IsParameter(string name) => loaded.Document.Parameters.Any(parameter => parameter.Name == name);

    private T Trial<T>(LoopDocument document, Func<LoadedLoop, T> read)
    {
        try
        {
            return read(loaded.With(document));
        }
        catch (LoopException error)
        {
            throw new ArgumentException($"{error.Key}: {error.Problem}", error);
        }
    }

    private static ResetLoop[] Cases(LoadedLoop nominal) => [.. LoopCase.AllOf(nominal).Select(one => one.Loop)];

    private sealed class NoFiles : IScenarioFiles
    {
        public double[] Recording(string path, string? channel, double rateHz) => throw Unread(path);

        public (double[] Hertz, double[] Densities) Spectrum(string path, string? channel) => throw Unread(path);

        private static ArgumentException Unread(string path) => new($"{path}: No file can be read here.");
    }
}
