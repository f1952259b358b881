namespace Hosidf.Engine;

/// <summary>
/// K(t): the closed loop's periodic response to a unit jump of each reset state that repeats every period, or every
/// half period with alternating sign. A steady state is the base-linear sinusoid plus K shifted to each reset.
/// </summary>
internal abstract class Kernel(ResetElement element, BaseResponse forced)
{
    public ResetElement Element => element;

    public BaseResponse Forced => forced;

    public int ResetStates { get; } = element.ResetStates.Length;

    public double Omega => forced.Omega;

    public double HalfPeriod => Math.PI / forced.Omega;

    /// <summary>Whether the loop has a finite state. Only then is its transient exact.</summary>
    public abstract bool HasStates { get; }

    /// <summary>Whether a reset moves the trigger at once.</summary>
    public abstract bool TriggerJumps { get; }

    /// <summary>The time in which the base-linear loop forgets a jump.</summary>
    public abstract double Memory { get; }

    /// <summary>The error of the trigger, as a part of its base-linear amplitude.</summary>
    public virtual double Noise => ZeroSearch.RelativeNoise;

    /// <summary>Whether K exists and is accurate for an orbit of this kind.</summary>
    public abstract bool Serves(bool isSymmetric);

    /// <summary>
    /// K and its slope just before a lag in (0, span]. Entry i r + j is the response to state j of reset state i, or
    /// of the trigger for i = r.
    /// </summary>
    public abstract void Sample(double lag, bool isSymmetric, Span<double> values, Span<double> slopes);

    /// <summary>
    /// The orbit with whatever <see cref="Waveforms"/> and <see cref="Attracts"/> need beside the jumps.
    /// </summary>
    public virtual Orbit Complete(Orbit orbit) => orbit;

    /// <summary>Traces any channel over the orbit's span, from its first jump. A panel starts at each jump.</summary>
    public abstract Func<int, Curve> Waveforms(Orbit orbit);

    /// <summary>Whether the orbit's Floquet multipliers lie inside the unit circle.</summary>
    public abstract bool Attracts(Orbit orbit);

    /// <summary>
    /// The loop's response in time: from rest, or from the state on an orbit where the kernel has states.
    /// </summary>
    public abstract Transient Start(Orbit? from);

    /// <summary>Why K is too coarse to give this orbit as an answer, or null if it is not.</summary>
    public virtual Failure? Objection(Orbit orbit) => null;

    /// <summary>The relative error from cutting off K's series, or null if it has none.</summary>
    public virtual double? TruncationError(Orbit orbit) => null;

    public ZeroSearch SearchAfterReset() => new(Noise * Forced.Trigger.Magnitude, startsAtZero: !TriggerJumps);

    /// <summary>A size against which to judge a change in the jump of a state.</summary>
    public double JumpScale(int state, double size) => Forced.States[state].Magnitude + Math.Abs(size) + 1e-300;
}
