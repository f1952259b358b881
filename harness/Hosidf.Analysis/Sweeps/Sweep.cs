using System.Runtime.ExceptionServices;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Analysis.Sweeps;

/// <summary>The engine's answers over frequency. Points are solved in batches, while they are read.</summary>
public static class Sweep
{
    // A batch is held in memory, and nothing shows until it is done.
    private const int HarmonicsInABatch = 400_000;
    private const int FrequenciesInABatch = 512;

    /// <summary>Fewer frequencies are spot checks, and nothing is said of what lies between them.</summary>
    private const int FewestForAPeak = 8;

    /// <summary>Cr_n and L_n, with the margins.</summary>
    /// <exception cref="UsageException">The sweep is past a limit.</exception>
    public static ResultTable Open(
        LoadedLoop loop, IReadOnlyList<Frequency> frequencies, int harmonics, CancellationToken cancellation)
    {
        var points = InBatches(frequencies, harmonics, batch =>
            OpenLoop.Sweep(loop.Loop, batch, harmonics, cancellation).Select(response => Point(loop.Loop, response)));
        return Table(loop, ResultNames.OpenLoop, null, points) with
        {
            FindMargins = new(() => OpenLoop.Margins(loop.Loop, cancellation)),
        };
    }

    /// <summary>The closed loop's e, y and u, with the peak of the pseudo-sensitivity.</summary>
    /// <exception cref="UsageException">The sweep is past a limit.</exception>
    public static ResultTable Closed(
        LoadedLoop loop,
        IReadOnlyList<Frequency> frequencies,
        ClosedLoopOptions options,
        CancellationToken cancellation)
    {
        var points = InBatches(frequencies, options.Harmonics, batch => ClosedLoop
            .Sweep(loop.Loop, batch, options, cancellation)
            .Select(response => Point(loop.Loop, response, options.Input)));
        return Table(loop, ResultNames.Of(options.Method), options.Input, points) with
        {
            FindPeak = options.Input == LoopInput.Reference && frequencies.Count >= FewestForAPeak
                ? known => PseudoSensitivity.OverallPeak(loop.Loop, frequencies, options, [.. known], cancellation)
                : null,
        };
    }

    /// <summary>Where the loop resets more than twice a period. The frequencies rise.</summary>
    /// <exception cref="UsageException">The sweep is past a limit.</exception>
    public static RegionsResult Regions(
        LoadedLoop loop, IReadOnlyList<Frequency> frequencies, LoopInput input, CancellationToken cancellation)
    {
        Require(frequencies.Count, 1);
        var found = ClosedLoop.MultipleResetRegions(loop.Loop, frequencies, input, cancellation);
        ResultPoint[] undecided = [.. found.Undecided.Select(response => Point(loop.Loop, response, input))];
        return new(loop.Name, input, found.Regions, undecided) { Sampling = loop.Loop.Sampling };
    }

    /// <summary>A response of the engine as a point. This works nothing out.</summary>
    /// <param name="input">That of a closed loop.</param>
    /// <param name="asSeries">Whether each signal is the sum of its harmonics alone, and not the whole signal.</param>
    public static ResultPoint Point(ResetLoop loop, Response response, LoopInput input = default, bool asSeries = false)
    {
        var point = new ResultPoint(response.Frequency, ResultNames.Of(response.Status)) { Reason = response.Reason };
        if (!response.HasAnswer)
        {
            return point with { Warnings = response.CodedWarnings };
        }

        var (open, closed) = (response as OpenLoopResponse, response as ClosedLoopResponse);
        Signal[] signals =
            closed is null ? [open!.Element, open.Output] : [closed.Error, closed.Output, closed.Control];
        var spreads = new Lazy<SignalUncertainty?[]?>(() => closed is null ? [null, Uncertainty.Of(loop, open!)]
            : Uncertainty.Of(loop, closed, input) is { } all ? [all.Error, all.Output, all.Control]
            : null);
        ResultSignal Named(SignalName name, int i) => new(name.Key, asSeries ? signals[i].Series : signals[i])
        {
            FindUncertainty = () => spreads.Value?[i] is { } spread ? new(spread) : null,
        };
        return point with
        {
            Source = response,
            Sampling = loop.Sampling,
            Orders = response.Orders,
            Periods = response.Periods > 1 ? response.Periods : null,
            Signals = [.. ResultNames.Signals(closed is null ? null : input).Select(Named)],
            Gamma = closed?.Gamma,
        };
    }

    /// <summary>How many frequencies are solved together.</summary>
    public static int BatchSize(int harmonics) => Math.Min(HarmonicsInABatch / harmonics, FrequenciesInABatch);

    /// <summary>Checks the limits at once, and then solves a batch of frequencies whenever more are read.</summary>
    /// <exception cref="UsageException">The sweep is past a limit.</exception>
    public static IEnumerable<ResultPoint> InBatches(
        IReadOnlyList<Frequency> frequencies, int harmonics, Func<Frequency[], IEnumerable<ResultPoint>> solve)
    {
        Require(frequencies.Count, harmonics);
        return frequencies.Chunk(BatchSize(harmonics)).SelectMany(solve);
    }

    /// <summary>
    /// Works out all that the points hold, on all cores, since a signal's peak costs more than the solving did. The
    /// next batch is solved while the reader writes this one, which keeps only one core busy.
    /// </summary>
    public static IEnumerable<ResultPoint> Evaluated(
        IEnumerable<ResultPoint> points, int harmonics, CancellationToken cancellation)
    {
        var batches = points.Chunk(BatchSize(harmonics)).GetEnumerator();
        ResultPoint[]? Next() => batches.MoveNext() ? Map(batches.Current, one => one.Evaluated(), cancellation) : null;
        for (var batch = Next(); batch is not null;)
        {
            var ahead = Task.Run(Next, cancellation);
            foreach (var point in batch)
            {
                yield return point;
            }

            batch = ahead.GetAwaiter().GetResult();
        }
    }

    /// <summary>A point for each item, made on all cores. An exception arrives as it was thrown.</summary>
    public static ResultPoint[] Map<T>(IReadOnlyList<T> items, Func<T, ResultPoint> map, CancellationToken cancellation)
    {
        var points = new ResultPoint[items.Count];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        try
        {
            Parallel.For(0, points.Length, options, i => points[i] = map(items[i]));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return points;
    }

    /// <summary>Holds a whole sweep to the engine's limits, since the engine sees only its batches.</summary>
    /// <exception cref="UsageException">The sweep is past a limit, which the message names.</exception>
    public static void Require(int frequencies, int harmonics)
    {
        try
        {
            Limits.RequireSweep(frequencies, harmonics);
        }
        catch (ArgumentException error)
        {
            throw new UsageException(error.Message);
        }
    }

    private static ResultTable Table(
        LoadedLoop loop, string method, LoopInput? input, IEnumerable<ResultPoint> points) =>
        new(loop.Name, method, input, points)
        {
            Sampling = loop.Loop.Sampling,
            HasUncertainty = loop.Document.MeasuredBlocks.Any(),
        };
}
