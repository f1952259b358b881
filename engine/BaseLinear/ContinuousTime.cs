using System.Numerics;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>A loop in continuous time: its frequency responses and, if its blocks are models, its states.</summary>
internal sealed class ContinuousTime : TimeBase
{
    /// <summary>A plant's fit that does not roll off is given a pole so many times above its band.</summary>
    private const double RollOff = 30;

    private readonly Lazy<Realisation?> realisation;
    private readonly double[] resonances;

    public ContinuousTime(ResetLoop loop)
        : base(loop)
    {
        (Open, Closed) = (new LoopPaths(loop, isClosed: false), new LoopPaths(loop, isClosed: true));
        resonances = [.. loop.Reset.Poles.Concat(BlockPoles)
            .Where(pole => Math.Abs(pole.Real) < 1e-13 * pole.Imaginary).Select(pole => pole.Imaginary)];
        realisation = new(() => Realisation.Of(loop));
    }

    public LoopPaths Open { get; }

    public LoopPaths Closed { get; }

    /// <summary>Whether every block is a ratio of polynomials.</summary>
    public bool IsRational => !IsMeasured && Delay == 0;

    /// <summary>The closed loop in state space, if no block is measured; null if it is ill-posed.</summary>
    public Realisation? Realisation => realisation.Value;

    /// <summary>Whether a jump reaches the trigger as a jump, as it does through blocks that do not roll off.</summary>
    public bool TriggerJumps =>
        Array.Exists(Loop.Reset.ResetStates, state => Loop.Reset.Output[state] != 0) && Array.TrueForAll(
            [Loop.C3, Loop.Plant, Loop.C4, Loop.C1, Loop.Cs],
            block => block is TransferFunction { RelativeDegree: 0, Gain: not 0 });

    public override (double From, double To) Band => Closed.Band;

    public override IEnumerable<Complex> LoopPoles => Loop.Reset.Poles.Concat(
        new[] { Loop.C1, Loop.C2, Loop.C3, Loop.C4, Loop.Plant }.OfType<TransferFunction>().SelectMany(x => x.Poles));

    public override Complex LoopGain(double omega) => Closed.LoopGain(omega);

    public override Complex SensorGain(double omega) => Loop.C4.At(omega);

    public override Complex[] Phasors(double omega, LoopInput input) => Closed.Forced(omega, input).Phasors;

    /// <summary>Nyquist's criterion needs the blocks' unstable poles, which an inner loop does not show.</summary>
    public override Judgement Judge() => !IsRational && !Array.Exists(Loop.Blocks, block => block is DelayedRatio)
        ? Nyquist.Judge(this)
        : Realisation?.Growth switch
        {
            null => Unstable($"The loop is ill-posed: its gain is -1 at infinite frequency."),
            double.NegativeInfinity => Certified($"The loop has no states."),
            < 0 and var growth => Certified($"Every closed-loop pole has a real part of {growth:G4} rad/s or less."),
            > 0 and var growth => Unstable($"A closed-loop pole has the real part +{growth:G4} rad/s.") with
            {
                UnstablePoles = Realisation.Poles.Count(Eigensystem.Grows),
            },
            _ => ApartFromIntegrators(Realisation),
        };

    public override TimeBase WithGain(double gain) =>
        new ContinuousTime(Loop with { C3 = LinearSystem.Multiply(gain, Loop.C3) });

    public override TimeBase WithFits(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits) =>
        new ContinuousTime(WithFits(fits, gain: 1));

    /// <summary>The blocks with each fit times a gain. No plant passes a jump on, whatever its fit says.</summary>
    public ResetLoop WithFits(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits, double gain) =>
        Loop.Replacing(data => fits[data].Model is { RelativeDegree: 0 } model && Loop.Plant.Leaves.Contains(data)
            ? gain * model / (TransferFunction.S / (RollOff * data.Band.To) + 1)
            : gain * fits[data].Model);

    public override TimeBase Completed(IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits, TimeBase fitted) =>
        new ContinuousTime(Loop.Replacing(data => fits[data].Completed));

    /// <summary>Whether a multiple of ω, odd if the step is 2, falls on an undamped pole of a block.</summary>
    public bool Resonates(double omega, int step, double tolerance = 1e-13)
    {
        foreach (var resonance in resonances)
        {
            if (Math.Abs(Math.IEEERemainder(resonance / omega - 1, step)) < tolerance * resonance / omega)
            {
                return true;
            }
        }

        return false;
    }

    private Judgement ApartFromIntegrators(Realisation system)
    {
        var others = Array.FindAll(system.Poles, pole => pole.Magnitude > 1e-12 * system.A.Norm());
        if (others.Length == 0 || !Array.TrueForAll(others, pole => pole.Real < -1e-10 * pole.Magnitude)
            || !HidesIntegrators(others.Min(pole => pole.Magnitude) / 1e3))
        {
            return Marginal(this);
        }

        var slowest = others.MaxBy(pole => pole.Real);
        var imaginary =
            slowest.Imaginary == 0 ? "" : FormattableString.Invariant($" +- {Math.Abs(slowest.Imaginary):G4}j");
        return ApartFromHiddenIntegrator(
            $"every closed-loop pole is stable. The slowest is {slowest.Real:G4}{imaginary} rad/s.");
    }
}
