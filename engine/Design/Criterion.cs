namespace Hosidf.Engine;

/// <summary>
/// What a goal or a limit of a design measures. The crossover, the phase margin and the slack are better
/// the larger they are, and the others the smaller.
/// </summary>
public enum DesignMetric
{
    /// <summary>The peak of the error e. Under a reference it is the pseudo-sensitivity.</summary>
    PeakError,

    /// <summary>The peak of the plant's output y.</summary>
    PeakOutput,

    /// <summary>The peak of the controller's output u.</summary>
    PeakControl,

    /// <summary>The RMS of e.</summary>
    RmsError,

    /// <summary>The RMS of y.</summary>
    RmsOutput,

    /// <summary>The RMS of u.</summary>
    RmsControl,

    /// <summary><see cref="ClosedLoopResponse.Sigma2"/>.</summary>
    Sigma2,

    /// <summary>The number of resets a period.</summary>
    Resets,

    /// <summary><see cref="ClosedLoopResponse.ResetRisk"/>.</summary>
    ResetRisk,

    /// <summary>The lowest frequency at which |L_1 C4| falls through 1, in Hz.</summary>
    Crossover,

    /// <summary>The smallest phase margin of L_1 C4 at any crossover, in degrees.</summary>
    PhaseMargin,

    /// <summary>
    /// The slack of the sampled-beta condition, less what a measurement's uncertainty takes. It is 1 where nothing
    /// resets. Above 0, the loop is proven stable.
    /// </summary>
    Slack,

    /// <summary>The <see cref="Criterion.Figure"/> of a <see cref="Criterion.Scenario"/>.</summary>
    Scenario,
}

/// <summary>One of the <see cref="ScenarioFigures"/>, as a goal or a limit.</summary>
public enum ScenarioFigure
{
    /// <summary><see cref="ScenarioFigures.PeakError"/>.</summary>
    PeakError,

    /// <summary><see cref="ScenarioFigures.RmsError"/>.</summary>
    RmsError,

    /// <summary><see cref="ScenarioFigures.SettlingSeconds"/>. It is infinite for a run that does not settle.</summary>
    Settling,

    /// <summary><see cref="ScenarioFigures.Overshoot"/>.</summary>
    Overshoot,

    /// <summary><see cref="ScenarioFigures.Ma"/>.</summary>
    Ma,

    /// <summary><see cref="ScenarioFigures.Msd"/>.</summary>
    Msd,

    /// <summary><see cref="ScenarioFigures.PeakForce"/>.</summary>
    PeakForce,

    /// <summary><see cref="ScenarioFigures.Saturated"/>.</summary>
    Saturated,

    /// <summary><see cref="ScenarioFigures.Resets"/>.</summary>
    Resets,
}

/// <summary>The worst value of a metric, over a range of frequencies and over every case of a design.</summary>
/// <param name="Metric">What is measured, by the exact method, under an input of amplitude 1.</param>
public sealed record Criterion(DesignMetric Metric)
{
    /// <summary>For <see cref="DesignMetric.Scenario"/>, its name in <see cref="TuningProblem.Scenarios"/>.</summary>
    public string? Scenario { get; init; }

    /// <summary>For <see cref="DesignMetric.Scenario"/>, what is read from the run.</summary>
    public ScenarioFigure Figure { get; init; }
    /// <summary>The input. The default is the reference.</summary>
    public LoopInput Input { get; init; }

    /// <summary>The lowest frequency. The default is that of the problem.</summary>
    public Frequency? From { get; init; }

    /// <summary>The highest frequency, which may equal the lowest. The default is that of the problem.</summary>
    public Frequency? To { get; init; }

    /// <summary>A filter whose gain at the frequency of the input multiplies the value. The default is 1.</summary>
    public LinearSystem? Weight { get; init; }

    /// <summary>
    /// Whether it is the crossover or the phase margin. They are better the larger they are, and take no input,
    /// frequencies or weight.
    /// </summary>
    public bool IsOfOpenLoop => Metric is DesignMetric.Crossover or DesignMetric.PhaseMargin;

    /// <summary>Whether it is better the larger it is, so that a limit on it is a least value.</summary>
    public bool IsMaximised => IsOfOpenLoop || Metric == DesignMetric.Slack;

    /// <summary>
    /// Whether it is the worst response to a sine. Only then do the input, the range and the weight count.
    /// </summary>
    public bool IsOfSines => !IsMaximised && Metric != DesignMetric.Scenario;

    /// <summary>
    /// Whether it is the peak of the pseudo-sensitivity, which counts wherever it lies, even outside the band.
    /// </summary>
    internal bool IsOverallPeak => this is
    {
        Metric: DesignMetric.PeakError, Input: LoopInput.Reference, From: null, To: null, Weight: null,
    };

    /// <summary>Whether it moves in whole steps, so that it has no slope and needs no reserve.</summary>
    internal bool IsStepwise => Metric == DesignMetric.Resets || this is
    {
        Metric: DesignMetric.Scenario,
        Figure: ScenarioFigure.Settling or ScenarioFigure.Saturated or ScenarioFigure.Resets,
    };

    /// <summary>
    /// How bad a value is, on a scale on which no criterion drowns another. That is the logarithm, made finite at zero.
    /// </summary>
    internal double Level(double value) => (Metric, Figure) switch
    {
        (DesignMetric.Slack, _) => -Math.Asinh(Math.Max(value, -1e6)),
        (DesignMetric.Scenario, ScenarioFigure.Saturated or ScenarioFigure.Resets) => Math.Log(value + 1),
        (DesignMetric.Scenario, ScenarioFigure.Overshoot) => Math.Log(Math.Max(value, 0) + 1e-3),
        (DesignMetric.Scenario, ScenarioFigure.Settling) => Math.Log(value + 1e-6),
        _ => (IsMaximised ? -1 : 1) * Math.Log(Math.Max(value, 1e-30)),
    };

    internal double? ValueOf(ScenarioFigures figures) => Figure switch
    {
        ScenarioFigure.PeakError => figures.PeakError,
        ScenarioFigure.RmsError => figures.RmsError,
        ScenarioFigure.Settling => figures.SettlingSeconds ?? double.PositiveInfinity,
        ScenarioFigure.Overshoot => figures.Overshoot,
        ScenarioFigure.Ma => figures.Ma,
        ScenarioFigure.Msd => figures.Msd,
        ScenarioFigure.PeakForce => figures.PeakForce,
        ScenarioFigure.Saturated => figures.Saturated,
        _ => figures.Resets,
    };

    internal double ValueOf(ClosedLoopResponse response) =>
        (Weight?.ResponseAt(response.Frequency).Magnitude ?? 1) * Metric switch
        {
            DesignMetric.PeakError => response.Error.Peak,
            DesignMetric.PeakOutput => response.Output.Peak,
            DesignMetric.PeakControl => response.Control.Peak,
            DesignMetric.RmsError => response.Error.Rms,
            DesignMetric.RmsOutput => response.Output.Rms,
            DesignMetric.RmsControl => response.Control.Rms,
            DesignMetric.Sigma2 => response.Sigma2,
            DesignMetric.Resets => (double)response.ResetPhases.Count / response.Periods,
            _ => response.ResetRisk,
        };
}

/// <summary>A criterion that may be no worse than a bound.</summary>
/// <param name="Criterion">What is limited.</param>
/// <param name="Bound">The most that is allowed or, if the criterion is maximised, the least.</param>
public sealed record DesignLimit(Criterion Criterion, double Bound)
{
    internal bool IsBrokenBy(double value) => Criterion.IsMaximised ? value < Bound : value > Bound;
}
