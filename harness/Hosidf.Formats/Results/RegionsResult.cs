using Hosidf.Engine;

namespace Hosidf.Formats.Results;

/// <summary>The multiple-reset regions of a named loop under one input.</summary>
public sealed record RegionsResult(string LoopName, LoopInput Input, ResetRegions Found)
{
    /// <summary>The frequencies without an answer, which may or may not belong to a region.</summary>
    public IEnumerable<ResultPoint> Undecided => Found.Undecided.Select(ResultPoint.From);
}
