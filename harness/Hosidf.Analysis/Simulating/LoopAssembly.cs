using System.Numerics;
using Hosidf.Formats.Loops;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>
/// Puts the simulator's loop together from the sections of a loop file. It solves <c>cglp</c> and <c>crossover_hz</c>
/// on simulated harmonics, unless they rest on data, a clock or a HIGS: then it takes the numbers of the design.
/// </summary>
internal sealed class LoopAssembly(LoadedLoop loaded, BlockAlgebra algebra, CancellationToken cancellation)
{
    private static readonly Block One = Block.Constant(1);

    private LoopDocument Document => loaded.Document;

    /// <param name="plant">The plant, or null for the one that the file gives.</param>
    public Loop Loop(Block? plant)
    {
        var (c1, c2, c3, c4, cs) = (Of("c1", 1), Of("c2", 0), Of("c3", 1), Of("c4", 1), Of("cs", 1));
        var element = Document.Reset is { } reset ? ElementOf(reset, cs) : Element.Constant(1);
        plant ??= Of("plant", 1);
        var gain = loaded.CrossoverGain;
        if (Document is { CrossoverHz: { } text, Sampling: null, Reset: null or { Higs: null } } && !algebra.IsMeasured)
        {
            var hertz = algebra.Of(text).Real;
            var parallel = FirstHarmonic(element, cs, hertz) + c2.ResponseAt(hertz);
            gain = 1 / (parallel * (c1 * c3 * plant * c4).ResponseAt(hertz)).Magnitude;
        }

        Block Sampled(Block block) =>
            Document.Sampling is { Prewarp: true } ? Prewarping.Of(block, Stage()!.RateHz) : block;
        return new(
            element, Sampled(c1), Sampled(c2), Block.Constant(gain) * Sampled(c3), Sampled(c4), Sampled(cs), plant);
    }

    /// <summary>The clock of a sampled loop, or null.</summary>
    public StageSettings? Stage() => Document.Sampling is not { } sampling ? null : new()
    {
        RateHz = algebra.Of(sampling.RateHz).Real,
        Delay = algebra.Of(sampling.Latency ?? "0").Real,
        Element = "zoh".Equals(sampling.Element, StringComparison.OrdinalIgnoreCase)
            ? ElementSampling.Held
            : ElementSampling.Tustin,
    };

    private Block Of(string key, double otherwise) =>
        Document.Blocks.TryGetValue(key, out var text) ? algebra.Of(text) : Block.Constant(otherwise);

    private Element ElementOf(ResetText reset, Block shaping)
    {
        var gamma = reset.Gamma is [var whole] && algebra.Of(whole).RealRows is [[_, _, ..], _, ..] square
            ? [.. square.Select((row, i) => row[i])]
            : algebra.Vector(reset.Gamma);
        var element = reset.Cglp is { } wanted ? CglpOf(wanted, gamma[0], shaping)
            : reset.Higs is var (hz, gain) ? Element.Higs(Math.Tau * algebra.Of(hz).Real, algebra.Of(gain).Real)
            : reset.Base is { } baseLinear ? Element.OfBase(algebra.Of(baseLinear), gamma)
            : Element.OfMatrices(
                algebra.Matrix(reset.A!),
                algebra.Vector(reset.B!),
                algebra.Vector(reset.C!),
                algebra.Of(reset.D ?? "0").Real,
                gamma);
        if (reset is not { DeadBand: null, Dwell: null } && Document.Sampling is not null && reset.Higs is null)
        {
            element = element.WithLaw(
                new GuardedReset(algebra.Of(reset.DeadBand ?? "0").Real, algebra.Of(reset.Dwell ?? "0").Real));
        }

        return reset.After is { } filter ? element.FollowedBy(algebra.Of(filter)) : element;
    }

    private Element CglpOf(CglpText wanted, double gamma, Block shaping)
    {
        var (hertz, corner) = (algebra.Of(wanted.Hz).Real, Math.Tau * algebra.Of(wanted.CornerHz).Real);
        var pole = corner / Math.Sqrt(1 + Math.Pow(4 * (1 - gamma) / (Math.PI * (1 + gamma)), 2));
        var rollOff = algebra.IsMeasured
            ? loaded.Cglp!.RollOff.RadiansPerSecond
            : RollOff(
                Math.Tau * hertz,
                double.DegreesToRadians(algebra.Of(wanted.LeadDeg).Real),
                corner,
                FirstHarmonic(Element.FirstOrder(pole, pole, gamma), shaping, hertz));
        return Element.OfMatrices([[-pole]], [pole], [1], corner / (rollOff - corner), [gamma]).FollowedBy(
            Block.Constant(1 - corner / rollOff) * Block.Ratio([1 / corner, 1], [1 / rollOff, 1]));
    }

    /// <summary>
    /// The lowest pole above the corner that gives a CgLp the wanted lead, from its resetting lag's first harmonic.
    /// </summary>
    private static double RollOff(double omega, double lead, double corner, Complex lag)
    {
        var (a, b, left) = (lag.Real, lag.Imaginary, lead - Math.Atan(omega / corner));
        var q = Math.Tan(left);
        var square = a * q - b;
        var linear = b * omega * q + b * corner + a * omega - (a - 1) * corner * q;
        var constant = -omega * corner * (b * q + a - 1);
        var larger = -(linear + Math.CopySign(Math.Sqrt(linear * linear - 4 * square * constant), linear)) / 2;

        // The tangent is the same half a turn on, so a root may give the opposite phase.
        bool Leads(double x) =>
            ((lag * x + corner * (1 - lag)) / new Complex(x, omega) * Complex.FromPolarCoordinates(1, -left)).Real > 0;
        double[] roots = [larger / square, constant / larger];
        return roots.Where(x => x > corner && Leads(x)).DefaultIfEmpty(double.NaN).Min();
    }

    /// <summary>Cr_1</summary>
    private Complex FirstHarmonic(Element element, Block shaping, double hertz)
    {
        var alone = new Loop(element, One, Block.Constant(0), One, One, shaping, One);
        var result = Simulator.SteadyState(alone, Injection.OpenLoop, hertz, cancellation: cancellation);
        return result.HasState
            ? result.State.Cr.Harmonic(1)
            : throw new UsageException($"The element cannot be simulated where it is designed: {result.Reason}.");
    }
}
