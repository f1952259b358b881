using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.Formats.Tests.Results;

public class ResultTableTests
{
    [Fact]
    public void A_harmonic_is_known_zero_or_unknown()
    {
        Complex?[][] expected = [[new(0, -2), 0, 0.25, null], [null, null, null, null], [4, 5, null, null]];

        Assert.Equal(
            expected,
            SampleResults.Table("a").Points.Select(point => new[] { 1, 2, 3, 4 }.Select(n => point.Harmonic(0, n))));
    }

    [Fact]
    public void Batches_keep_the_order_and_are_solved_only_when_read()
    {
        var grid = Frequency.LogSpaced(Frequency.FromHertz(1), Frequency.FromHertz(10), 500);
        var solved = 0;

        var points = ResultTable.InBatches(grid, 100_000, batch =>
        {
            solved += batch.Length;
            return Array.ConvertAll(batch, frequency => new ResultPoint(frequency, "ok"));
        });

        Assert.Equal(grid[0], points.First().Frequency);
        Assert.InRange(solved, 1, 10);
        Assert.Equal(grid, points.Select(point => point.Frequency));
    }
}
