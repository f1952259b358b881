using Hosidf.Analysis.Sweeps;
using Hosidf.App.Text;

namespace Hosidf.App.Views;

/// <summary>What a plot shows of a sweep besides its curves.</summary>
internal static class PlotNotes
{
    /// <summary>A smaller error is under 0.01 dB, which no plot shows.</summary>
    private const double NegligibleError = 1e-3;

    /// <summary>A point with nothing but what the notes say of it.</summary>
    public static ResultPoint RemarksOf(ResultPoint point, bool hasError = true) => new(point.Frequency, point.Status)
    {
        Reason = point.Reason,
        Warnings = point.Warnings,
        ErrorEstimate = hasError ? point.ErrorEstimate : null,
    };

    /// <summary>A gap reaches halfway to its neighbours, so that a single frequency shows too.</summary>
    public static Stretch[] Gaps(ResultPoint[] points)
    {
        bool IsGap(int index) => index >= 0 && index < points.Length && !points[index].HasAnswer;
        double Between(int index, int other) => Math.Sqrt(points[index].Frequency.Hertz)
            * Math.Sqrt(points[Math.Clamp(other, 0, points.Length - 1)].Frequency.Hertz);

        var gaps = Enumerable.Range(0, points.Length).Where(IsGap).ToArray();
        return
        [
            .. gaps.Where(index => !IsGap(index - 1)).Zip(
                gaps.Where(index => !IsGap(index + 1)),
                (first, last) => new Stretch(Between(first, first - 1), Between(last, last + 1))),
        ];
    }

    /// <summary>A sentence for each reason for a gap, and for each warning.</summary>
    public static string[] Of(IReadOnlyList<ResultPoint> points, bool isMeasured = false)
    {
        static string Number(double hertz) => Display.Number(hertz);
        var remarks = SweepRemarks.Of(points);
        string[] notes =
        [
            .. remarks.Gaps.Select(gap => $"No answer {gap.Where(Number)}. {gap.Explanation(Number)}"),
            .. remarks.Warnings.Select(warning => $"Warning {warning.Where(Number)}: {warning.Text}"),
        ];
        if (points.MaxBy(point => point.ErrorEstimate) is not { ErrorEstimate: > NegligibleError and var error } worst)
        {
            return notes;
        }

        return
        [
            .. notes,
            $"The method's own error is up to {Display.Number(100 * error, 2)}%, at {Display.Hertz(worst.Frequency)}."
                + (isMeasured ? " The uncertainty of the measured response comes on top of that." : ""),
        ];
    }
}
