using System.Numerics;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>
/// Nyquist's criterion, in continuous time or on a clock. It counts the unstable zeros of 1 + L by the argument
/// principle. Each known pole that is not stable is first traded for a stable one, which leaves no detours to make.
/// </summary>
internal static class Nyquist
{
    /// <summary>A count that is farther than this from a whole number shows that the band starts too late.</summary>
    private const double MostDoubt = 0.35;

    /// <summary>The slope where the band starts is taken over this ratio of frequencies.</summary>
    private const double SlopeSpan = 1.5;

    /// <summary>A slope that changes by more than this from one such span to the next is no trend.</summary>
    private const double MostBend = 0.5;

    /// <param name="time">The loop.</param>
    /// <param name="unstablePoles">Those of its measured responses, which do not show them.</param>
    public static Judgement Judge(TimeBase time, int unstablePoles = 0)
    {
        if (time.Loop.Cs is TransferFunction cs && Array.Exists(cs.Poles, Eigensystem.Grows))
        {
            return Unstable($"The shaping filter has an unstable pole.");
        }

        double Gain(double omega) => time.LoopGain(omega).Magnitude;
        var (from, to) = time.BandOf(Gain);
        if (Gain(to) < 1)
        {
            // Once |L| stays below 1, 1 + L cannot circle the origin, however the delay turns it.
            var level = (1 + Gain(to)) / 2;
            var loud = AdaptiveGrid.Coarse((from, to)).Concat(time.CornerFrequencies)
                .Where(omega => omega < to && !(Gain(omega) < level));
            return Count(time, from, Math.Min(to, 4 * loud.Append(from).Max()), unstablePoles);
        }

        return time.ReachesNyquist(to)
            ? Count(time, from, to, unstablePoles)
            : Unstable($"The loop has a delay, and its gain never falls below 1.");
    }

    private static Judgement Count(TimeBase time, double from, double to, int unstablePoles)
    {
        var poles = time.LoopPoles.Where(pole => pole.Real >= -1e-9 * pole.Magnitude).ToArray();
        Complex Trade(double omega, Complex pole) => (new Complex(0, time.Warped(omega)) - pole)
            / new Complex(pole == 0 ? to : pole.Magnitude, time.Warped(omega));
        Complex Difference(double omega) =>
            poles.Aggregate(1 + time.LoopGain(omega), (product, pole) => product * Trade(omega, pole));
        double Slope(double omega) => Math.Min(SlopeSpan * omega, to) is var next && next > omega
            ? Math.Log((Difference(next) / Difference(omega)).Magnitude) / Math.Log(next / omega)
            : 0;

        if (AdaptiveGrid.Sample(Difference, from, to, time.CornerFrequencies) is not { } samples)
        {
            return NotCertified($"The Nyquist curve winds too often to follow.");
        }

        // Below the band the function is taken as a power of s. Above it, each factor reaches the real axis by the
        // short way.
        var turns = samples.Zip(samples.Skip(1), (a, b) => (b.Value / a.Value).Phase).ToArray();
        var power = Slope(from);
        var rest = Math.IEEERemainder((1 + time.LoopGain(to)).Phase, Math.PI)
            + poles.Sum(pole => Trade(to, pole).Phase);
        var zeros = unstablePoles - (power * Math.PI / 2 + turns.Sum() - rest) / Math.PI;
        var count = Math.Round(zeros);
        return !(Math.Abs(zeros - count) <= MostDoubt) || count < 0
            || (time.IsMeasured && Math.Abs(Slope(SlopeSpan * from) - power) > MostBend)
                ? NotCertified(
                    $"The Nyquist curve cannot be closed. Measure from a fifth of the lowest corner, or lower.")
            : count > 0 ? Unstable($"The Nyquist curve shows {count} unstable closed-loop pole(s).") with
            {
                UnstablePoles = (int)count,
            }
            : Array.Exists(turns, turn => Math.Abs(turn) > 1) ? Marginal(time)
            : power < 0.5 || time.IsMeasured ? Certified($"The Nyquist curve shows no unstable closed-loop pole.")
            : time.HidesIntegrators(from) ? ApartFromHiddenIntegrator($"the Nyquist curve shows no unstable pole.")
            : Marginal(time);
    }
}
