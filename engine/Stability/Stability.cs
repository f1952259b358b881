using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>The stability conditions of a reset loop.</summary>
public static class Stability
{
    /// <summary>Tests each condition, and says what they mean together.</summary>
    /// <param name="loop">The loop, continuous or sampled.</param>
    /// <exception cref="ArgumentException">The loop has more than 200 states, or cannot be sampled.</exception>
    /// <example><code>Console.WriteLine(Stability.Check(loop).Summary);</code></example>
    public static StabilityReport Check(ResetLoop loop) => Check(loop, CancellationToken.None);

    /// <inheritdoc cref="Check(ResetLoop)"/>
    /// <param name="loop">The loop, continuous or sampled.</param>
    /// <param name="cancellation">
    /// Stops the work, which for a measured loop includes a fit, and later the report's free runs.
    /// </param>
    public static StabilityReport Check(ResetLoop loop, CancellationToken cancellation)
    {
        var compiled = CompiledLoop.Create(loop, cancellation);
        var linear = compiled.BaseLinear with { Reason = "Nothing resets, so the base-linear loop decides." };
        (Judgement OpenLoop, HBetaResult HBeta, SampledBetaResult? Sampled) found = compiled.Completed switch
        {
            { ResetStates: 0 } time =>
                (OpenLoopCondition.Check(loop.Reset), new(linear), time is SampledTime ? new(linear) : null),
            { Loop.Reset.Higs: not null } time =>
                (OfResetsOnly, new(OfResetsOnly), time is SampledTime ? new(OfResetsOnly) : null),
            ContinuousTime time =>
                (OpenLoopCondition.Check(loop.Reset), HBetaCondition.Check(time, compiled.BaseLinear), null),
            _ => (Uncovered, new(Uncovered), SampledBetaCondition.Check(compiled)),
        };
        return new(compiled, found.OpenLoop, found.HBeta, found.Sampled, cancellation);
    }

    private static Judgement OfResetsOnly => NotCertified($"The condition is for resets, and does not cover a HIGS.");

    private static Judgement Uncovered =>
        NotCertified($"The condition is for continuous time, and does not cover a sampled loop.");
}
