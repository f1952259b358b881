namespace Hosidf.Engine;

/// <summary>The stability conditions of a reset loop.</summary>
public static class Stability
{
    /// <summary>Tests each condition.</summary>
    /// <exception cref="ArgumentException">The loop has more than 200 states.</exception>
    public static StabilityReport Check(ResetLoop loop)
    {
        var model = LoopModel.Of(loop);
        var (hBeta, witness, margin) = HBetaCondition.Check(model);
        return new StabilityReport(model.BaseLinear, OpenLoopCondition.Check(loop.Reset), hBeta, witness, margin);
    }
}
