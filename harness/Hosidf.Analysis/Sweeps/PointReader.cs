using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.Analysis.Sweeps;

/// <summary>Reads the engine's responses, which work out most of their members only when asked, into results.</summary>
/// <param name="input">Null in open loop.</param>
internal sealed class PointReader(ResetLoop loop, LoopInput? input, SweepDetail detail)
{
    /// <summary>On all cores, since a signal's peak costs more than the solving did.</summary>
    public ResultPoint[] Read(IReadOnlyList<Response> responses, CancellationToken cancellation)
    {
        var points = new ResultPoint[responses.Count];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, points.Length, options, i => points[i] = Read(responses[i]));
        return points;
    }

    public ResultPoint Read(Response response)
    {
        var point = new ResultPoint(response.Frequency, ResultNames.Of(response.Status))
        {
            Reason = response.Reason,
            Warnings = detail.Notes ? response.Warnings : [],
        };
        if (!response.HasAnswer)
        {
            return point;
        }

        var (signals, spreads) = (SignalsOf(response), detail.Notes ? SpreadsOf(response) : null);
        var read = new ResultSignal[signals.Length];
        for (var i = 0; i < read.Length; i++)
        {
            read[i] = HasSizes(i) ? Read(signals[i]) : ResultSignal.OfHarmonics(signals[i].Harmonics);
            if (spreads?[i] is { } spread)
            {
                read[i] = read[i] with { Uncertainty = new(spread.Harmonics, HasSizes(i) ? spread.Peak : double.NaN) };
            }
        }

        var closed = response as ClosedLoopResponse;
        return point with
        {
            Orders = response.Orders,
            Periods = response.Periods > 1 ? response.Periods : null,
            ResetPhases = detail.Resets ? response.ResetPhases : [],
            ResetSamples = detail.Resets ? response.ResetSamples : null,
            Signals = read,
            Gamma = closed?.Gamma,
            Sigma2 = HasSizes(0) ? closed?.Sigma2 : null,
            ResetShift = detail.Reliability ? closed?.ResetShift : null,
            ResetRisk = detail.Reliability ? closed?.ResetRisk : null,
            // The open loop's harmonics are exact, so its estimate concerns only the peaks.
            ErrorEstimate = detail.Notes && (closed is not null || detail.SizesOf is not [])
                ? response.TruncationError
                : null,
        };
    }

    public bool HasSizes(int signal) => detail.SizesOf?.Contains(signal) ?? true;

    public static ResultSignal Read(Signal signal) => new(signal.Harmonics, signal.Peak, signal.Rms, signal.Mean);

    /// <summary>The signals in the order of <see cref="ResultTable.Signals"/>.</summary>
    public static Signal[] SignalsOf(Response response) => response is ClosedLoopResponse closed
        ? [closed.Error, closed.Output, closed.Control]
        : [((OpenLoopResponse)response).Element, ((OpenLoopResponse)response).Output];

    private SignalUncertainty?[]? SpreadsOf(Response response) =>
        input is not { } entry ? [null, Uncertainty.Of(loop, (OpenLoopResponse)response)]
        : Uncertainty.Of(loop, (ClosedLoopResponse)response, entry) is { } all ? [all.Error, all.Output, all.Control]
        : null;
}
