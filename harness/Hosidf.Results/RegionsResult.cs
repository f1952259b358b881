using Hosidf.Engine;

namespace Hosidf;

/// <summary>The ranges of frequency in which a loop resets more than twice a period.</summary>
public sealed record RegionsResult
{
    internal RegionsResult(
        string loopName, LoopInput input, IReadOnlyList<FrequencyRange> regions, ResultPoint[] undecided) =>
        (LoopName, Input, Regions, Undecided) = (loopName, input, regions, undecided);

    /// <summary>The multiple-reset regions, rising.</summary>
    public IReadOnlyList<FrequencyRange> Regions { get; }

    /// <summary>The frequencies without an answer, which may or may not belong to a region.</summary>
    public IReadOnlyList<ResultPoint> Undecided { get; }

    internal string LoopName { get; }

    internal LoopInput Input { get; }

    internal Sampling? Sampling { get; init; }
}
