namespace Hosidf.Engine;

/// <summary>Looks at the trigger between the resets of a solution.</summary>
internal static class TriggerCheck
{
    /// <summary>Within this part of the loop's response time from a reset, the trigger's slope speaks for it.</summary>
    private const double BesideReset = 0.05;

    /// <summary>The clearance only sets a distance, so it is wanted to this part of itself.</summary>
    private const double Roughly = 0.3;

    /// <summary>
    /// How far the trigger stays from further zeros, as a part of its peak, or null if it has one: then the solution is
    /// no steady state. Close to a reset, the trigger counts against what it can reach in that time.
    /// </summary>
    public static double? Clearance(Kernel kernel, Orbit orbit)
    {
        var trigger = kernel.TracerOf(orbit).Trace(kernel.Trigger);
        var clearance = OnPanels(kernel, orbit, trigger.Panels);
        trigger.Release();
        return clearance;
    }

    private static double? OnPanels(Kernel kernel, Orbit orbit, ReadOnlySpan<Panel> panels)
    {
        var responseTime = 1 / Math.Max(kernel.Omega, kernel.Model.Loop.Bandwidth);
        var (least, peak, first) = (double.PositiveInfinity, 0.0, 0);
        for (var i = 0; i < orbit.Jumps.Length; i++)
        {
            var gap = new Gap(orbit.Jumps[i].Time, orbit.Numbered(i + 1).Time, responseTime);
            var search = kernel.SearchAfterReset();
            least = kernel.TriggerJumps ? least : Math.Min(least, gap.Reach(panels[first], gap.From));
            for (; first < panels.Length && panels[first].From < gap.To; first++)
            {
                if (search.Find(panels[first]) is not null || !double.IsFinite(search.Excursion))
                {
                    return null;
                }

                least = LeastOn(panels[first], gap, least);
            }

            least = Math.Min(least, gap.Reach(panels[first - 1], gap.To));
            (least, peak) = (Math.Min(least, search.Excursion), Math.Max(peak, search.Excursion));
        }

        return peak > 0 ? least / peak : 0;
    }

    /// <summary>Branch and bound: a panel is halved for as long as it could hold a much lower value.</summary>
    private static double LeastOn(in Panel panel, in Gap gap, double least)
    {
        var middle = (panel.From + panel.To) / 2;
        var (first, last) = panel.Ends;
        least = Math.Min(least, Math.Min(gap.Weighted(panel.From, first), gap.Weighted(panel.To, last)));
        var lowest = Math.Abs(panel.Terms[0]) - panel.Spread;
        var isFineEnough = panel.Width < (panel.IsMonotone ? 0.5 * gap.ResponseTime : 1e-6 * (gap.To - gap.From));
        return lowest > (1 - Roughly) * least || isFineEnough || panel.Spread < Roughly * lowest || middle == panel.From
            ? least
            : LeastOn(panel.Half(right: true), gap, LeastOn(panel.Half(right: false), gap, least));
    }

    /// <summary>The time between two resets.</summary>
    private readonly record struct Gap(double From, double To, double ResponseTime)
    {
        /// <summary>
        /// What the trigger's slope at a reset would reach in the response time. A reset that nearly cancels the slope
        /// is close to turning the trigger back, though no dip shows it.
        /// </summary>
        public double Reach(in Panel panel, double time) => Math.Abs(panel.Evaluate(time).Slope) * ResponseTime;

        public double Weighted(double time, double value) =>
            Math.Min(time - From, To - time) / ResponseTime is var away && away > BesideReset
                ? Math.Abs(value) / Math.Min(1, away)
                : double.PositiveInfinity;
    }
}
