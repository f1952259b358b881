namespace Hosidf.Engine;

/// <summary>
/// The encoder and the amplifier's limit. They act in scenarios; a sine is a small signal without them.
/// </summary>
public sealed record Hardware
{
    /// <summary>No rounding and no limit.</summary>
    public static Hardware Ideal { get; } = new();

    /// <summary>The encoder's step, in the unit of y. The default, 0, rounds nothing.</summary>
    /// <exception cref="ArgumentException">The step is negative or not finite.</exception>
    public double Resolution
    {
        get;
        init => field = value >= 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentException("The encoder's step is zero or a positive number, in the unit of y.");
    }

    /// <summary>The lowest and the highest force, feedforward included. The default, null, is no limit.</summary>
    /// <exception cref="ArgumentException">The limits are not finite, or do not hold the force 0 of rest.</exception>
    public (double Low, double High)? Saturation
    {
        get;
        init => field = value is not var (low, high) || (low <= 0 && high >= 0 && double.IsNormal(high - low))
            ? value
            : throw new ArgumentException(
                "The saturation is one positive number, or a lower and a higher limit with 0 between them.");
    }

    /// <summary>
    /// Whether an integrator of the controller skips a sample that would push the force further past its limit. The
    /// default is true.
    /// </summary>
    public bool AntiWindup { get; init; } = true;

    internal bool IsIdeal => Resolution == 0 && Saturation is null;
}
