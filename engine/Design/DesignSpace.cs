namespace Hosidf.Engine;

/// <summary>A design that has been tried.</summary>
/// <param name="Position">For each variable that is searched, a number from 0 to 1.</param>
/// <param name="Score">Its rank.</param>
/// <param name="Peaks">Where its criteria peak, or where it has no steady state.</param>
/// <param name="Levels">The <see cref="Assessment.Levels"/>.</param>
/// <param name="Design">Its description, unless it was given up.</param>
internal sealed record Candidate(double[] Position, Score Score, Probe[] Peaks, double[] Levels, TunedDesign? Design);

/// <summary>The designs of a problem, with resets or without, as the points of a unit cube.</summary>
internal sealed record DesignSpace
{
    private readonly int[] searched;
    private readonly bool isLinear;

    private DesignSpace(TuningProblem problem, bool isLinear) =>
        (Problem, this.isLinear, searched) = (problem, isLinear,
        [.. Enumerable.Range(0, problem.Variables.Count).Where(j => !isLinear || !problem.Variables[j].IsOfResets)]);

    public TuningProblem Problem { get; init; }

    public int Dimensions => searched.Length;

    /// <summary>Frequencies at which every design is solved, since some design hid a peak there.</summary>
    public Probe[] Watched { get; set; } = [];

    /// <summary>
    /// The step for a slope. On a clock, resets move by whole samples, which a short step would magnify.
    /// </summary>
    public double Difference => IsRagged ? 1e-2 : 3e-4;

    /// <summary>How far inside a limit a step aims, since the limit is curved, or ragged on a clock.</summary>
    public double Aim => IsRagged ? 1e-3 : 5e-5;

    /// <summary>
    /// The same designs without a clock, a delay or a measured block, or null if nothing is gained by that. They have
    /// much the same valleys, and are several times quicker to solve.
    /// </summary>
    public DesignSpace? Simplified { get; private init; }

    /// <summary>Where the slopes of a descent come from, if not from these designs.</summary>
    public DesignSpace? Guide { get; private init; }

    private bool IsSimplified { get; init; }

    private bool IsRagged { get; init; }

    /// <param name="problem">A problem that is <see cref="TuningProblem.Checked"/>.</param>
    /// <param name="isLinear">Whether to take its designs with γ = 1.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static DesignSpace Of(TuningProblem problem, bool isLinear, CancellationToken cancellation)
    {
        // Some values may give no loop, so several are tried.
        var space = new DesignSpace(problem, isLinear);
        var typical = new Evolution(space.Dimensions, new Random(0)).Spread(32)
            .Select(position => space.Build(space.ValuesAt(position), false, cancellation).Loops)
            .FirstOrDefault(loops => loops.Count > 0) ?? [];
        var resets = typical.Count == 0 || typical.Any(loop => loop.Reset.ResetStates is not []);
        var isClocked = resets && typical.Any(loop => loop.Sampling is not null);
        var isMeasured = typical.SelectMany(loop => loop.Blocks).Any(block => block.HasMeasurement);
        var isDelayed = resets && typical.Any(loop => loop.Plant is TransferFunction { DelaySeconds: > 0 });
        var inTime = problem.Criteria.Where(criterion => criterion.Scenario is not null).ToArray();
        space = space with
        {
            Problem = problem with { HasResets = resets || isLinear },
            IsRagged = inTime.Any(criterion => isClocked || criterion.IsStepwise),
        };
        var simplified = isClocked || isMeasured || isDelayed ? space with { IsSimplified = true } : null;
        return space with
        {
            Problem = space.Problem with { ResetsOnClock = isClocked },
            IsRagged = space.IsRagged || isClocked,
            Simplified = simplified,
            Guide = isClocked ? null : simplified,
        };
    }

    public bool Holds(IReadOnlyList<double> values) =>
        searched.All(j => values[j] >= Problem.Variables[j].From && values[j] <= Problem.Variables[j].To);

