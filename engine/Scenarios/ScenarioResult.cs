namespace Hosidf.Engine;

/// <summary>
/// What becomes of a loop in a scenario, once its sines and random sources stop and its moves have ended.
/// </summary>
public enum ScenarioStatus
{
    /// <summary>It comes to rest, or is on its way there.</summary>
    Ok,

    /// <summary>It keeps oscillating.</summary>
    LimitCycle,

    /// <summary>Its error grows without bound.</summary>
    Diverges,

    /// <summary>It could not be run.</summary>
    NotSolved,
}

/// <summary>
/// The figures of a scenario. The error is the true r - y. With random sources, each figure is a mean over runs that
/// leave out the start-up.
/// </summary>
public sealed record ScenarioFigures
{
    internal ScenarioFigures()
    {
    }

    /// <summary>The largest size of the error.</summary>
    public double PeakError { get; internal init; }

    /// <summary>The RMS of the error.</summary>
    public double RmsError { get; internal init; }

    /// <summary>
    /// The standard error of <see cref="RmsError"/>: 0 if it is exact, and null with no random source.
    /// </summary>
    public double? StandardError { get; internal init; }

    /// <summary>
    /// From the end of the move to the first sample from which the error stays in the band, or 0 if that is earlier.
    /// It is null without a band, or if a run ends outside it.
    /// </summary>
    public double? SettlingSeconds { get; internal init; }

    /// <summary>The largest size of the error's mean over a window after the move; null without a window.</summary>
    public double? Ma { get; internal init; }

    /// <summary>The largest standard deviation of the error in such a window.</summary>
    public double? Msd { get; internal init; }

    /// <summary>How far y passes a step in the reference, over its height; null for any other reference.</summary>
    public double? Overshoot { get; internal init; }

    /// <summary>The largest size of the force, feedforward included, after its limit.</summary>
    public double PeakForce { get; internal init; }

    /// <summary>The samples at which the limit cuts the force.</summary>
    public double Saturated { get; internal init; }

    /// <summary>The samples at which the trigger resets the element, even if a γ of 1 leaves it as it is.</summary>
    public double Resets { get; internal init; }
}

/// <summary>The samples of a run, from time 0 on.</summary>
public sealed class ScenarioTrace
{
    private readonly List<double> reference = [], error = [], force = [];
    private readonly List<int> resets = [], saturated = [];

    internal ScenarioTrace()
    {
    }

    /// <summary>r.</summary>
    public IReadOnlyList<double> Reference => reference;

    /// <summary>The true r - y.</summary>
    public IReadOnlyList<double> Error => error;

    /// <summary>The force after its limit.</summary>
    public IReadOnlyList<double> Force => force;

    /// <summary>The error's mean over each window after the move. The last window ends with the run.</summary>
    public IReadOnlyList<double> Ma => Means;

    /// <summary>The error's standard deviation in each of those windows.</summary>
    public IReadOnlyList<double> Msd => Deviations;

    /// <summary>The samples at which the element resets, counted from 0.</summary>
    public IReadOnlyList<int> ResetSamples => resets;

    /// <summary>The samples at which the limit cuts the force.</summary>
    public IReadOnlyList<int> SaturatedSamples => saturated;

    internal List<double> Means { get; } = [];

    internal List<double> Deviations { get; } = [];

    internal void Add(LoopRunner runner, ScenarioInputs inputs)
    {
        resets.AddRange(runner.Resets.Select(place => error.Count + place));
        saturated.AddRange(runner.Saturated.Select(place => error.Count + place));
        reference.AddRange(inputs.Signals[(int)LoopInput.Reference].AsSpan(0, inputs.Count));
        error.AddRange(runner.Error.AsSpan(0, inputs.Count));
        force.AddRange(runner.Force.AsSpan(0, inputs.Count));
    }
}

/// <summary>The power of an error over frequency.</summary>
public sealed class ErrorSpectrum
{
    /// <param name="edges">Rising frequencies in Hz.</param>
    /// <param name="powers">The power between each two of them.</param>
    internal ErrorSpectrum(double[] edges, double[] powers)
    {
        var sum = 0.0;
        Hertz = edges[1..].AsReadOnly();
        Density = [.. powers.Select((power, i) => power / (edges[i + 1] - edges[i]))];
        Cumulative = [.. powers.Select(power => Math.Sqrt(sum += power))];
    }

    /// <summary>Rising frequencies in Hz, up to half the rate.</summary>
    public IReadOnlyList<double> Hertz { get; }

    /// <summary>The one-sided power spectral density, as its mean from the frequency before to each.</summary>
    public IReadOnlyList<double> Density { get; }

    /// <summary>The cumulative amplitude spectrum: the root of the density's integral from 0 Hz to each.</summary>
    public IReadOnlyList<double> Cumulative { get; }

    /// <summary>The RMS over all frequencies.</summary>
    public double Rms => Cumulative[^1];
}

/// <summary>What a loop does in a scenario.</summary>
public sealed record ScenarioResult
{
    internal ScenarioResult(ScenarioStatus status) => Status = status;

    /// <summary>What becomes of the loop.</summary>
    public ScenarioStatus Status { get; internal init; }

    /// <summary>A sentence for any status but <see cref="ScenarioStatus.Ok"/>, and otherwise null.</summary>
    public string? Reason { get; internal init; }

    /// <summary>
    /// The figures, or null if the loop could not be run, overflowed, or diverges under random sources.
    /// </summary>
    public ScenarioFigures? Figures { get; internal init; }

    /// <summary>Half the swing of the error in a limit cycle, and its frequency; null without one.</summary>
    public (double Size, Frequency Frequency)? LimitCycle { get; internal init; }

    /// <summary>
    /// The same loop without its resets, under the same inputs; null if nothing resets or it was not asked.
    /// </summary>
    public ScenarioResult? BaseLinear { get; internal init; }

    /// <summary>The first run, if traces were asked for.</summary>
    public ScenarioTrace? Trace { get; internal init; }

    /// <summary>
    /// The error's spectrum where all sources are random: exact for a linear loop with ideal hardware, and otherwise
    /// estimated from the runs if traces were asked for.
    /// </summary>
    public ErrorSpectrum? Spectrum { get; internal init; }

    /// <summary>
    /// What the random sources of each input would make of the error on their own, without resets and with ideal
    /// hardware. Only such a loop superposes. There are none if it is not stable.
    /// </summary>
    public IReadOnlyDictionary<LoopInput, ErrorSpectrum> Parts { get; internal init; } =
        new Dictionary<LoopInput, ErrorSpectrum>();

    /// <summary>What limits the result, such as a fit in the place of measured data.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>A loop that diverges does not settle, and has no stationary response.</summary>
    internal ScenarioResult Diverging(Scenario scenario, string reason) => this with
    {
        Status = ScenarioStatus.Diverges,
        Reason = reason,
        Figures = scenario.IsRandom ? null : Figures! with { SettlingSeconds = null },
        Spectrum = null,
    };
}
