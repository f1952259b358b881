namespace Hosidf.Engine;

/// <summary>
/// A number that <see cref="Tuner"/> may change. A range of one sign is searched on a logarithmic scale.
/// </summary>
/// <param name="Name">How messages name it.</param>
/// <param name="From">Its lowest value.</param>
/// <param name="To">Its highest value.</param>
public sealed record TuningVariable(string Name, double From, double To)
{
    // Enough for a cost to 0.1%, and few enough to type.
    private const int Digits = 5;

    /// <summary>Its value today. The result is no worse than the design that these values give.</summary>
    public double? Start { get; init; }

    /// <summary>Whether it has no effect without resets, as with γ. The linear design then leaves it alone.</summary>
    public bool IsOfResets { get; init; }

    private bool IsLogarithmic => From * To > 0;

    /// <summary>
    /// The value at a position from 0 to 1. It is rounded before it is tried, so what is found holds as it is printed.
    /// </summary>
    internal double At(double position)
    {
        var value = IsLogarithmic ? From * Math.Pow(To / From, position) : From + position * (To - From);
        var scale = IsLogarithmic ? Math.Min(Math.Abs(value), To - From) : To - From;
        var decimals = Digits - 1 - (int)Math.Floor(Math.Log10(scale));
        var power = Math.Pow(10, Math.Abs(decimals));
        var rounded = decimals >= 0 ? Math.Round(value * power) / power : Math.Round(value / power) * power;
        return Math.Clamp(rounded, From, To) + 0.0;
    }

    internal double PositionOf(double value) =>
        IsLogarithmic ? Math.Log(value / From) / Math.Log(To / From) : (value - From) / (To - From);
}

/// <summary>What <see cref="Tuner"/> searches: numbers within bounds, for a goal under limits.</summary>
public sealed record TuningProblem
{
    // A design keeps this far inside each limit, which is more than the error of a refined peak. A quick look keeps
    // further inside, so that what it finds survives the thorough one.
    private const double ThoroughReserve = 2e-4, QuickReserve = 6e-4;

    // On a clock a peak is ragged, with spikes that no grid finds, so both reserves are this much larger.
    private const double Raggedness = 10;
    /// <summary>The numbers to vary.</summary>
    public required IReadOnlyList<TuningVariable> Variables { get; init; }

    /// <summary>
    /// Gives the loop for one value of each variable, or several loops if there are several plants. It is called on
    /// many threads at once. It may throw <see cref="ArgumentException"/> for values that give no loop.
    /// </summary>
    public required Func<IReadOnlyList<double>, IReadOnlyList<ResetLoop>> Loops { get; init; }

    /// <summary>As <see cref="Loops"/>, for the linear design. The default is the same loops with γ = 1.</summary>
    public Func<IReadOnlyList<double>, IReadOnlyList<ResetLoop>>? LinearLoops { get; init; }

    /// <summary>
    /// For these values and a <see cref="Criterion.Scenario"/>, the scenario and the hardware of each of the loops. It
    /// is called as <see cref="Loops"/> is.
    /// </summary>
    public Func<IReadOnlyList<double>, string, IReadOnlyList<(Scenario Scenario, Hardware Hardware)>>? Scenarios
    {
        get;
        init;
    }

    /// <summary>
    /// For the best values with resets, the same task for a linear controller of the same order, or null if
    /// there is none. It is tuned last.
    /// </summary>
    public Func<IReadOnlyList<double>, TuningProblem?>? Rival { get; init; }

    /// <summary>Further values to start from, besides the variables' own.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Starts { get; init; } = [];

    /// <summary>What is made as good as it can be.</summary>
    public required Criterion Goal { get; init; }

    /// <summary>What must hold.</summary>
    public IReadOnlyList<DesignLimit> Limits { get; init; } = [];

    /// <summary>The lower end of the band, all over which the loop must have a steady state.</summary>
    public required Frequency From { get; init; }

    /// <summary>The upper end of the band.</summary>
    public required Frequency To { get; init; }

    /// <summary>
    /// The least distance from the base-linear loop's Nyquist curve to -1, above 0 and below 1. The default is 0.1.
    /// That loop must be stable too.
    /// </summary>
    public double BaseMargin { get; init; } = 0.1;

    /// <summary>The goal, and then the criterion of each limit.</summary>
    internal Criterion[] Criteria { get; private init; } = [];

    /// <summary>
    /// Whether resets fall on samples, so that every value is a little ragged over frequencies and designs.
    /// </summary>
    internal bool ResetsOnClock { get; init; }

    /// <summary>Whether any design of it resets.</summary>
    internal bool HasResets { get; init; } = true;

    /// <summary>For each criterion and the margin, how much further inside its bound a design is to keep.</summary>
    internal double[] Tightening { get; init; } = [];

    /// <summary>
    /// How bad a value of the goal, of a limit or of the base-linear margin is. Above 0, a limit counts as broken.
    /// </summary>
    internal double Level(int k, WorstValue found, bool isThorough)
    {
        if (k == 0)
        {
            return Goal.Level(found.Ranking);
        }

        var (criterion, bound) = Limits.ElementAtOrDefault(k - 1) ?? new(new(DesignMetric.PhaseMargin), BaseMargin);
        var isExact = criterion.IsOfOpenLoop || criterion.IsStepwise || (bound == 0 && !criterion.IsMaximised);
        var reserve = isExact ? 0 : (isThorough ? ThoroughReserve : QuickReserve) * (ResetsOnClock ? Raggedness : 1);
        var ranking = double.IsFinite(found.Value) || criterion.IsMaximised ? found.Value : found.Ranking + bound;
        return criterion.Level(ranking) - criterion.Level(bound) + reserve + Tightening.ElementAtOrDefault(k);
    }

    internal (double From, double To) HertzOf(Criterion criterion) =>
        ((criterion.From ?? From).Hertz, (criterion.To ?? To).Hertz);

    /// <summary>The problem as a search takes it, with its <see cref="Criteria"/>.</summary>
    internal TuningProblem Checked()
    {
        Criterion[] criteria = [Goal, .. Limits.Select(limit => limit.Criterion)];
        var problem =
            Variables.FirstOrDefault(range => !(range.From < range.To && double.IsFinite(range.To - range.From)))
                is { } wrong ? $"The range of {wrong.Name} must be finite, and must rise."
            : !(From.Hertz > 0 && From.Hertz <= To.Hertz)
                || criteria.Select(HertzOf).Any(range => !(range.From > 0 && range.From <= range.To))
                ? "A range of frequencies must not fall."
            : criteria.Any(criterion => !Enum.IsDefined(criterion.Metric) || !Enum.IsDefined(criterion.Input))
                ? "A metric or an input is not one of the named values."
            : criteria.Any(criterion => (criterion.Metric == DesignMetric.Scenario) != (criterion.Scenario is not null)
                || (criterion.Scenario is not null && (Scenarios is null || !Enum.IsDefined(criterion.Figure))))
                ? "A figure of a scenario needs the metric Scenario, the scenario's name, and the problem's Scenarios."
            : Starts.Any(values => values.Count != Variables.Count) ? "A start has one value for each variable."
            : Limits.Any(limit => !(limit.Bound >= 0 && double.IsFinite(limit.Bound))) ? "A bound is a number from 0."
            : BaseMargin is not (> 0 and < 1) ? "The base-linear margin lies above 0 and below 1."
            : null;
        return problem is null ? this with { Criteria = criteria } : throw new ArgumentException(problem);
    }
}
