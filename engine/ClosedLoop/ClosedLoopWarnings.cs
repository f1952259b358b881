namespace Hosidf.Engine;

/// <summary>The warnings that all closed-loop methods share.</summary>
internal static class ClosedLoopWarnings
{
    public static List<string> For(LoopModel model, bool isCutOff)
    {
        List<string> warnings = isCutOff ? [Failure.CutOffWarning(model.Closed)] : [];
        if (model.BaseLinear.Verdict != StabilityVerdict.Certified)
        {
            warnings.Add(model.BaseLinear.Verdict == StabilityVerdict.Unstable
                ? $"The base-linear loop is unstable: only the resets can hold it. {model.BaseLinear.Reason}"
                : $"The base-linear loop is not certified stable. {model.BaseLinear.Reason}");
        }

        return warnings;
    }
}
