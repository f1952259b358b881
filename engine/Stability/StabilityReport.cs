namespace Hosidf.Engine;

/// <summary>What is known of a loop with its resets.</summary>
public enum StabilityConclusion
{
    /// <summary>No condition holds, and free runs could not be made or neither grow nor decay.</summary>
    Unknown,

    /// <summary>A condition proves it stable.</summary>
    Proven,

    /// <summary>Every free run decays, which is evidence and no proof.</summary>
    Decays,

    /// <summary>A free run grows, or the loop is linear and unstable.</summary>
    Diverges,
}

/// <summary>One stability condition, with its verdict.</summary>
public sealed class StabilityCondition
{
    internal StabilityCondition(string name, Judgement judgement) =>
        (Name, Verdict, Reason) = (name, judgement.Verdict, judgement.Reason);

    /// <summary>A short name for the condition.</summary>
    public string Name { get; }

    /// <summary>The verdict.</summary>
    public StabilityVerdict Verdict { get; }

    /// <summary>What the verdict rests on, in a sentence or two.</summary>
    public string Reason { get; }
}

/// <summary>
/// Numbers for which ρ Gx + β Gz is strictly positive real, where Gx and Gz are the closed-loop responses from the
/// reset state's derivative to that state and to the trigger.
/// </summary>
public sealed class HBetaWitness
{
    internal HBetaWitness(double rho, double beta) => (Rho, Beta) = (rho, beta);

    /// <summary>ρ, which is positive.</summary>
    public double Rho { get; }

    /// <summary>β.</summary>
    public double Beta { get; }
}

/// <summary>The verdict of each stability condition.</summary>
public sealed class StabilityReport
{
    private readonly TimeBase model;
    private readonly Judgement baseLinear;

    /// <summary>The runs cost far more than the conditions, so they wait until they are asked for.</summary>
    private readonly Lazy<FreeResponseResult?> runs;

    internal StabilityReport(
        CompiledLoop loop, Judgement openLoop, HBetaResult hBeta, SampledBetaResult? sampled,
        CancellationToken cancellation)
    {
        (model, baseLinear) = (loop.Time, loop.BaseLinear);
        BaseLinear = new StabilityCondition("Base-linear loop", baseLinear);
        OpenLoop = new StabilityCondition("Open-loop element", openLoop);
        HBeta = new StabilityCondition("H-beta", hBeta.Judgement);
        SampledBeta = sampled is null ? null : new StabilityCondition("Sampled beta", sampled.Judgement);
        (Vector, Witness, HBetaMarginDegrees) = (hBeta.Vector, hBeta.Witness, hBeta.MarginDegrees);
        Slack = sampled?.Slack;
        runs = new(() => (SampledBeta ?? HBeta).Verdict == StabilityVerdict.Certified
            || model.Loop.Reset.ResetStates is [] ? null : Engine.FreeResponse.Check(loop, cancellation));
    }

    /// <summary>What was set aside on the way to the verdicts, such as an outlier of a measured response.</summary>
    public IReadOnlyList<Warning> Warnings => baseLinear.Notes;

    /// <summary>What the conditions and, where none is certified, the free runs come to.</summary>
    public StabilityConclusion Conclusion => runs.Value?.Conclusion ?? (SampledBeta ?? HBeta).Verdict switch
    {
        StabilityVerdict.Certified => StabilityConclusion.Proven,
        StabilityVerdict.Unstable => StabilityConclusion.Diverges,
        _ => StabilityConclusion.Unknown,
    };

    /// <summary>The <see cref="Conclusion"/> in a sentence, and in a second what it rests on or what to try.</summary>
    public string Summary => field ??= StabilitySummary.Of(model, baseLinear, this);

    /// <summary>
    /// The condition that is sufficient for the stability of a sampled loop with its resets; null in continuous time.
    /// </summary>
    public StabilityCondition? SampledBeta { get; }

    /// <summary>The slack of <see cref="SampledBeta"/>, or null if that does not apply or nothing resets.</summary>
    public StabilitySlack? Slack { get; }

    /// <summary>
    /// The verdict of free runs, which is never certified. It is null where a condition proves the loop stable, or
    /// nothing resets.
    /// </summary>
    public StabilityCondition? FreeResponse => runs.Value is { } found ? new("Free response", found.Judgement) : null;

    /// <summary>The free run that grows, or else the one that decays least; null if there were no runs.</summary>
    public FreeRun? FreeRun => runs.Value?.Run;

    /// <summary>
    /// The Nyquist stability vector, with the margin of <see cref="HBeta"/>, or null if that does not apply.
    /// </summary>
    public StabilityVector? Vector { get; }

    /// <summary>Whether the closed loop is stable when nothing resets.</summary>
    public StabilityCondition BaseLinear { get; }

    /// <summary>Whether the element on its own converges under a sinusoid of any frequency.</summary>
    public StabilityCondition OpenLoop { get; }

    /// <summary>
    /// The H-beta condition, which is sufficient for the stability of the closed loop with its resets.
    /// </summary>
    public StabilityCondition HBeta { get; }

    /// <summary>The ρ and β that certify <see cref="HBeta"/>, or null.</summary>
    public HBetaWitness? Witness { get; }

    /// <summary>
    /// 180° less the angle that the vectors (Re Gz, Re Gx) span, or null if the test does not apply. Its sign decides;
    /// its size depends on the units of the reset state, as that of <see cref="Vector"/> does not.
    /// </summary>
    public double? HBetaMarginDegrees { get; }
}
