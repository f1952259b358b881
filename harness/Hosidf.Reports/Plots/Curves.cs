using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Results;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Plots;

/// <summary>Turns results into lines.</summary>
internal static class Curves
{
    private const int SamplesInAPeriod = 600;

    /// <summary>A harmonic this far below the first may be rounding, and its phase means nothing.</summary>
    private const double Null = 1e-9;

    public static Line Over(string label, Pen pen, IReadOnlyList<ResultPoint> points, IEnumerable<double> values) =>
        new(label, pen, points.Select(point => point.Frequency.Hertz), values);

    public static Line Decibels(string label, Pen pen, IReadOnlyList<ResultPoint> points, int signal, int order) =>
        Over(label, pen, points, points.Select(point => 20 * Math.Log10(Harmonic(point, signal, order).Magnitude))
            .Select(decibels => Math.Abs(decibels) < Null ? 0 : decibels));

    public static Line Phase(string label, Pen pen, IReadOnlyList<ResultPoint> points, int signal, int order) =>
        Over(label, pen, points, Unwrapped(points.Select(point => Harmonic(point, signal, order))));

    public static Line Peaks(string label, Pen pen, IReadOnlyList<ResultPoint> points, int signal) =>
        Over(label, pen, points, points.Select(point => point.IsOk ? point.Signals[signal].Peak : double.NaN));

    /// <summary>One period of a function of the phase, with many samples near each reset and none on it.</summary>
    public static Line Period(string label, Pen pen, Frequency frequency, double[] resets, Func<double, double> at)
    {
        double[] phases =
        [
            .. Enumerable.Range(0, SamplesInAPeriod + 1).Select(i => 1e-6 + (Math.Tau - 2e-6) * i / SamplesInAPeriod)
                .Concat(resets.SelectMany(_ => Enumerable.Range(-20, 60), (reset, i) => reset + 2.5e-3 * i))
                .Where(phase => !resets.Any(reset => Math.Abs(phase - reset) < 1e-5))
                .Concat(resets.SelectMany(reset => new[] { reset - 1e-7, reset + 1e-7 }))
                .Where(phase => phase is > 5e-7 and < Math.Tau - 5e-7)
                .Order(),
        ];
        return new(label, pen, phases.Select(phase => 1e3 * phase / frequency.RadiansPerSecond), phases.Select(at));
    }

    /// <summary>One period of a signal, or no points if there is no steady state.</summary>
    public static Line Period(string label, Pen pen, Frequency frequency, Waveforms steady, string signal) =>
        steady.Exists
        ? Period(label, pen, frequency, steady.ResetPhases, steady.Signals[signal].At)
        : new(label, pen, []);

    /// <summary>
    /// Degrees, each within a turn of the one before. The cut avoids multiples of 90 degrees, where real responses and
    /// the jump at a null lie, and it favours lag.
    /// </summary>
    internal static IEnumerable<double> Unwrapped(IEnumerable<Complex> values)
    {
        var before = -45.0;
        foreach (var value in values)
        {
            var degrees = double.RadiansToDegrees(value.Phase);
            degrees -= 360 * Math.Ceiling((degrees - before - 161.8) / 360);
            before = double.IsNaN(degrees) ? before : degrees;
            yield return degrees;
        }
    }

    private static Complex Harmonic(ResultPoint point, int signal, int order) =>
        point.Harmonic(signal, order) is { } value
            && value.Magnitude > Null * point.Signals[signal].Harmonics[0].Magnitude
            ? value
            : Complex.NaN;
}
