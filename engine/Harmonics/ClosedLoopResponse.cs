using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The closed loop's steady state at one frequency, for an input of amplitude 1.</summary>
public sealed class ClosedLoopResponse : Response
{
    private readonly ArraySegment<Complex> harmonics;
    private Tuple<double, double>? reliability;

    internal ClosedLoopResponse(Frequency frequency, Failure failure)
        : base(frequency, failure)
    {
    }

    /// <summary>A steady state, with as many harmonics of e, of y and of u one after the other.</summary>
    internal ClosedLoopResponse(Frequency frequency, ISteadyState state, ArraySegment<Complex> harmonics)
        : base(frequency, state, harmonics.Count / 3) => this.harmonics = harmonics;

    /// <summary>The error e. Its harmonics are S_n under a reference, and PS_n under a disturbance.</summary>
    public Signal Error => field ??= SignalAt(0, LoopSignal.Error);

    /// <summary>The plant's output y. Its harmonics are T_n under a reference.</summary>
    public Signal Output => field ??= SignalAt(1, LoopSignal.Output);

    /// <summary>The controller's output u, without the disturbance. Its harmonics are CS_n under a reference.</summary>
    public Signal Control => field ??= SignalAt(2, LoopSignal.Control);

    /// <summary>The peak of the error over the amplitude of the input.</summary>
    public double PseudoSensitivity => Error.Peak;

    /// <summary>The Γ of Theorem 2, for the method of Zhang and HosseinNia; otherwise null.</summary>
    public double? Gamma { get; internal init; }

    /// <summary>σ₂, the RMS that the higher harmonics add to the error: √2 rms(e) / |S_1| - 1.</summary>
    public double Sigma2 => Math.Max(0, Math.Sqrt(2) * Error.Rms / Error.Harmonic(1).Magnitude - 1);

    /// <summary>
    /// The shortest interval that holds a zero of the trigger's first harmonic and the trigger's own zeros around it,
    /// over half a period. It is 0 where nothing resets.
    /// </summary>
    public double ResetShift => Reliability.Item1;

    /// <summary>
    /// How near the trigger is to more zeros, as a part of its peak: 0 without a dip, and 1 where a dip touches zero.
    /// Above 1 there are extra resets, and the excess is the largest excursion to the wrong side.
    /// </summary>
    public double ResetRisk => Reliability.Item2;

    /// <summary>
    /// On a clock, takes an error of the trigger as a share of its first harmonic. If that could move a reset to
    /// another sample, it gives the most that this changes a harmonic, by <see cref="LoopSignal"/> and order.
    /// </summary>
    internal Func<double, Func<int, int, double>?>? Slip { get; init; }

    internal bool IsFinite => Signal.AreFinite(List(0)) && Signal.AreFinite(List(1)) && Signal.AreFinite(List(2));

    private Tuple<double, double> Reliability =>
        reliability ??= (Require(State).Trigger()?.Reliability() ?? (0, 0)).ToTuple();

    private Signal SignalAt(int place, int signal)
    {
        var state = Require(State);
        return new(List(place), state, signal);
    }

    private ArraySegment<Complex> List(int place) =>
        harmonics.Slice(place * (harmonics.Count / 3), harmonics.Count / 3);
}
