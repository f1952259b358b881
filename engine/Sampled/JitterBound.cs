using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A bound on the relative error of a closed loop's peaks and RMS values, where they come from a near common period or
/// from a run that does not repeat.
/// </summary>
/// <remarks>
/// Resets jitter over the clock, so the jumps have lines of every order, which alias onto any frequency. A near period
/// misplaces those from about the order 1/slip on. One of them may fall where the loop passes a jump best, which far
/// above the crossover is hundreds of times better than at the input's frequency.
/// </remarks>
internal sealed class JitterBound(SampledTime loop)
{
    /// <summary>
    /// Against runs over a million phases, the error on the bundled loops was up to 7 times the size of that line, and
    /// typically a twentieth of it.
    /// </summary>
    private const double Caution = 8;

    /// <summary>
    /// The most that is stated for a run that does not repeat, whose rare bursts no length of run bounds.
    /// </summary>
    private const double MostWithoutCycle = 0.3;

    /// <summary>For each reset state and each channel, the largest gain from a jump at any frequency.</summary>
    private double[][] LargestGains => field ??= AdaptiveGrid.Coarse((loop.Bandwidth / 1e3, loop.NyquistFrequency))
        .Concat(loop.CornerFrequencies.Where(omega => omega < loop.NyquistFrequency))
        .Select(omega => Array.ConvertAll(loop.Closed.FromJumps(omega / loop.Rate), Magnitudes))
        .Aggregate((most, gains) => [.. most.Zip(gains, (a, b) => a.Zip(b, double.MaxNumber).ToArray())]);

    /// <summary>
    /// For each reset state, the size of the jumps' lines if they all added up. A jump that is small where its state
    /// passes zero still changes with its lateness as that state does.
    /// </summary>
    /// <param name="cycle">What the run found.</param>
    /// <param name="forced">The phasor of each channel when nothing resets, or null to leave lateness out.</param>
    public double[] Strengths(Cycle cycle, Complex[]? forced) => [.. loop.Loop.Reset.Law.Gains.Select((gain, j) =>
        2 * cycle.Jumps.Total(j) / cycle.Length
        + 4 / cycle.Period.SamplesPerPeriod * (gain * forced?[LoopSignal.State + j] ?? 0).Magnitude)];

    /// <param name="cycle">What the run found.</param>
    /// <param name="ratio">The input's frequency over the rate.</param>
    /// <param name="forced">The phasor of each channel when nothing resets.</param>
    public double Of(Cycle cycle, double ratio, Complex[] forced)
    {
        if (loop.ResetStates == 0 || cycle is { Repeats: true, Period.IsExact: true })
        {
            return 0;
        }

        var (strengths, spacing) = (Strengths(cycle, forced), 1.0 / cycle.Period.Samples);
        var share = cycle.Sizes.Where(size => size.Value.Rms > 0).Select(size =>
            strengths.Select((strength, j) => strength * LargestGains[j][size.Key]).Sum() / size.Value.Rms);

        // A HIGS has kinks where a reset has jumps, so its lines fall with the square of their order, and add little.
        var line = Math.Min(share.DefaultIfEmpty().Max(), cycle.Switches is null ? double.PositiveInfinity : 1);
        return cycle.Repeats
            ? Math.Min(1, Caution * (line * Math.Max(cycle.Period.Slip(ratio), spacing) + Math.Tau * spacing))
            : Math.Min(MostWithoutCycle, Caution / 2 * line * cycle.Scatter);
    }

    private static double[] Magnitudes(Complex[] values) => Array.ConvertAll(values, value => value.Magnitude);
}
