using System.Globalization;
using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.Analysis.Sweeps;

/// <summary>The margins of the first harmonic in words, for a table or a page.</summary>
public static class MarginLines
{
    /// <summary>The margins that limit the loop: the least change of each kind that would use one up.</summary>
    public static (string Name, string Value)[] Nearest(Margins margins) =>
    [
        ("phase margin", Text(margins.PhaseMargin)),
        ("gain margin", $"{Text(margins.GainMarginUp)} (up)"),
        ("gain margin", $"{Text(margins.GainMarginDown)} (down)"),
        ("modulus margin", margins is { ModulusMargin: { } distance, ModulusFrequency: { } closest }
            ? Invariant($"{distance:F3} at {Hertz(closest, 3)}")
            : "none"),
        ("delay margin", margins.DelayMarginSeconds is { } seconds ? Invariant($"{1e3 * seconds:G4} ms") : "none"),
    ];

    public static string Text(GainCrossover? crossover) =>
        crossover is null ? "none" : At(crossover.PhaseMarginDegrees, "deg", crossover.Frequency);

    public static string Text(PhaseCrossover? crossover) =>
        crossover is null ? "none" : At(crossover.GainMarginDecibels, "dB", crossover.Frequency);

    private static string At(double margin, string unit, Frequency frequency) =>
        Invariant($"{Math.Round(margin, 2) + 0.0:F2} {unit} at {Hertz(frequency, 5)}");

    private static string Hertz(Frequency frequency, int digits)
    {
        var decimals = frequency == default
            ? 0
            : Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(frequency.Hertz * (1 + 1e-6))));
        return $"{frequency.Hertz.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture)} Hz";
    }
}
