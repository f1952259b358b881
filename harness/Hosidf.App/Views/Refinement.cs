using System.Diagnostics;
using System.Numerics;
using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.App.Views;

/// <summary>Solves a sweep from coarse to fine, and sends the page the curve so far if it is slow.</summary>
internal static class Refinement
{
    /// <summary>A sweep that takes less goes out in one piece, since each piece costs the browser a drawing.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>A batch doubles while it takes less than this, so that a quick sweep pays for few of them.</summary>
    private static readonly TimeSpan QuickBatch = TimeSpan.FromMilliseconds(40);

    /// <summary>The chart of a sweep, with its gaps and its notes.</summary>
    /// <param name="read">Takes from a point what the chart shows. Only that is worked out, on all cores.</param>
    public static Chart Run(
        Setup setup, SweepRequest sweep, Func<ResultPoint, ResultPoint> read, Func<ResultPoint[], Chart> draw) => Run(
        setup,
        batch => Sweep.Map(
            [.. setup.Study.Sweep(sweep with { Frequencies = batch }, setup.Cancellation).Value.Points],
            read,
            setup.Cancellation),
        (points, progress) => draw(points) with
        {
            Gaps = PlotNotes.Gaps(points),
            Notes = PlotNotes.Of(points, isMeasured: setup.Loaded.Document.MeasuredBlocks.Any()),
            Progress = progress,
        });

    /// <param name="show">Makes a view of rising points, with the progress in words or null at the end.</param>
    public static T Run<T>(
        Setup setup,
        Func<Frequency[], IEnumerable<ResultPoint>> solve,
        Func<ResultPoint[], string?, T> show,
        TimeSpan? pause = null)
        where T : notnull
    {
        var grid = setup.Grid;
        var order = Enumerable.Range(0, grid.Count)
            .OrderByDescending(index => BitOperations.TrailingZeroCount(index == grid.Count - 1 ? 0 : index))
            .ToArray();
        var points = new ResultPoint?[grid.Count];
        var (sinceSent, size) = (Stopwatch.StartNew(), 4 * Environment.ProcessorCount);
        for (var done = 0; done < order.Length;)
        {
            if (done > 0 && sinceSent.Elapsed >= (pause ?? Pause))
            {
                setup.SendEarly(show([.. points.OfType<ResultPoint>()], Invariant($"Solved {done} of {grid.Count}…")));
                sinceSent.Restart();
            }

            var (batch, start) = (order[done..Math.Min(done + size, order.Length)], Stopwatch.GetTimestamp());
            foreach (var (index, point) in batch.Zip(solve(Array.ConvertAll(batch, index => grid[index]))))
            {
                points[index] = point;
            }

            done += batch.Length;
            size *= Stopwatch.GetElapsedTime(start) < QuickBatch ? 2 : 1;
        }

        return show([.. points.OfType<ResultPoint>()], null);
    }
}
