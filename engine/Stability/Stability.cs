using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>The stability conditions of a reset loop.</summary>
public static class Stability
{
    /// <summary>Tests each condition, and says what they mean together.</summary>
    /// <param name="loop">The loop, continuous or sampled.</param>
    /// <exception cref="ArgumentException">The loop has more than 200 states, or cannot be sampled.</exception>
    /// <example><code>Console.WriteLine(Stability.Check(loop).Summary);</code></example>
    public static StabilityReport Check(ResetLoop loop)
    {
        var model = LoopModel.Of(loop);
        var sampled = loop.Sampling is null ? null : SampledLoop.Of(model);
        var baseLinear = sampled?.BaseLinear ?? model.BaseLinear;
        if (loop.Reset.ResetStates is [])
        {
            var linear = baseLinear with { Reason = "Nothing resets, so the base-linear loop decides." };
            var alone = OpenLoopCondition.Check(loop.Reset);
            return new(model, baseLinear, alone, new(linear), sampled is null ? null : new(linear));
        }

        return sampled is null
            ? new(model, baseLinear, OpenLoopCondition.Check(loop.Reset), HBetaCondition.Check(model), null)
            : new(model, baseLinear, Uncovered, new(Uncovered), SampledBetaCondition.Check(sampled, baseLinear));
    }

    private static Judgement Uncovered =>
        NotCertified($"The condition is for continuous time, and does not cover a sampled loop.");
}
