namespace Hosidf.Library.Scenarios;

/// <summary>The names of a scenario's results in files. Scripts rely on them, so they never change.</summary>
internal static class RunNames
{
    public static (string Key, Func<ScenarioResult, double?> Value)[] Numbers { get; } =
    [
        ("peakError", result => result.Figures?.PeakError),
        ("rmsError", result => result.Figures?.RmsError),
        ("standardError", result => result.Figures?.StandardError),
        ("settling", result => result.Figures?.SettlingSeconds),
        ("overshoot", result => result.Figures?.Overshoot),
        ("ma", result => result.Figures?.Ma),
        ("msd", result => result.Figures?.Msd),
        ("peakForce", result => result.Figures?.PeakForce),
        ("saturated", result => result.Figures?.Saturated),
        ("resets", result => result.Figures?.Resets),
        ("limitCycleSize", result => result.LimitCycle?.Size),
        ("limitCycleHz", result => result.LimitCycle?.Frequency.Hertz),
        ("reference", result => result.Parts.GetValueOrDefault(LoopInput.Reference)?.Rms),
        ("disturbance", result => result.Parts.GetValueOrDefault(LoopInput.Disturbance)?.Rms),
        ("noise", result => result.Parts.GetValueOrDefault(LoopInput.Noise)?.Rms),
    ];

    public static string Of(ScenarioStatus status) => status switch
    {
        ScenarioStatus.Ok => ResultNames.Ok,
        ScenarioStatus.LimitCycle => "limit-cycle",
        ScenarioStatus.Diverges => "diverges",
        _ => "not-solved",
    };
}
