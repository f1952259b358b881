namespace Hosidf.Engine;

/// <summary>The warnings that all closed-loop methods share.</summary>
internal static class ClosedLoopWarnings
{
    public static List<Warning> For(LoopModel model, bool isCutOff) =>
        isCutOff ? [Failure.CutOffWarning(model.Closed), .. model.BaseLinear.Warnings] : [.. model.BaseLinear.Warnings];
}
