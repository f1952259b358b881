namespace Hosidf.Analysis.Sweeps;

/// <summary>What a sweep works out besides the harmonics. Each part can cost more than they do.</summary>
public sealed record SweepDetail
{
    public static SweepDetail Full { get; } = new();

    /// <summary>The signals and their warnings alone.</summary>
    public static SweepDetail Plain { get; } = new() { Reliability = false, Summary = false };

    /// <summary>The signals, by index, whose peak, RMS and mean are wanted. The others get NaN. Null is all.</summary>
    public IReadOnlyList<int>? SizesOf { get; init; }

    /// <summary>The warnings, the estimate of the error, and the uncertainty from measured blocks.</summary>
    public bool Notes { get; init; } = true;

    /// <summary>The instants of the resets, which take a run of their own in a sampled open loop.</summary>
    public bool Resets { get; init; } = true;

    /// <summary>The shift and the risk of the resets.</summary>
    public bool Reliability { get; init; } = true;

    /// <summary>What holds for the sweep as a whole: the margins, or the peak of the pseudo-sensitivity.</summary>
    public bool Summary { get; init; } = true;
}
