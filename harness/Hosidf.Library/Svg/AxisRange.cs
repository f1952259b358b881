using OxyPlot;
using OxyPlot.Axes;

namespace Hosidf.Library.Svg;

/// <summary>Chooses the ends and the ticks of an axis so that the last bits of the data cannot change them.</summary>
internal static class AxisRange
{
    private const double Slack = Math.PI * 1e-5;

    private static readonly double[] AngleSteps = [5, 10, 15, 30, 45, 90, 180, 360];

    /// <summary>A horizontal axis ends with the data, and a vertical one at a tick.</summary>
    public static OxyPlot.Axes.Axis For(Plots.Axis scale, AxisPosition position, IReadOnlyList<double> values)
    {
        var (low, high) = values.Count > 0 ? (values.Min(), values.Max()) : (1, 1);
        var isTight = position == AxisPosition.Bottom && high > low;
        OxyPlot.Axes.Axis axis = scale.IsLog ? Logarithmic(low, high, isTight) : Linear(low, high, isTight, scale);
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, scale.Title, 8);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E2E2E2"));
        (axis.MajorTickSize, axis.MinorTickSize, axis.ClipTitle) = (4, scale.IsLog ? 2 : 0, false);
        return axis;
    }

    private static TickedLinearAxis Linear(double low, double high, bool isTight, Plots.Axis scale)
    {
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low <= 1e-4 * size || size < 1e-200 || (scale.IsAngle && high - low < 1))
        {
            var margin = scale.IsAngle ? 10 : size < 1e-200 ? 1 : 0.1 * size;
            (low, high) = (low - margin, high + margin);
        }

        var least = (high - low) / 6 * (1 - Slack);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double[] round = [decade, 2 * decade, 5 * decade, 10 * decade, 20 * decade];
        var step = (scale.IsAngle ? [.. AngleSteps, .. round] : round).First(candidate => candidate >= least);
        var (first, last) = isTight
            ? (Math.Ceiling(low / step - Slack), Math.Floor(high / step + Slack))
            : (Math.Floor(low / step + Slack), Math.Ceiling(high / step - Slack));
        return new(scale.Ticks ?? [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step)])
        {
            Minimum = isTight ? low : (first - 0.1) * step,
            Maximum = isTight ? high : (last + 0.1) * step,
            LabelFormatter = value => Digits.Short(value, 6).Replace('-', '−'),
        };
    }

    private static TickedLogarithmicAxis Logarithmic(double low, double high, bool isTight)
    {
        var (first, last) = ((int)Math.Floor(Math.Log10(low) + Slack), (int)Math.Ceiling(Math.Log10(high) - Slack));
        last = Math.Max(last, first + 1);
        var margin = Math.Pow(10, 0.03 * (last - first));
        var (start, end) = isTight ? (low, high) : (Math.Pow(10, first) / margin, Math.Pow(10, last) * margin);
        var stride = (last - first + 6) / 7;
        double[] Ticks(int every, params double[] factors) =>
        [
            .. from exponent in Enumerable.Range(first, last - first + 1)
               where exponent % every == 0
               from factor in factors
               select factor * Math.Pow(10, exponent) into tick
               where tick >= start * (1 - Slack) && tick <= end * (1 + Slack)
               select tick,
        ];
        var all = Ticks(1, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        var major = end / start > 310 ? Ticks(stride, 1) : end / start > 6.1 ? Ticks(1, 1, 2, 5) : all;
        var isPlain = end / start <= 310 || (first >= -2 && last <= 4);
        return new(major.Length > 1 ? major : [start, end], last - first > 5 ? Ticks(1, 1) : all)
        {
            Minimum = start,
            Maximum = end,
            LabelFormatter = value =>
                (isPlain ? Digits.Short(value, 4) : $"10^{Digits.Fixed(Math.Log10(value), 0)}").Replace('-', '−'),
        };
    }

    // OxyPlot's own ticks come and go with rounding at the ends of an axis.
    private sealed class TickedLinearAxis(double[] ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }

    private sealed class TickedLogarithmicAxis(double[] major, double[] minor) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (major, major, minor);
    }
}
