using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The steady state by an approximate method. A long sweep keeps one for each frequency, so it holds only the few
/// numbers from which its orbit can be made again.
/// </summary>
/// <param name="model">The loop.</param>
/// <param name="baseLinear">Its stability without resets.</param>
/// <param name="omega">The input's angular frequency.</param>
/// <param name="options">The method and the input.</param>
/// <param name="scale">The first harmonic of the element's input over its base-linear value.</param>
/// <param name="gamma">Γ, which scales the jumps further.</param>
internal sealed class TwoResetState(
    ContinuousTime model, Judgement baseLinear, double omega, ClosedLoopOptions options, Complex scale, double gamma)
    : ISteadyState
{
    /// <summary>Beyond so many times the bandwidth, little of a jump comes back to the trigger.</summary>
    private const double BandwidthsToCover = 8;

    private const int FewestTriggerHarmonics = 8;
    private const int MostTriggerHarmonics = 16_384;

    public int Step => 2;

    public int Periods => 1;

    private int Wanted => options.Method == ClosedLoopMethod.DescribingFunction ? 1 : options.Harmonics;

    /// <summary>
    /// The two resets, from the base-linear sinusoids and the phasors of the jumps that those alone give.
    /// </summary>
    public Orbit OrbitFrom(BaseResponse forced, Complex[] jumps) =>
        Orbit.AtZerosOf(forced.Trigger * scale, omega, jumps, gamma * scale);

    public double[] ResetPhases() => Whole().ResetPhases();

    public IWaveform? Waveform(int signal) => null;

    public TriggerOutline? Trigger() => Whole().Trigger();

    public IEnumerable<Warning> Warnings()
    {
        List<Warning> warnings = model.Closed.OrdersInBand(omega, 2, Wanted) < Wanted
            ? [Failure.CutOffWarning(model.Band), .. baseLinear.Warnings]
            : [.. baseLinear.Warnings];
        if (TriggerHasExtraZeros())
        {
            warnings.Add(Warning.Of(
                "multiple-resets",
                "The loop resets more than twice a period, which this method ignores. Use the exact method."));
        }

        return warnings;
    }

    private OrbitState Whole()
    {
        var (element, forced) = (model.Loop.Reset, model.Closed.Forced(omega, options.Input));
        var orbit =
            OrbitFrom(forced, PeriodicJump.Phasors(element, PeriodicJump.OwnKernel(element, omega)!, forced.States));
        return new(orbit, model.Closed, forced, model.Closed.OrdersInBand(omega, 2, Wanted));
    }

    /// <summary>
    /// Whether the trigger that these two resets give has more zeros than two. Extra zeros come from the loop's answer
    /// to a jump, so the harmonics must reach past its bandwidth, however few the result holds.
    /// </summary>
    private bool TriggerHasExtraZeros()
    {
        var enough = Math.Clamp(
            BandwidthsToCover * model.Bandwidth / (2 * omega), FewestTriggerHarmonics, MostTriggerHarmonics);
        var harmonics = Whole().TriggerHarmonics(model.Closed.OrdersInBand(omega, 2, (int)enough));

        // Where the first harmonic is too small to outweigh the others, its slope does.
        double size = 0, slope = 0;
        for (var i = 1; i < harmonics.Length; i++)
        {
            var part = harmonics[i].Magnitude / harmonics[0].Magnitude;
            (size, slope) = (size + part, slope + (2 * i + 1) * part);
        }

        if (size * size + slope * slope < 1)
        {
            return false;
        }

        var samples = new FourierSeries(harmonics, 2).Samples(perCycle: 4);
        var zeros = 0;
        for (var i = 0; i < samples.Length; i++)
        {
            zeros += samples[i] < 0 != (i > 0 ? samples[i - 1] : -samples[^1]) < 0 ? 1 : 0;
        }

        return zeros > 1;
    }
}
