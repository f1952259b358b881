using System.Numerics;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>What the H-beta test found. See <see cref="StabilityReport"/> for the members.</summary>
internal sealed record HBetaResult(
    Judgement Judgement, StabilityVector? Vector = null, double? MarginDegrees = null, HBetaWitness? Witness = null);

/// <summary>
/// The H-beta condition for one reset state: Gx + b Gz is strictly positive real for some b = β/ρ. Each frequency
/// bounds b from one side, through Re Gx + b Re Gz > 0, so the test is whether an interval is left.
/// </summary>
internal static class HBetaCondition
{
    public static HBetaResult Check(ContinuousTime model, Judgement baseLinear)
    {
        if (Exclusion(model, baseLinear) is { } exclusion)
        {
            return new(exclusion);
        }

        // Between the points of a measured response, only a closed-loop resonance needs more samples.
        var (from, to) = Band(model);
        double[] corners =
            [.. model.CornerFrequencies,
                .. AdaptiveGrid.Around(model.IsRational ? model.Realisation!.Poles : [])];
        var alongX = AdaptiveGrid.Sample(omega => Responses(model, omega).X, from, to, corners);
        Complex Other(double omega) => model.IsMeasured ? 1 + model.Closed.LoopGain(omega) : Responses(model, omega).Z;
        var alongZ = AdaptiveGrid.Sample(Other, from, to, corners);
        if (alongX is null || alongZ is null)
        {
            return new(NotCertified($"The responses wind too often to follow."));
        }

        // A vector is (Re Gz, Re Gx), as a complex number.
        Complex VectorAt(double omega) => Responses(model, omega) is var (x, z) ? new Complex(z.Real, x.Real) : default;
        var grid = alongX.Concat(alongZ).Select(sample => sample.Omega).Distinct().Order().ToArray();
        var vectors = Array.ConvertAll(grid, VectorAt);
        var nyquist = StabilityVector.Of(model.Loop.Reset, grid, vectors, VectorAt);
        var (least, most) = (Math.Round(nyquist.FromDegrees, 1) + 0.0, Math.Round(nyquist.ToDegrees, 1) + 0.0);
        var span = most - least > 360
            ? "The Nyquist stability vector turns by more than a full circle"
            : FormattableString.Invariant($"The Nyquist stability vector turns between {least} and {most} degrees");
        var (lower, upper) = (-Tightest(grid, vectors, VectorAt, side: 1), Tightest(grid, vectors, VectorAt, side: -1));
        if (!(lower < upper) || Array.Exists(vectors, vector => vector.Real == 0 && vector.Imaginary <= 0))
        {
            var reason = NotCertified($"{span}, so no half plane around 90 degrees holds it.");
            return new(reason, nyquist, 180 - Span(vectors));
        }

        var (low, high) = (Math.Atan(lower), Math.Atan(upper));
        var witness = new HBetaWitness(Math.Cos((low + high) / 2), Math.Sin((low + high) / 2));
        var margin = double.RadiansToDegrees(high - low);
        double RealPart(double omega) =>
            VectorAt(omega) is var v ? witness.Beta * v.Real + witness.Rho * v.Imaginary : 0;
        return !model.IsMeasured && FadesAtAnEnd(RealPart, from, to) is { } end
            ? new(NotCertified($"The limit of the real part at {end} frequency is zero."), nyquist, margin)
            : new(Certified($"{span}, within one half plane.{Caveat(model)}"), nyquist, margin, witness);
    }

    private static string Caveat(ContinuousTime model) =>
        model.IsMeasured ? " This holds in the measured band; outside it, and in the limits, it is assumed."
        : model.Delay > 0 ? " The theorem is for a finite state, so this takes the delay as a rational approximant."
        : "";

    private static Judgement? Exclusion(ContinuousTime model, Judgement baseLinear) => model.Closed.ResetStates switch
    {
        _ when baseLinear.Verdict != StabilityVerdict.Certified =>
            NotCertified($"The test needs a base-linear loop that is certified stable."),
        _ when baseLinear.HasHiddenIntegrator =>
            NotCertified($"The test needs every mode to decay, and a reset leaves its mark on the hidden integrator."),
        > 1 => NotCertified($"The test is for one reset state, and this element resets {model.Closed.ResetStates}."),
        _ when model.TriggerJumps =>
            NotCertified($"The test does not apply where a reset makes the trigger jump."),
        _ => null,
    };

    private static (double From, double To) Band(ContinuousTime model)
    {
        var (from, to) = model.BandOf(omega => model.Closed.LoopGain(omega).Magnitude);
        var poles =
            model.IsRational ? model.Realisation!.Poles.Select(pole => pole.Magnitude).ToArray() : [];
        return poles.Length > 0 ? (Math.Min(from, poles.Min() / 1e3), Math.Max(to, poles.Max() * 1e3))
            : model.IsMeasured ? (from, to)
            : (from, Math.Min(to, 2000 / model.Delay));
    }

    /// <summary>Gx and Gz, for the state as the user defined it.</summary>
    private static (Complex X, Complex Z) Responses(ContinuousTime model, double omega)
    {
        var (element, at) = (model.Loop.Reset, new Vector<double>(omega));
        Span<ComplexVector> paths = stackalloc ComplexVector[LoopSignal.Trigger(1) + 1];
        model.Closed.FromJumps(at, paths);
        var own = new ElementResponse(element, at, stackalloc ComplexVector[ElementResponse.BufferLength(element)]);
        var scale = element.Scales[element.ResetStates[0]];
        return (own.JumpToItself(0)[0] + paths[LoopSignal.State][0], paths[^1][0] / scale);
    }

    /// <summary>The least Re Gx / |Re Gz| over the frequencies at which Re Gz has the given sign.</summary>
    private static double Tightest(double[] grid, Complex[] vectors, Func<double, Complex> vectorAt, int side)
    {
        double Ratio(Complex vector) =>
            side * vector.Real > 0 ? vector.Imaginary / (side * vector.Real) : double.PositiveInfinity;
        var negated = Array.ConvertAll(vectors, vector => -Ratio(vector));
        return PeakSearch.Tops(grid, negated, omega => -Ratio(vectorAt(omega)), count: 8).Select(top => -top.Value)
            .Append(double.PositiveInfinity).Min();
    }

    /// <summary>
    /// The angle that the vectors sweep, with the Re Gx axis in it since ρ > 0: from 180 to 360 degrees.
    /// </summary>
    private static double Span(Complex[] vectors)
    {
        var angle = Math.IEEERemainder(vectors[0].Phase - Math.PI / 2, Math.Tau);
        var (least, most) = (Math.Min(0, angle), Math.Max(0, angle));
        foreach (var (from, to) in vectors.Zip(vectors.Skip(1)))
        {
            angle += Math.IEEERemainder(to.Phase - from.Phase, Math.Tau);
            (least, most) = (Math.Min(least, angle), Math.Max(most, angle));
        }

        return Math.Clamp(double.RadiansToDegrees(most - least), 180, 360);
    }

    /// <summary>
    /// Strictness needs Re H(0) > 0 and a positive limit of ω² Re H. Both are flat at the ends of the band.
    /// </summary>
    private static string? FadesAtAnEnd(Func<double, double> realPart, double from, double to) =>
        !(realPart(from) > 0.1 * realPart(10 * from)) ? "zero"
        : !(100 * realPart(to) > 0.1 * realPart(to / 10)) ? "infinite"
        : null;
}
