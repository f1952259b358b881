using System.Numerics;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>The stability of a sampled loop without its resets: by its poles in z, or by Nyquist's criterion.</summary>
internal static class SampledStability
{
    /// <summary>A pole this near to the unit circle is on it, but for rounding.</summary>
    private const double OnTheCircle = 1e-11;

    /// <summary>
    /// A count of poles that is farther than this from a whole number shows that the band is too short.
    /// </summary>
    private const double MostDoubt = 0.35;

    private static readonly Judgement Marginal = NotCertified(
        $"A pole of the sampled loop lies on the unit circle, as with parallel integrators or a cancelled one.");

    /// <summary>
    /// The verdict, and the samples in which the slowest mode that is not marginal changes by the factor e. It is null
    /// if the poles cannot be found.
    /// </summary>
    public static (Judgement Judgement, double TimeConstant)? ByPoles(
        Matrix transition, SampledPaths paths, double rate)
    {
        // Less the identity, the slow poles near 1 keep their digits.
        if ((Growths(transition, 1) ?? Growths(transition, 0)) is not { } growths)
        {
            return null;
        }

        var (fastest, radius) = (growths.Max() * rate, Math.Exp(growths.Max()));
        var slowest = growths.Select(Math.Abs).Where(growth => growth > OnTheCircle).Append(1).Min();
        var judgement = growths.Max() switch
        {
            > OnTheCircle => Unstable($"A pole of the sampled loop has |z| = {radius:G7} (+{fastest:G4} rad/s)."),
            < -OnTheCircle =>
                Certified($"Every pole of the sampled loop has |z| = {radius:G7} ({fastest:G4} rad/s) or less."),
            _ when HidesIntegrator(paths, growths, slowest) => Certified(
                $"Apart from a hidden integrator, as when two stand in parallel, the sampled loop's poles are stable.")
                with
            { HasHiddenIntegrator = true },
            _ => Marginal,
        };
        return (judgement, 1 / slowest);
    }

    /// <summary>
    /// Counts the zeros of 1 + L outside the unit circle. Times 1 - p/z for each pole p that is not stable, it has no
    /// pole out there and is 1 at infinity, so each such zero turns it back by half a turn over the upper half circle.
    /// </summary>
    public static Judgement ByWinding(SampledPaths paths, LoopModel model, double rate)
    {
        var (loop, isMeasured) = (model.Loop, paths.Plant.Band.From > 0);
        if (((TransferFunction)loop.Cs).Poles.Any(Eigensystem.Grows))
        {
            return Unstable($"The shaping filter has an unstable pole.");
        }

        Complex Tustin(Complex pole) => (2 * rate + pole) / (2 * rate - pole);
        LinearSystem[] filters = [loop.C1, loop.C2, loop.C3, loop.C4];
        var isHeld = loop.Sampling!.Element == ElementRule.ZeroOrderHold;
        var poles = loop.Reset.Poles.Select(pole => isHeld ? Complex.Exp(pole / rate) : Tustin(pole))
            .Concat(filters.Cast<TransferFunction>().SelectMany(filter => filter.Poles).Select(Tustin))
            .Concat(paths.Plant.Poles).Where(pole => pole.Magnitude > 1 - OnTheCircle).ToArray();
        Complex Difference(double angle) => poles.Aggregate(
            1 + paths.LoopGain(angle),
            (product, pole) => product * (1 - pole - pole * Complex.Conjugate(new CirclePoint(angle).LessOne)));

        var corners = model.CornerFrequencies.Select(omega => omega / rate).ToArray();
        var from = isMeasured ? paths.Plant.Band.From * (1 + 1e-9) : corners.Append(1e-3).Min() / 1e3;
        if (paths.Plant.Band.To < Math.PI && !(paths.LoopGain(paths.Plant.Band.To * (1 - 1e-9)).Magnitude < 1))
        {
            return NotCertified($"{SampledFailures.ShortBand.Reason}");
        }

        if (!(from < Math.PI) || AdaptiveGrid.Sample(Difference, from, Math.PI, corners) is not { } samples)
        {
            return NotCertified($"The Nyquist curve of the sampled loop could not be followed.");
        }

        // Below the band the function is taken as a power of the frequency.
        var turns = samples.Zip(samples.Skip(1), (a, b) => (b.Value / a.Value).Phase).ToArray();
        var power = Math.Log((Difference(1.5 * from) / Difference(from)).Magnitude) / Math.Log(1.5);
        var zeros = -(power * Math.PI / 2 + turns.Sum()) / Math.PI;
        var count = Math.Round(zeros);
        var assumption = paths.Plant is HeldModel ? ""
            : isMeasured ? " This takes the plant to have no unstable pole, and to keep its trend outside the band."
            : " This takes the plant to have no unstable pole.";
        return !(Math.Abs(zeros - count) <= MostDoubt) || count < 0
                ? BaseLinearStability.Unclosed
            : count > 0 ? Unstable($"The Nyquist curve of the sampled loop shows {count} unstable pole(s).{assumption}")
            : (power > 0.5 && !isMeasured) || Array.Exists(turns, turn => Math.Abs(turn) > 1) ? Marginal
            : Certified($"The Nyquist curve of the sampled loop shows no unstable pole.{assumption}");
    }

    /// <summary>
    /// Whether one pole alone is on the circle, and no signal grows as the frequency falls below all the others.
    /// </summary>
    private static bool HidesIntegrator(SampledPaths paths, double[] growths, double slowest) =>
        growths.Count(growth => growth >= -OnTheCircle) == 1 && Enum.GetValues<LoopInput>().All(input =>
            paths.Forced(slowest / 1e4, input).Zip(paths.Forced(slowest / 1e3, input))
                .All(signal => signal.First.Magnitude <= 3 * signal.Second.Magnitude));

    /// <summary>ln |z| of each pole, or null if the iteration fails on the matrix with this shift.</summary>
    private static double[]? Growths(Matrix transition, double shift)
    {
        try
        {
            var poles = Eigensystem.Eigenvalues(transition.Scaled(1).AddToDiagonal(-shift));
            return Array.TrueForAll(poles, Complex.IsFinite)
                ? Array.ConvertAll(poles, pole => Math.Log((pole + shift).Magnitude))
                : null;
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }
}
