using System.Numerics;
using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>What a clock does to a loop that its blocks, as they are written, do not show.</summary>
internal static class SamplingWarnings
{
    /// <summary>A pair of roots with less damping than this makes a notch or a peak, whose place matters.</summary>
    private const double Resonant = 0.5;

    /// <summary>A notch that moves by this part of its frequency can miss a mode of usual damping.</summary>
    private const double NoticeableShift = 0.02;

    public static IEnumerable<Warning> Of(ResetLoop loop, Sampling sampling)
    {
        var rate = sampling.Rate.Hertz;
        if (loop.Plant.HasMeasurement && sampling.LatencySeconds > 0)
        {
            yield return Warning.Of(
                "latency-ignored",
                "The latency is not applied, since a measured plant is taken to hold it already. If the measurement "
                + "does not, multiply the plant by exp(-s*T).");
        }

        if (loop.Plant.HasMeasurement && loop.Plant.Band.To > Math.PI * rate * (1 + 1e-6))
        {
            yield return Warning.Of("data-above-nyquist", Invariant(
                $"The plant's points above {rate / 2:G6} Hz, half the rate, are left out. ")
                + "A response that reaches so far was not measured through this controller, and may lack the delay of "
                + "its hold and its latency.");
        }

        (string Name, LinearSystem Block)[] filters =
            [("C1", loop.C1), ("C2", loop.C2), ("C3", loop.C3), ("C4", loop.C4), ("Cs", loop.Cs)];
        var moved = filters
            .Select(filter => (filter.Name, Roots: RootsOf((TransferFunction)filter.Block), Kept: sampling.Prewarp))
            .Append(("the reset element", sampling.Element == ElementRule.Tustin ? loop.Reset.Poles : [], false));
        foreach (var (name, roots, kept) in moved)
        {
            var omega = roots.Where(root => Math.Abs(root.Real) < Resonant * root.Magnitude)
                .Select(root => root.Magnitude).DefaultIfEmpty().Max();
            var (warped, isBeyond) = (2 * rate * Math.Atan(omega / (2 * rate)), omega >= Math.PI * rate);
            if (warped < (1 - NoticeableShift) * omega && (isBeyond || !kept))
            {
                var advice = isBeyond ? "It lies above half the rate, so put it on the alias of its mode."
                    : name[0] == 'C' ? "Set prewarp = true under [sampling] to keep it in place."
                    : "The element is not prewarped, so move a linear notch to C3, or hold its input with \"zoh\".";
                yield return Warning.Of("resonance-moved", Invariant(
                    $"Tustin's transform moves the notch or resonance of {name} from {omega / Math.Tau:G5} Hz to ")
                    + Invariant($"{warped / Math.Tau:G4} Hz. {advice}"));
            }
        }
    }

    private static Complex[] RootsOf(TransferFunction block) => [.. block.Zeros, .. block.Poles];
}
