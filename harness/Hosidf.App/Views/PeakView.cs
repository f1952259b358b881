using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>The peak of the exact pseudo-sensitivity, with the base-linear loop's beside it.</summary>
internal sealed record PeakView(IReadOnlyList<FigureLine> Readings, IReadOnlyList<string> Notes)
{
    private const string Incomplete = "The sensitivity's peak leaves out the frequencies that have no answer.";

    public static PeakView Of(Setup setup)
    {
        var options = new ClosedLoopOptions { Harmonics = 1 };
        if (PseudoSensitivity.OverallPeak(setup.Loop, setup.Grid, options, null, setup.Cancellation) is not { } peak)
        {
            return new([new("none", "No frequency has a steady state.")], []);
        }

        static string Decibels(SensitivityPeak peak) => $"{Display.Tenths(20 * Math.Log10(peak.Value))} dB";
        FigureLine own = new((peak.IsComplete ? "" : "≥ ") + Decibels(peak), $"at {Display.Hertz(peak.Frequency)}");
        var linear = setup.HasResets ? peak.BaseLinear : null;
        return new(
            linear is null ? [own] : [own, new(null, $"base-linear {Decibels(linear)}")],
            [
                .. peak.Warnings.Select(warning => warning.Message),
                .. peak.IsComplete ? [] : (string[])[Incomplete],
            ]);
    }
}
