using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// What the data add to the kernel of their <see cref="FittedLoop"/> over the span of an orbit: the Fourier series of
/// the difference, for as many harmonics as it matters.
/// </summary>
internal sealed class FitResidualSeries
{
    /// <summary>The first few harmonics make most of the answer, so they always come from the data.</summary>
    private const int FewestHarmonics = 4;

    private const int MostHarmonics = 65_536;

    /// <summary>The curves of the series are this part of the tolerance apart from it.</summary>
    private const double CurveError = 0.05;

    /// <summary>
    /// The trigger is traced more finely, since a dip that counts towards the reset risk can be very small.
    /// </summary>
    private const double TriggerCurveError = 1e-3;

    /// <summary>For each path from a unit jump, the harmonics of the orbit's own fundamental.</summary>
    private readonly Complex[][] series;
    private readonly double fundamental;
    private readonly int step;
    private readonly double[] allowed;

    private FitResidualSeries(Complex[][] series, double fundamental, int step, double[] allowed) =>
        (this.series, this.fundamental, this.step, this.allowed) = (series, fundamental, step, allowed);

    /// <summary>The size below which the corrected trigger has no sign.</summary>
    public double TriggerNoise => 4 * TriggerCurveError * allowed[^1];

    /// <summary>The angular frequency from which the series leaves the residual out.</summary>
    public double End => fundamental * (1 + step * (series[0].Length - 0.5));

    private int States => series.Length / allowed.Length;

    /// <param name="fittedLoop">The two loops.</param>
    /// <param name="orbit">The fitted loop's orbit.</param>
    /// <param name="sizes">About how large each signal is.</param>
    public static FitResidualSeries Of(FittedLoop fittedLoop, Orbit orbit, double[] sizes)
    {
        var (omega, step, paths) = (orbit.Omega / orbit.Periods, orbit.Step, fittedLoop.Measured.Closed);
        var allowed = Array.ConvertAll(sizes, size => fittedLoop.Tolerance * size);
        var limit = (int)Math.Min(MostHarmonics, Math.Floor((paths.Band.To / omega - 1) / step) + 1);
        var count = Math.Min(limit, FewestHarmonics * orbit.HalfPeriods);
        double LeftOut(int signal) => fittedLoop.ResidualAbove(omega * (1 + step * (count - 0.5)), orbit, signal);
        for (var signal = LoopSignal.Control; signal < sizes.Length; signal++)
        {
            while (count < limit && LeftOut(signal) > allowed[signal])
            {
                count = Math.Min(limit, 2 * count);
            }
        }

        using var data = new HarmonicTable(paths, omega, step, count, sizes.Length);
        using var fit = new HarmonicTable(fittedLoop.Model.Closed, omega, step, count, sizes.Length);
        var series = new Complex[sizes.Length * paths.ResetStates][];
        for (var entry = 0; entry < series.Length; entry++)
        {
            var (signal, state) = Math.DivRem(entry, paths.ResetStates);
            series[entry] = new Complex[count];
            for (var i = 0; i < count; i++)
            {
                // A subharmonic can lie below the band, where only the fit is known.
                var difference = data[i, signal, state] - fit[i, signal, state];
                series[entry][i] = Complex.IsFinite(difference) ? difference * new Complex(0, 2 / orbit.Span) : 0;
            }
        }

        return new(series, omega, step, allowed);
    }

    /// <summary>The part of K for a signal and a state, and its slope.</summary>
    public (double Value, double Slope) Evaluate(int signal, int state, double lag)
    {
        var (value, slope, _) = new FourierSeries(series[signal * States + state], step).Evaluate(fundamental * lag);
        return (value, slope * fundamental);
    }

    /// <summary>The part of a signal over an orbit's span, by the lag from its first jump.</summary>
    public Pulse Trace(Orbit orbit, int signal)
    {
        var harmonics = new Complex[series[0].Length];
        foreach (var jump in orbit.Jumps)
        {
            var first = Complex.FromPolarCoordinates(1, fundamental * (orbit.Jumps[0].Time - jump.Time));
            var turn = step == 2 ? first * first : first;
            for (var state = 0; state < States; state++)
            {
                var weight = first * jump.Size[state];
                for (var i = 0; i < harmonics.Length; i++, weight *= turn)
                {
                    harmonics[i] += series[signal * States + state][i] * weight;
                }
            }
        }

        var tolerance = (signal == allowed.Length - 1 ? TriggerCurveError : CurveError) * allowed[signal];
        var isNegligible =
            harmonics.Sum(harmonic => Math.Abs(harmonic.Real) + Math.Abs(harmonic.Imaginary)) < tolerance;
        return new(isNegligible ? [] : new FourierSeries(harmonics, step).ToPanels(fundamental, tolerance), null, 0);
    }
}
