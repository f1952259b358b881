namespace Hosidf.Engine;

/// <summary>How a digital controller advances the reset element from one sample to the next.</summary>
public enum ElementRule
{
    /// <summary>By Tustin's transform, the trapezoidal rule, as the linear blocks are.</summary>
    Tustin,

    /// <summary>Exactly, with its input held at the value of the sample before.</summary>
    ZeroOrderHold,
}

/// <summary>
/// The clock of a digital controller. Its linear blocks are Tustin's transforms, and the plant sits behind a hold. A
/// measured plant is taken as measured through this controller, with the hold and the latency in it.
/// </summary>
public sealed record Sampling
{
    /// <summary>The number of samples a second.</summary>
    /// <exception cref="ArgumentException">The rate has no value.</exception>
    public required Frequency Rate
    {
        get;
        init => field = value != default ? value : throw new ArgumentException("The sample rate has no value.");
    }

    /// <summary>The time from reading y to the new u reaching the hold. The default is 0.</summary>
    /// <exception cref="ArgumentException">The latency is negative or not finite.</exception>
    public double LatencySeconds
    {
        get;
        init => field = value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentException("The latency must be zero or a positive number of seconds.");
    }

    /// <summary>
    /// Whether each pole and zero of C1 to C4 and Cs below half the rate keeps its natural frequency. By default
    /// Tustin's transform moves it down. The reset element is not prewarped.
    /// </summary>
    public bool Prewarp { get; init; }

    /// <summary>The rule for the reset element. The default is Tustin's.</summary>
    /// <exception cref="ArgumentException">The rule is not one of the named values.</exception>
    public ElementRule Element
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentException("The element's rule is unknown.");
    }
}
