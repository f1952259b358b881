using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// K(t) of the open loop's signals: in closed form as far as the blocks are transfer functions, and from there on as a
/// Fourier series.
/// </summary>
internal sealed class SeriesCurves
{
    private const int MostHarmonics = 65_536;
    private const int Signals = LoopSignal.Output + 1;

    private readonly BaseResponse forced;
    private readonly int states;
    private readonly Curve[] curves;

    /// <summary>For each curve, the sum of the sizes of the harmonics that were left out.</summary>
    private readonly double[] tails;

    private SeriesCurves(BaseResponse forced, Curve[] curves, double[] tails) =>
        (this.forced, states, this.curves, this.tails) = (forced, curves.Length / Signals, curves, tails);

    public static SeriesCurves Of(ContinuousTime model, BaseResponse forced)
    {
        var (omega, states, firstPass) = (forced.Omega, model.Open.ResetStates, FirstPass.Of(model));
        var closedForms = firstPass.SignalsAt(omega) * states;
        var (curves, tails) = (new Curve[Signals * states], new double[Signals * states]);
        for (var index = 0; index < closedForms; index++)
        {
            curves[index] = firstPass.Kernel(index / states, index % states, omega);
        }

        for (var index = closedForms; index < curves.Length; index++)
        {
            var (signal, state) = Math.DivRem(index, states);
            if (signal != LoopSignal.Control)
            {
                var jump = (forced.States[state] * model.Loop.Reset.Law.Gains[state]).Magnitude;
                var scale = forced.Phasors[signal].Magnitude / (jump + 1e-300);
                (curves[index], tails[index]) = Series(model, omega, signal, state, scale);
            }
        }

        return new(forced, curves, tails);
    }

    /// <summary>The largest error of any signal over its base-linear amplitude, and at most 1.</summary>
    public double Error(Orbit orbit)
    {
        var worst = 0.0;
        for (var signal = 0; signal < Signals; signal++)
        {
            var tail = orbit.Jumps[0].Size.Select((size, j) => Math.Abs(size) * tails[signal * states + j]).Sum();
            worst = tail == 0 ? worst : Math.Max(worst, tail / forced.Phasors[signal].Magnitude);
        }

        return worst < 1 ? worst : 1;
    }

    /// <summary>A signal's sinusoid plus its response to the jumps of an orbit with two resets.</summary>
    public Curve Waveform(Orbit orbit, int signal) => Curve.Sum(
        forced[signal],
        orbit.Jumps[0].Time,
        [.. orbit.Jumps[0].Size.Select((size, j) => (curves[signal * states + j], orbit.Jumps[0].Time, size))]);

    /// <summary>Takes harmonics until the rest is a small part of the scale, or the measured band ends.</summary>
    private static (
        Curve Curve, double Tail) Series(ContinuousTime model, double omega, int signal, int state, double scale)
    {
        var unit = new Orbit(omega, HalfPeriods: 1, [new Jump(0, Matrix.UnitVector(model.Open.ResetStates, state))]);
        var limit = model.Open.OrdersInBand(omega, 2, MostHarmonics);
        for (var count = FirstCount(model, omega, limit); ; count = Math.Min(4 * count, limit))
        {
            using var table = new HarmonicTable(model.Open, omega, 2, count, Signals);
            var harmonics = new Complex[count];
            table.WriteResponse(unit, signal, harmonics);
            var tail = Tail(harmonics);

            // A series that falls slowly is cut off sooner, since more terms would gain little.
            var target = scale * (count < 4096 ? 1e-9 : count < 16_384 ? 1e-6 : 1e-3);
            if (count == limit || tail < target)
            {
                var panels = new FourierSeries(harmonics, 2).ToPanels(omega, 0.1 * Math.Max(tail, 1e-10 * scale));
                return (new Curve(panels, alternates: true), tail);
            }
        }
    }

    /// <summary>The whole band if it is measured; otherwise enough to pass every corner of the blocks.</summary>
    private static int FirstCount(ContinuousTime model, double omega, int limit) =>
        model.IsMeasured
            ? limit : (int)Math.Min(limit, Math.Max(64, 2 * model.CornerFrequencies.DefaultIfEmpty().Max() / omega));

    /// <summary>
    /// Continues the last two octaves as a power of the order, taken to fall slowly if they are too short.
    /// </summary>
    private static double Tail(Complex[] harmonics)
    {
        double Sum(Range range) => harmonics.Take(range).Sum(harmonic => harmonic.Magnitude);
        var (quarter, half, all) = (harmonics.Length / 4, harmonics.Length / 2, harmonics.Length);
        var (earlier, later) = (Math.Log(half / Math.Max(quarter, 0.25)), Math.Log((double)all / half));
        var power = Math.Log(Sum(quarter..half) / earlier / (Sum(half..) / later)) / ((earlier + later) / 2);
        return Sum(half..) / (power > 0.15 ? Math.Exp(power * later) - 1 : 0.11);
    }
}
