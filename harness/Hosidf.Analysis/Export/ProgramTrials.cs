using System.Globalization;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Analysis.Export;

/// <summary>What an export finds out by running its program.</summary>
internal static class ProgramTrials
{
    private const int VectorSamples = 2000;

    /// <summary>A sine is run for six periods, but for no fewer or more samples than these.</summary>
    private const int Fewest = 2000, Most = 300_000;

    /// <summary>
    /// The largest RMS difference between the force in single precision and the exact one, as a share of the exact
    /// one, for a sine as the error: across the loop's band, and at each notch.
    /// </summary>
    public static (double Share, double Hertz) Rounding(LoadedLoop loaded)
    {
        var (loop, program) = (loaded.Loop, ControllerCode.Of(loaded.Loop, Hardware.Ideal));
        var rate = loop.Sampling!.Rate.Hertz;
        var notches = new[] { loop.C1, loop.C2, loop.C3 }.SelectMany(block => ((TransferFunction)block).Zeros)
            .Where(zero => zero.Imaginary > 0).Select(zero => zero.Magnitude / Math.Tau);
        return loaded.Band.Grid(7).Select(frequency => frequency.Hertz).Concat(notches)
            .Select(hertz => Math.Min(hertz, 0.4321 * rate))
            .Max(hertz =>
            {
                var errors = Signal((int)Math.Clamp(6 * rate / hertz, Fewest, Most), k => Sine(k * hertz / rate));
                double[] Late(ExportPrecision precision) =>
                    Forces(new(program, precision), errors, new double[errors.Length])[(errors.Length / 2)..];
                var (exact, rounded) = (Late(ExportPrecision.Double), Late(ExportPrecision.Single));
                var difference = Spread([.. rounded.Zip(exact, (x, y) => x - y)]);
                return (difference == 0 ? 0 : double.IsNaN(difference) ? 1 : difference / Spread(exact), hertz);
            });
    }

    /// <summary>
    /// Inputs from rest with the forces that they must give, as CSV. The error changes its sign again and again, and
    /// the feedforward drives the force into each limit for several of those changes.
    /// </summary>
    public static string Vectors(LoadedLoop loaded, ControllerProgram program, ExportPrecision precision)
    {
        var none = new double[VectorSamples];
        double Shape(int k) => Sine(k / 97.3) + 0.3 * Sine(k / 23.1);
        var unlimited = new ProgramRun(ControllerCode.Of(loaded.Loop, Hardware.Ideal), ExportPrecision.Double);
        var swing = Forces(unlimited, Signal(VectorSamples, Shape), none).Max(Math.Abs) is > 0 and var most ? most : 1;
        var (low, high) = loaded.Hardware.Saturation ?? (-2 * swing, 2 * swing);
        var size = Math.Max((high - low) / (4 * swing), 3 * loaded.Loop.Reset.DeadBand);
        var errors = Signal(VectorSamples, k => size * Shape(k));
        var ahead = Signal(VectorSamples, k => (k / 250) switch { 2 => high, 5 => low, _ => (low + high) / 2 });
        var rows = errors.Zip(ahead, Forces(new(program, precision), errors, ahead));
        return string.Concat(rows
            .Select(row => string.Create(CultureInfo.InvariantCulture, $"{row.First:R},{row.Second:R},{row.Third:R}\n"))
            .Prepend("error,feedforward,force\n"));
    }

    /// <summary>The phase keeps the samples off the zero crossings, where rounding would decide a reset.</summary>
    private static double Sine(double turns) => Math.Sin(Math.Tau * turns + 0.3);

    /// <summary>Values that both precisions hold exactly.</summary>
    private static double[] Signal(int count, Func<int, double> at) =>
        [.. Enumerable.Range(0, count).Select(k => (double)(float)at(k))];

    private static double[] Forces(ProgramRun run, double[] errors, double[] feedforward) =>
        [.. errors.Zip(feedforward, run.Update)];

    /// <summary>The RMS about the mean, since an integrator's offset is no fault in a closed loop.</summary>
    private static double Spread(double[] values) =>
        values.Average() is var mean ? Math.Sqrt(values.Average(value => (value - mean) * (value - mean))) : 0;
}
