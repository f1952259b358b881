namespace Hosidf.Engine;

/// <summary>Finds the maxima of a function of frequency from its samples.</summary>
internal static class Extrema
{
    public static IEnumerable<double> Maxima(
        IReadOnlyList<double> grid, IReadOnlyList<double> values, Func<double, double> function, double least) =>
        Enumerable.Range(0, grid.Count)
            .Where(i => values[i] >= least && !(i > 0 && values[i - 1] >= values[i])
                && !(i + 1 < grid.Count && values[i + 1] > values[i]))
            .Select(i => i == 0 || i + 1 == grid.Count ? grid[i]
                : AdaptiveGrid.Minimise(omega => -function(omega), grid[i - 1], grid[i + 1]));
}
