using System.Numerics;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>
/// The stability of the loop without resets: by its poles, or by Nyquist's criterion if it has no finite state.
/// </summary>
internal static class BaseLinearStability
{
    private const string Hidden = "Apart from a hidden integrator, as when two stand in parallel,";

    private static readonly Judgement Marginal = NotCertified(
        $"A closed-loop pole lies on the imaginary axis, as when a zero cancels an integrator.");

    /// <summary>The response is no power of s yet where its band starts, so its course below is unknown.</summary>
    public static Judgement Unclosed { get; } = NotCertified(
        $"The Nyquist curve cannot be closed. Measure from a fifth of the lowest resonance or corner, or lower.");

    /// <summary>Nyquist's criterion needs the blocks' unstable poles, which an inner loop does not show.</summary>
    public static Judgement Check(LoopModel model)
    {
        var hasInnerLoop = Array.Exists(model.Loop.Blocks, block => block is DelayedRatio or MeasuredCombination);
        return (model.IsMeasured, hasInnerLoop) switch
        {
            (false, true) => ByPoles(model),
            (true, true) => ByFits(model) ?? ByWinding(model),
            _ => model.Kind == BlockKind.Rational ? ByPoles(model) : WithFitsBelow(model, ByWinding),
        };
    }

    /// <summary>
    /// A verdict by Nyquist's criterion. Where the curve cannot be closed, good fits continue it below.
    /// </summary>
    public static Judgement WithFitsBelow(LoopModel model, Func<LoopModel, Judgement> byWinding)
    {
        var judgement = byWinding(model);
        if (judgement != Unclosed || !model.IsMeasured || !HasGoodFits(model))
        {
            return judgement;
        }

        var continued = byWinding(LoopModel.Of(model.Loop.Replacing(data => ModelFitter.Fit(data).ContinuedDown())));
        return continued.Verdict == StabilityVerdict.NotCertified
            ? judgement
            : continued with { Reason = $"{continued.Reason} Below the band, a fitted model gives the trend." };
    }

    private static bool HasGoodFits(LoopModel model) => model.Loop.Blocks.SelectMany(block => block.Leaves)
        .OfType<MeasuredResponse>().All(data => data.Values.Count > 2 && !ModelFitter.Fit(data).IsPoor);

    /// <summary>The verdict on the loop of fitted models, or null if there are no good ones or it has none.</summary>
    private static Judgement? ByFits(LoopModel model)
    {
        try
        {
            return HasGoodFits(model)
                && LoopModel.Of(model.Loop.Replacing(response => ModelFitter.Fit(response).Model)).BaseLinear
                    is { Verdict: not StabilityVerdict.NotCertified } fitted
                ? fitted with { Reason = $"{fitted.Reason} This takes each measured response as its fitted model." }
                : null;
        }
        catch (ArgumentException)
        {
            // The fits make a block improper.
            return null;
        }
    }

    private static Judgement ByPoles(LoopModel model) => model.Realisation?.Growth switch
    {
        null => Unstable($"The loop is ill-posed: its gain is -1 at infinite frequency."),
        double.NegativeInfinity => Certified($"The loop has no states."),
        < 0 and var growth => Certified($"Every closed-loop pole has a real part of {growth:G4} rad/s or less."),
        > 0 and var growth => Unstable($"A closed-loop pole has the real part +{growth:G4} rad/s."),
        _ => ApartFromIntegrators(model, model.Realisation),
    };

    private static Judgement ApartFromIntegrators(LoopModel model, Realisation system)
    {
        var others = Array.FindAll(system.Poles, pole => pole.Magnitude > 1e-12 * system.A.Norm());
        if (others.Length == 0 || !Array.TrueForAll(others, pole => pole.Real < -1e-10 * pole.Magnitude)
            || !HidesIntegrators(model, others.Min(pole => pole.Magnitude) / 1e3))
        {
            return Marginal;
        }

        var slowest = others.MaxBy(pole => pole.Real);
        var imaginary =
            slowest.Imaginary == 0 ? "" : FormattableString.Invariant($" +- {Math.Abs(slowest.Imaginary):G4}j");
        return Certified(
            $"{Hidden} every closed-loop pole is stable. The slowest is {slowest.Real:G4}{imaginary} rad/s.")
            with
        { HasHiddenIntegrator = true };
    }

    /// <summary>
    /// Whether no signal grows, under any input, as the frequency falls on from one below every corner.
    /// </summary>
    private static bool HidesIntegrators(LoopModel model, double omega) => Enum.GetValues<LoopInput>().All(input =>
    {
        var (here, lower) = (model.Closed.Forced(omega, input).Phasors, model.Closed.Forced(omega / 10, input).Phasors);
        return Enumerable.Range(LoopSignal.Control, here.Length - LoopSignal.Control)
            .All(signal => lower[signal].Magnitude <= 3 * here[signal].Magnitude);
    });

