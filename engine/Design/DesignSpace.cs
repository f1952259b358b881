namespace Hosidf.Engine;

/// <summary>A design that has been tried.</summary>
/// <param name="Position">For each variable that is searched, a number from 0 to 1.</param>
/// <param name="Score">Its rank.</param>
/// <param name="Peaks">Where its criteria peak, or where it has no steady state.</param>
/// <param name="Design">Its description, if it has been assessed thoroughly and to the end.</param>
internal sealed record Candidate(double[] Position, Score Score, Probe[] Peaks, TunedDesign? Design);

/// <summary>The designs of a problem, with resets or without, as the points of a unit cube.</summary>
internal sealed class DesignSpace(TuningProblem problem, bool isLinear)
{
    private readonly int[] searched =
        [.. Enumerable.Range(0, problem.Variables.Count).Where(j => !isLinear || !problem.Variables[j].IsOfResets)];

    public int Dimensions => searched.Length;

    /// <summary>Frequencies at which every design is solved, since some design hid a peak there.</summary>
    public Probe[] Watched { get; set; } = [];

    /// <summary>
    /// The step for a slope. On a clock, resets move by whole samples, which a short step would magnify.
    /// </summary>
    public double Difference => problem.ResetsOnClock ? 1e-2 : 3e-4;

    /// <summary>How far inside a limit a step aims, since the limit is curved, or ragged on a clock.</summary>
    public double Aim => problem.ResetsOnClock ? 1e-3 : 5e-5;

    /// <summary>
    /// The same designs without a clock, a delay or a measured block, or null if they have none. They have much the
    /// same valleys, and are several times quicker to solve.
    /// </summary>
    public DesignSpace? Simplified { get; private init; }

    /// <summary>
    /// Where the slopes of a descent come from: the simplified designs, unless a clock would be lost.
    /// </summary>
    public DesignSpace Guide => IsOwnGuide ? this : Simplified ?? this;

    private bool IsOwnGuide { get; init; }

    /// <summary>The designs with resets.</summary>
    public static DesignSpace Of(TuningProblem problem, CancellationToken cancellation)
    {
        // Some values may give no loop, so several are tried.
        var plain = new DesignSpace(problem, isLinear: false);
        var typical = new Evolution(plain.Dimensions, new Random(0)).Spread(32)
            .Select(position => plain.Build(plain.ValuesAt(position), cancellation).All)
            .FirstOrDefault(loops => loops.Count > 0) ?? [];
        var isClocked = typical.Any(loop => loop.Sampling is not null);
        var isMeasured = typical.SelectMany(loop => loop.Blocks).Any(block => block.HasMeasurement);
        if (!isClocked && !isMeasured && !typical.Any(loop => loop.Plant is TransferFunction { DelaySeconds: > 0 }))
        {
            return plain;
        }

        var simplified = new DesignSpace(
            problem with { Loops = values => [.. problem.Loops(values).Select(loop => Simplify(loop, cancellation))] },
                isLinear: false);
        return new(problem with { ResetsOnClock = isClocked }, isLinear: false)
        {
            Simplified = simplified,
            IsOwnGuide = isClocked && !isMeasured,
        };
    }

    public bool Holds(double[] values) =>
        searched.All(j => values[j] >= problem.Variables[j].From && values[j] <= problem.Variables[j].To);

    /// <summary>The position of the rounded values that a position stands for.</summary>
    public double[] Snapped(double[] position) => PositionOf(ValuesAt(position));

    public Candidate Assess(
        double[] position, Func<Score, bool> loses, Probe[] probes, bool isThorough, CancellationToken cancellation) =>
        AssessValues(ValuesAt(position), loses, probes, isThorough, cancellation);

    public Candidate AssessValues(
        double[] values, Func<Score, bool> loses, Probe[] probes, bool isThorough, CancellationToken cancellation)
    {
        var assessment = new Assessment(Build(values, cancellation), loses, isThorough);
        assessment.Run([.. probes, .. Watched]);
        var design = isThorough && !loses(assessment.Score) ? assessment.Describe(values) : null;
        return new(PositionOf(values), assessment.Score, [.. assessment.Peaks], design);
    }

    /// <summary>The <see cref="Assessment.Level"/> at each of these frequencies alone, or NaN.</summary>
    public double[] Levels(double[] position, Probe[] peaks, bool isThorough, CancellationToken cancellation)
    {
        var design = Build(ValuesAt(position), cancellation);
        return Array.ConvertAll(peaks, peak => design.Count > peak.Case && design.Measure(peak) is { } found
            ? Assessment.Level(problem, peak.Criterion, found.Value, isThorough)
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

    private double[] PositionOf(double[] values) =>
        Array.ConvertAll(searched, j => Math.Clamp(problem.Variables[j].PositionOf(values[j]), 0, 1));

    private double[] ValuesAt(double[] position) =>
    [
        .. problem.Variables.Select((variable, j) => Array.IndexOf(searched, j) is >= 0 and var at
            ? variable.At(position[at])
            : variable.Start ?? variable.To),
    ];

    private TrialLoops Build(double[] values, CancellationToken cancellation)
    {
        try
        {
            var loops = !isLinear ? problem.Loops(values)
                : problem.LinearLoops?.Invoke(values)
                    ?? [.. problem.Loops(values).Select(loop => loop.WithoutResets())];
            return new(problem, loops, cancellation);
        }
        catch (ArgumentException error)
        {
            return new(problem, [], cancellation) { Refusal = error.Message };
        }
    }
}
