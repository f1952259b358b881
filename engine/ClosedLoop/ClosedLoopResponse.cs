namespace Hosidf.Engine;

/// <summary>The closed loop's steady state at one frequency, for an input of amplitude 1.</summary>
public sealed class ClosedLoopResponse : Response
{
    private readonly Signal? error;
    private readonly Signal? output;
    private readonly Signal? control;

    internal ClosedLoopResponse(Frequency frequency, Failure failure)
        : base(frequency, failure)
    {
    }

    /// <summary>The response to an orbit's jumps. Without waveforms, the signals are sums of harmonics.</summary>
    internal ClosedLoopResponse(
        Frequency frequency, BaseResponse forced, Orbit orbit, HarmonicTable table, Func<int, Curve>? waveforms = null)
        : base(frequency, orbit, table.Count)
    {
        Signal SignalOf(int channel) =>
            new(table.Harmonics(orbit, channel, forced.Phasors[channel]), orbit, waveforms, channel);
        (error, output, control) = (SignalOf(Channel.Error), SignalOf(Channel.Output), SignalOf(Channel.Control));
    }

    /// <summary>The error e. Its harmonics are S_n under a reference, and PS_n under a disturbance.</summary>
    public Signal Error => Require(error);

    /// <summary>The plant's output y. Its harmonics are T_n under a reference.</summary>
    public Signal Output => Require(output);

    /// <summary>The controller's output u, without the disturbance. Its harmonics are CS_n under a reference.</summary>
    public Signal Control => Require(control);

    /// <summary>The peak of the error over the amplitude of the input.</summary>
    public double PseudoSensitivity => Error.Peak;

    /// <summary>The Γ of Theorem 2, for <see cref="ClosedLoopMethod.Zhang"/>; otherwise null.</summary>
    public double? Gamma { get; internal init; }

    internal bool IsFinite => Error.IsFinite && Output.IsFinite && Control.IsFinite;
}
