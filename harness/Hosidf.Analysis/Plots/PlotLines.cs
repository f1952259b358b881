using System.Numerics;
using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Plots;

namespace Hosidf.Analysis.Plots;

/// <summary>Turns results into lines.</summary>
internal static class PlotLines
{
    private const int SamplesInAPeriod = 600;

    /// <summary>More than a plot has pixels across.</summary>
    private const int Columns = 2000;

    /// <summary>A harmonic this far below the first may be rounding, and its phase means nothing.</summary>
    private const double Null = 1e-9;

    /// <summary>A band of uncertainty reaches so many standard deviations to either side.</summary>
    private const double Deviations = 2;

    /// <summary>Where the uncertainty swallows the value, its band stops at this share of it.</summary>
    private const double LowestShare = 0.01;

    private const string Unknown = "not computed";

    public static IEnumerable<double> Hertz(this IEnumerable<Frequency> grid) => grid.Select(one => one.Hertz);

    public static IEnumerable<double> Hertz(this IEnumerable<ResultPoint> points) =>
        points.Select(point => point.Frequency.Hertz);

    public static double Decibels(double size) =>
        20 * Math.Log10(size) is var level && Math.Abs(level) < Null ? 0 : level;

    /// <summary>Decibels in the first pane, and degrees in the second.</summary>
    /// <param name="isLoopGain">Whether to take the turn of the phase on which a phase margin is read.</param>
    /// <param name="order">That of a harmonic, or 0 for a block.</param>
    public static PlotLine Bode(
        string label, Pen pen, IEnumerable<double> hertz, Complex[] values, bool isLoopGain = true, int order = 0) =>
        new(label, pen, hertz, values.Select(value => Decibels(value.Magnitude)),
            PhaseBranch.Degrees(values, isLoopGain, order))
        {
            Absent = values.Any(value => double.IsNormal(value.Magnitude)) ? null
                : values.Contains(Complex.Zero) ? "zero"
                : Unknown,
        };

    /// <summary>One harmonic over a sweep, as <see cref="Bode"/> draws it.</summary>
    public static PlotLine Harmonic(
        string label, Pen pen, IReadOnlyList<ResultPoint> points, int signal, int order, bool isLoopGain = false)
    {
        Complex Value(ResultPoint point) => point.Harmonic(signal, order) is not { } value ? Complex.NaN
            : value.Magnitude > Null * point.Signals[signal].Harmonics[0].Magnitude ? value
            : Complex.Zero;
        return Bode(label, pen, points.Hertz(), [.. points.Select(Value)], isLoopGain, order);
    }

    public static PlotLine Peaks(string label, Pen pen, IReadOnlyList<ResultPoint> points, int signal) => new(
        label, pen, points.Hertz(), points.Select(point => point.HasAnswer ? point.Signals[signal].Peak : double.NaN));

    /// <summary>The peak of the whole signal in a Bode plot, where it has no phase.</summary>
    public static PlotLine PeakDecibels(string label, IReadOnlyList<ResultPoint> points, int signal) =>
        new(label, LineRole.Peak, points.Hertz(), Peaks(label, default, points, signal).Y[0]!.Select(Decibels), null)
        {
            Absent = points.Any(point => point.HasAnswer) ? null : Unknown,
        };

    /// <summary>The uncertainty of a harmonic or, for the order 0, of the peak. A model has none.</summary>
    public static PlotLine[] Band(PlotLine line, IEnumerable<ResultPoint> points, int signal, int order) =>
        Band(line, points.Select(point => (!point.HasAnswer ? null
            : order == 0 ? point.Signals[signal].Uncertainty?.Peak / point.Signals[signal].Peak
            : point.Uncertainty(signal, order) / point.Harmonic(signal, order)?.Magnitude) ?? double.NaN));

    /// <param name="line">A line of a Bode plot.</param>
    /// <param name="relative">One standard deviation in the complex plane over the size, for each point.</param>
    public static PlotLine[] Band(PlotLine line, IEnumerable<double> relative)
    {
        double[] shares = [.. relative.Select(deviation => Deviations * deviation)];
        double[]? Moved(int pane, Func<double, double> by) =>
            line.Y[pane]?.Zip(shares, (value, share) => value + by(share)).ToArray();
        double[]?[] Edge(int side) =>
        [
            Moved(0, share => 20 * Math.Log10(Math.Max(1 + side * share, LowestShare))),
            Moved(1, share => side * 180 * (share >= 1 ? 1 : double.AsinPi(share))),
        ];
        return shares.All(double.IsNaN)
            ? []
            : [new("uncertainty, 2σ", LineRole.Band, line.X, Edge(-1)) { UpTo = Edge(1) }];
    }

    /// <summary>Whole periods of a function of the phase, with many samples near each reset and none on it.</summary>
    public static PlotLine Period(
        string label, Pen pen, Frequency frequency, double[] resets, Func<double, double> at, int periods = 1)
    {
        var (span, steps) = (Math.Tau * periods, SamplesInAPeriod * periods);
        double[] phases =
        [
            .. Enumerable.Range(0, steps + 1).Select(i => 1e-6 + (span - 2e-6) * i / steps)
                .Concat(resets.SelectMany(_ => Enumerable.Range(-20, 60), (reset, i) => reset + 2.5e-3 * i))
                .Where(phase => !resets.Any(reset => Math.Abs(phase - reset) < 1e-5))
                .Concat(resets.SelectMany(reset => new[] { reset - 1e-7, reset + 1e-7 }))
                .Where(phase => phase > 5e-7 && phase < span - 5e-7)
                .Order(),
        ];
        return new(label, pen, phases.Select(phase => 1e3 * phase / frequency.RadiansPerSecond), phases.Select(at));
    }

    /// <summary>A signal over one period or a subharmonic's several, or no points without a steady state.</summary>
    public static PlotLine Period(string label, Pen pen, ResultPoint point, string key)
    {
        if (point is not { HasAnswer: true, Sampling.Rate.Hertz: var rate })
        {
            return point.HasAnswer
                ? Period(label, pen, point.Frequency, [.. point.ResetPhases], point[key].At!, point.Periods ?? 1)
                : new(label, pen, [], [[]]);
        }

        var (angle, at) = (point.Frequency.RadiansPerSecond / rate, point[key].At!);
        var samples = Enumerable.Range(0, 1 + (int)Math.Ceiling(Math.Tau * (point.Periods ?? 1) / angle - 1e-9));
        return OverTime(label, pen, samples.Select(k => (k / rate, at(k * angle))), isHeld: true);
    }

    /// <summary>A signal over time in ms.</summary>
    /// <param name="isHeld">Whether to draw the samples as steps, as those of a sampled loop are.</param>
    public static PlotLine OverTime(
        string label, Pen pen, IEnumerable<(double Seconds, double Value)> samples, bool isHeld)
    {
        var all = samples.ToArray();

        // Of the samples within a part of a pixel, only the extremes show.
        (double Seconds, double Value)[] drawn = all.Length > 4 * Columns
            ? [.. all.Chunk(all.Length / Columns).SelectMany(column =>
                new[] { column.MinBy(one => one.Value), column.MaxBy(one => one.Value) }.Order())]
            : isHeld ? [.. all.Zip(all.Skip(1)).SelectMany(pair =>
                new[] { pair.First, (pair.Second.Seconds, pair.First.Value) })]
            : all;
        return new(label, pen, drawn.Select(one => 1e3 * one.Seconds), drawn.Select(one => one.Value));
    }
}
