namespace Hosidf.Engine;

/// <summary>How the resets of a closed loop are found.</summary>
public enum ClosedLoopMethod
{
    /// <summary>The true steady state, with any number of resets a period.</summary>
    Exact,

    /// <summary>
    /// Zhang and HosseinNia's Theorem 2: two resets a period, at the zeros of the trigger's first harmonic, with the
    /// higher harmonics fed back into the jump through Γ. For elements that reset one state.
    /// </summary>
    Zhang,

    /// <summary>The method of Saikumar, Heinen and HosseinNia: as <see cref="Zhang"/> with Γ = 1.</summary>
    Saikumar,

    /// <summary>The classical describing function: the first harmonic of <see cref="Saikumar"/> alone.</summary>
    DescribingFunction,
}

/// <summary>What <see cref="ClosedLoop"/> computes.</summary>
public sealed record ClosedLoopOptions
{
    /// <summary>The method. The default is <see cref="ClosedLoopMethod.Exact"/>.</summary>
    public ClosedLoopMethod Method { get; init; }

    /// <summary>The input. The default is the reference.</summary>
    public LoopInput Input { get; init; }

    /// <summary>N_h, the number of odd harmonics: 100, the default, is orders 1 to 199.</summary>
    public int Harmonics { get; init; } = 100;

    /// <summary>
    /// For a sampled loop, the input's phase at sample 0, in radians. The default is 0. It matters where a period is a
    /// whole number of samples, or a few periods are. Results stay relative to the input's own phase.
    /// </summary>
    public double StartPhase { get; init; }

    /// <summary>Whether an answer that only steers a search will do, which on a clock takes a shorter run.</summary>
    internal bool IsRough { get; init; }
}
