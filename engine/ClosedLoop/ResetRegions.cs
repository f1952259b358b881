namespace Hosidf.Engine;

/// <summary>A range of frequencies, both ends included.</summary>
public sealed class FrequencyRange
{
    internal FrequencyRange(Frequency from, Frequency to) => (From, To) = (from, to);

    /// <summary>The lower end.</summary>
    public Frequency From { get; }

    /// <summary>The upper end.</summary>
    public Frequency To { get; }
}

/// <summary>Where a loop resets more than twice a period, so that the approximate methods do not apply.</summary>
public sealed class ResetRegions
{
    private const double Resolution = 1e-5;

    private ResetRegions(FrequencyRange[] regions, Response[] undecided) => (Regions, Undecided) = (regions, undecided);

    /// <summary>The regions, rising. One that reaches an end of the sweep stops there.</summary>
    public IReadOnlyList<FrequencyRange> Regions { get; }

    /// <summary>The frequencies at which the resets could not be counted, each with its reason.</summary>
    public IReadOnlyList<Response> Undecided { get; }

    /// <summary>What a HIGS has: no count at any frequency.</summary>
    internal static ResetRegions None(IReadOnlyList<Frequency> frequencies) => new([], [.. frequencies.Select(at =>
        new ClosedLoopResponse(at, new(ResponseStatus.NotApplicable, "A HIGS has no resets to count.")))]);

    internal static ResetRegions Find(
        IReadOnlyList<Frequency> frequencies,
        Func<Frequency, bool?> isInside,
        Func<Frequency, Response> explain,
        CancellationToken cancellation)
    {
        var grid = frequencies.Distinct().OrderBy(frequency => frequency.Hertz).ToArray();
        var inside = ParallelSweep.Map(grid, isInside, cancellation);
        Frequency Boundary(int index, int neighbour) =>
            neighbour >= 0 && neighbour < grid.Length ? Bisect(grid[index], grid[neighbour], isInside) : grid[index];

        List<FrequencyRange> regions = [];
        for (var first = 0; first < grid.Length; first++)
        {
            if (inside[first] == true)
            {
                var last = first + inside.Skip(first + 1).TakeWhile(holds => holds == true).Count();
                regions.Add(new FrequencyRange(Boundary(first, first - 1), Boundary(last, last + 1)));
                first = last;
            }
        }

        var undecided = grid.Where((_, index) => inside[index] is null).ToArray();
        return new ResetRegions([.. regions], ParallelSweep.Map(undecided, explain, cancellation));
    }

    private static Frequency Bisect(Frequency inside, Frequency outside, Func<Frequency, bool?> isInside)
    {
        while (Math.Abs(inside.Hertz / outside.Hertz - 1) > Resolution)
        {
            var middle = Frequency.FromHertz(Math.Sqrt(inside.Hertz) * Math.Sqrt(outside.Hertz));
            (inside, outside) = isInside(middle) == true ? (middle, outside) : (inside, middle);
        }

        return inside;
    }
}