    public double[] PositionOf(IReadOnlyList<double> values) =>
        Array.ConvertAll(searched, j => Math.Clamp(Problem.Variables[j].PositionOf(values[j]), 0, 1));

    public double[] ValuesAt(double[] position) =>
    [
        .. Problem.Variables.Select((variable, j) => Array.IndexOf(searched, j) is >= 0 and var at
            ? variable.At(position[at])
            : variable.Start ?? variable.To),
    ];

    /// <summary>The position of the rounded values that a position stands for.</summary>
    public double[] Snapped(double[] position) => PositionOf(ValuesAt(position));

    /// <summary>A quick <see cref="Assessment"/>.</summary>
    public Candidate Assess(
        double[] position, Func<Score, bool> loses, Probe[] probes, CancellationToken cancellation) =>
        Assess(ValuesAt(position), loses, [.. probes, .. Watched], isThorough: false, cancellation);

    /// <summary>A thorough <see cref="Assessment"/> of these very values.</summary>
    public Candidate Check(double[] values, Func<Score, bool>? loses, CancellationToken cancellation) =>
        Assess(values, loses, [], isThorough: true, cancellation);

    /// <summary>The <see cref="TuningProblem.Level"/> at each of these probes alone, or NaN.</summary>
    public double[] Levels(double[] position, Probe[] peaks, CancellationToken cancellation)
    {
        var design = Build(ValuesAt(position), isThorough: false, cancellation);
        return Array.ConvertAll(peaks, peak => design.Count > peak.Case && design.Measure(peak) is { } found
            ? Problem.Level(peak.Criterion, found, isThorough: false)
            : double.NaN);
    }

    /// <summary>A fit stands for each measurement, and a Padé approximant for the plant's delay and the hold.</summary>
    private static ResetLoop Simplify(ResetLoop loop, CancellationToken cancellation)
    {
        // Its phase is right to a degree up to where the delay has turned by half a circle.
        const int PadeOrder = 3;
        var hold = loop.Sampling is { } clock && !loop.Plant.HasMeasurement
            ? clock.LatencySeconds + 0.5 / clock.Rate.Hertz
            : 0;
        var top = loop.Sampling?.Rate.RadiansPerSecond / 2 ?? double.PositiveInfinity;
        var fitted = loop.Replacing(data => FittedResponse.Of(data, top, cancellation).Model) with { Sampling = null };
        var delay = (fitted.Plant as TransferFunction)?.DelaySeconds ?? 0;
        var rational = Filters.Pade(delay + hold, PadeOrder) / TransferFunction.Delay(delay);
        return fitted with { Plant = LinearSystem.Multiply(fitted.Plant, rational) };
    }

    private Candidate Assess(
        double[] values, Func<Score, bool>? loses, Probe[] probes, bool isThorough, CancellationToken cancellation)
    {
        var assessment = new Assessment(Build(values, isThorough, cancellation), loses);
        assessment.Run(probes);
        var design = loses?.Invoke(assessment.Score) is true ? null : assessment.Describe(values);
        return new(PositionOf(values), assessment.Score, [.. assessment.Peaks], assessment.Levels, design);
    }

    private TrialLoops Build(double[] values, bool isThorough, CancellationToken cancellation)
    {
        try
        {
            var loops = !isLinear ? Problem.Loops(values)
                : Problem.LinearLoops?.Invoke(values)
                    ?? [.. Problem.Loops(values).Select(loop => loop.WithoutResets())];
            var scenarios = Problem.Criteria.Select(criterion => criterion.Scenario).OfType<string>().Distinct()
                .ToDictionary(name => name, name => Problem.Scenarios!(values, name));
            return new(Problem, loops, cancellation)
            {
                Loops = IsSimplified ? [.. loops.Select(loop => Simplify(loop, cancellation))] : loops,
                Scenarios = scenarios,
                IsThorough = isThorough,
            };
        }
        catch (ArgumentException error)
        {
            return new(Problem, [], cancellation) { Refusal = error.Message };
        }
    }
}