    private static Judgement ByWinding(LoopModel model)
    {
        if (model.Loop.Cs is TransferFunction cs && Array.Exists(cs.Poles, Eigensystem.Grows))
        {
            return Unstable($"The shaping filter has an unstable pole.");
        }

        double Gain(double omega) => model.Closed.LoopGain(omega).Magnitude;
        var (from, to) = model.BandOf(Gain);
        if (!(from < to && Gain(to) < 1))
        {
            return model.IsMeasured
                ? NotCertified($"The measured band ends before the loop gain has fallen below 1.")
                : Unstable($"The loop has a delay, and its gain never falls below 1.");
        }

        if (model.IsMeasured && Gain(from) < 1 && Gain(from) > 1.2 * Gain(Math.Min(1.5 * from, to)))
        {
            return NotCertified($"The loop gain is below 1 and falling where the band starts: a crossover is missing.");
        }

        // Once |L| stays below 1, 1 + L cannot circle the origin, however the delay turns it.
        var level = (1 + Gain(to)) / 2;
        var loud =
            AdaptiveGrid.Coarse((from, to)).Concat(model.CornerFrequencies).Where(omega => !(Gain(omega) < level));
        var top = Math.Min(to, 4 * loud.Append(from).Max());
        return Count(model, from, top, []);
    }

    /// <summary>
    /// Counts the zeros of 1 + L in the right half plane by the argument principle. Each pole that is not stable is
    /// first traded for a stable one, which leaves a function without poles there and no detours to make.
    /// </summary>
    private static Judgement Count(LoopModel model, double from, double to, Complex[] fitted)
    {
        var outside = model.Loop.Cs is TransferFunction cs ? cs.Poles.ToList() : [];
        var poles = model.Poles.Concat(fitted)
            .Where(pole => !outside.Remove(pole) && pole.Real >= -1e-9 * pole.Magnitude).ToArray();
        double Corner(Complex pole) => pole == 0 ? to : pole.Magnitude;
        Complex Trade(double omega, Complex pole) => (new Complex(0, omega) - pole) / new Complex(Corner(pole), omega);
        Complex Difference(double omega) =>
            poles.Aggregate(1 + model.Closed.LoopGain(omega), (product, pole) => product * Trade(omega, pole));

        var samples = AdaptiveGrid.Sample(Difference, from, to, model.CornerFrequencies);
        if (samples is null)
        {
            return NotCertified($"The Nyquist curve winds too often to follow.");
        }

        // Below the band the function is taken as a power of s. Above it, each factor returns to 1 by the short way.
        var turns = samples.Zip(samples.Skip(1), (a, b) => (b.Value / a.Value).Phase).ToArray();
        var second = Math.Min(1.5 * from, to);
        var power = Math.Log((Difference(second) / Difference(from)).Magnitude) / Math.Log(second / from);
        var rest = (1 + model.Closed.LoopGain(to)).Phase + poles.Sum(pole => Trade(to, pole).Phase);
        var zeros = -(power * Math.PI / 2 + turns.Sum() - rest) / Math.PI;
        var count = Math.Round(zeros);

        // Only an unstable pole can turn the curve the other way, and a fit shows whether the data have one.
        if (count < 0 && fitted.Length == 0 && model.Loop.Plant is MeasuredResponse plant && HasGoodFits(model)
            && ModelFitter.Fit(plant) is var fit && fit.Poles.Any(Eigensystem.Grows))
        {
            return Count(model, from, to, [.. fit.Poles.Where(Eigensystem.Grows)]);
        }

        if (!(Math.Abs(zeros - count) <= 0.35) || count < 0)
        {
            return Unclosed;
        }

        var unstable = fitted.Length > 0 ? "the unstable poles of its fit" : "no unstable pole";
        var assumption = model.IsMeasured
            ? $" This takes the measured block to have {unstable}, and to keep its trend outside the band."
            : "";
        return count > 0 ? Unstable($"The Nyquist curve shows {count} unstable closed-loop pole(s).{assumption}")
            : Array.Exists(turns, turn => Math.Abs(turn) > 1) ? Marginal
            : power < 0.5 || model.IsMeasured
            ? Certified($"The Nyquist curve shows no unstable closed-loop pole.{assumption}")
            : HidesIntegrators(model, from)
                ? Certified($"{Hidden} the Nyquist curve shows no unstable pole.") with { HasHiddenIntegrator = true }
            : Marginal;
    }
}
