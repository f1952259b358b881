using Hosidf.Engine;

namespace Hosidf.Formats.Results;

/// <summary>The stability verdicts of a named loop.</summary>
public sealed record StabilityResult(string LoopName, StabilityReport Report)
{
    /// <summary>Each condition, with the word by which a script finds it.</summary>
    public IReadOnlyList<(string Id, StabilityCondition Condition)> Conditions =>
        [("base-linear", Report.BaseLinear), ("open-loop", Report.OpenLoop), ("h-beta", Report.HBeta)];
}
