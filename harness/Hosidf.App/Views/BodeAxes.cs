namespace Hosidf.App.Views;

/// <summary>What a Bode plot opens on: the sizes and the phases that decide a design, and not all of them.</summary>
internal static class BodeAxes
{
    /// <summary>A closed loop is judged by its peak, so its plot reaches only so many dB below that.</summary>
    private const double ClosedLoopDepth = 40;

    /// <summary>It reaches down to this to show the top of a higher harmonic, with some dB to spare.</summary>
    private const double MostClosedLoopDepth = 60;

    /// <summary>A loop gain matters within so many dB of 1. The other open responses get as wide a range.</summary>
    private const double OpenLoopReach = 60;

    /// <summary>A delay winds the phase on without end. The plot keeps to so many degrees below the highest.</summary>
    private const double MostDegrees = 450;

    /// <param name="lines">The top of each must be in view.</param>
    public static Axis Magnitude(IEnumerable<PlotLine> lines, string signal)
    {
        var isOpenLoop = signal is "L" or "Cr" or "C";
        double[][] levels = [.. lines.Select(line => line.Y[0]!.Where(double.IsFinite).ToArray())];
        var axis = Axis.Decibels().Around(levels.SelectMany(line => line), isOpenLoop ? 10 : 5);
        if (axis.Range is not var (lowest, highest))
        {
            return axis;
        }

        var top = signal == "L" && lowest < 0 && highest > 0 ? Math.Min(highest, OpenLoopReach) : highest;
        var faintest = levels.Where(line => line is not []).Min(line => line.Max());
        var depth = isOpenLoop
            ? 2 * OpenLoopReach
            : Math.Clamp(10 * Math.Ceiling((top - faintest) / 10 + 0.5), ClosedLoopDepth, MostClosedLoopDepth);
        return axis.Over(Math.Max(lowest, top - depth), top);
    }

    public static Axis Phase(IEnumerable<PlotLine> lines) =>
        Axis.Degrees().Around(lines.SelectMany(line => line.Y[1] ?? []), 45) is { Range: var (lowest, highest) } axis
            ? axis.Over(Math.Max(lowest, highest - MostDegrees), highest)
            : Axis.Degrees();
}
