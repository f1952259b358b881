namespace Hosidf.Engine;

/// <summary>The worst value of a criterion, and where it occurs.</summary>
public sealed class WorstValue
{
    internal WorstValue(double value, Frequency? frequency, int loop) =>
        (Value, Ranking, Frequency, Case) = (value, value, frequency, loop);

    /// <summary>The value, with its weight.</summary>
    public double Value { get; }

    /// <summary>The frequency. It is null for a scenario, and for a loop that has no crossover.</summary>
    public Frequency? Frequency { get; }

    /// <summary>The index of the loop, among those that <see cref="TuningProblem.Loops"/> gives.</summary>
    public int Case { get; }

    /// <summary>The value, or a finite one by which a search can rank designs where it is infinite.</summary>
    internal double Ranking { get; init; }
}

/// <summary>
/// The best design that <see cref="Tuner"/> found or, if none is feasible, the one that comes closest.
/// </summary>
public sealed class TunedDesign
{
    internal TunedDesign()
    {
    }

    /// <summary>One value for each variable.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>Whether it has no <see cref="Fault"/> and keeps every limit.</summary>
    public bool IsFeasible => Fault is null && BrokenLimits.Count == 0;

    /// <summary>
    /// What rules the design out whatever its limits say, such as an unstable loop or a frequency without a steady
    /// state. The goal and the limits may then have no values.
    /// </summary>
    public string? Fault { get; internal init; }

    /// <summary>The value of the goal.</summary>
    public WorstValue? Goal { get; internal init; }

    /// <summary>The value of each limit.</summary>
    public IReadOnlyList<WorstValue> Limits { get; internal init; } = [];

    /// <summary>The indices of the limits that it does not keep.</summary>
    public IReadOnlyList<int> BrokenLimits { get; internal init; } = [];

    /// <summary>The least distance from the base-linear loop's Nyquist curve to -1, if that loop is stable.</summary>
    public WorstValue? BaseMargin { get; internal init; }
}

/// <summary>What <see cref="Tuner"/> found.</summary>
public sealed class TuningResult
{
    internal TuningResult(TunedDesign best, TunedDesign? linear, TunedDesign? start, bool isComplete) =>
        (Best, Linear, Start, IsComplete) = (best, linear, start, isComplete);

    /// <summary>The design with resets.</summary>
    public TunedDesign Best { get; }

    /// <summary>
    /// The best design with γ = 1, or null if the search was stopped before that was found. It may have fewer states
    /// than <see cref="Best"/>, so it is <see cref="Rival"/> that says whether resets are worth it.
    /// </summary>
    public TunedDesign? Linear { get; }

    /// <summary>
    /// The best design for <see cref="RivalProblem"/>. It is null without one, or if the search was stopped before.
    /// </summary>
    public TunedDesign? Rival { get; internal init; }

    /// <summary>What <see cref="TuningProblem.Rival"/> gave.</summary>
    public TuningProblem? RivalProblem { get; internal init; }

    /// <summary>The design with the best goal among those that looked feasible, and failed a closer look.</summary>
    internal TunedDesign? NearMiss { get; init; }

    /// <summary>The design as it was, if every variable has a <see cref="TuningVariable.Start"/>.</summary>
    public TunedDesign? Start { get; }

    /// <summary>Whether the search ran to its end, and was not stopped.</summary>
    public bool IsComplete { get; }
}

/// <summary>How far a search has come.</summary>
public sealed class TuningProgress
{
    internal TuningProgress(double fraction, bool isLinear, string stage, double? goal) =>
    (Fraction, IsLinear, Stage, Goal) = (fraction, isLinear, stage, goal);

    /// <summary>From 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>Whether it is tuning a linear design to compare with: γ = 1 comes first, and the rival last.</summary>
    public bool IsLinear { get; }

    /// <summary>What it is tuning, in words for a person.</summary>
    public string Stage { get; }

    /// <summary>The goal of the best design that has passed every check, or null while none has.</summary>
    public double? Goal { get; }
}

/// <summary>How <see cref="Tuner"/> searches.</summary>
public sealed record TuningOptions
{
    /// <summary>The same seed gives the same result, on any number of cores. The default is 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>A factor from 0.01 to 100 on the number of designs that are tried. The default is 1.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Called after each round of the search, on the thread that started it.</summary>
    public Action<TuningProgress>? Progress { get; init; }
}
