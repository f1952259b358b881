using Hosidf.Analysis;
using Hosidf.App.Text;

namespace Hosidf.App.Views;

/// <summary>How much the higher harmonics add to the error, and how near the loop is to extra resets.</summary>
internal static class NonlinearityView
{
    /// <summary>The reset risk at which extra resets begin.</summary>
    private const double Brink = 1;

    public static Chart Of(Setup setup, ResponseRequest request) => Refinement.Run(
        setup,
        request.Sweep(request.IsExact ? 1 : setup.Harmonics),
        point => PlotNotes.RemarksOf(point) with
        {
            Sigma2 = point.Sigma2,
            ResetShift = point.ResetShift,
            ResetRisk = point.ResetRisk,
        },
        points => Of(setup, request, points));

    private static Chart Of(Setup setup, ResponseRequest request, ResultPoint[] points)
    {
        double[] Values(Func<ResultPoint, double?> read) => [.. points.Select(one => read(one) ?? double.NaN)];
        double[] hertz = [.. points.Hertz()];
        var (sigma2, risk) = (Values(point => 100 * point.Sigma2), Values(point => point.ResetRisk));
        PlotLine[] lines =
        [
            new("σ₂", Pen.Number(0), hertz, sigma2, null),
            new("reset risk", Pen.Number(1), hertz, null, risk),
            new("reset shift", Pen.Number(2), hertz, null, Values(point => point.ResetShift)),
            new("extra resets begin", LineRole.Guide, [hertz[0], hertz[^1]], null, [Brink, Brink]),
            .. LimitLines.OfMetrics(setup, request),
        ];
        double Highest(int pane) => Digits.Worst([0, .. lines.SelectMany(line => line.Y[pane] ?? [])]);
        var step = Axis.RoundUp(Math.Max(Highest(0), 1e-3) / 4);
        Axis[] panes =
        [
            new Axis("σ₂ (%)") { Unit = "%" }.Over(0, step * Math.Ceiling(Highest(0) / step + 0.1)),
            new Axis("Risk and shift").Over(0, Math.Ceiling(4 * Highest(1) + 0.2) / 4),
        ];
        string Worst(double[] values, string unit, int digits) => Digits.Worst(values) is not double.NaN and var most
            ? $"{Display.Number(most, digits)}{unit} at {Display.Number(hertz[Array.IndexOf(values, most)])} Hz"
            : "unknown";
        return new(setup.FrequencyAxis, panes, lines)
        {
            Caption = $"The harmonics add up to {Worst(sigma2, "%", 3)} to the RMS of e. "
                + (risk.Max() > 0 ? $"The highest risk is {Worst(risk, "", 6)}." : "The trigger has no dips."),
        };
    }
}
