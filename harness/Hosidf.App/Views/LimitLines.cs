using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Views;

/// <summary>The limits of the design's tuning, as lines on the plots of what they bound.</summary>
internal static class LimitLines
{
    /// <summary>Enough for a weight's curve.</summary>
    private const int Points = 80;

    private static readonly DesignMetric[] Peaks =
        [DesignMetric.PeakError, DesignMetric.PeakOutput, DesignMetric.PeakControl];

    private static readonly DesignMetric[] RootMeanSquares =
        [DesignMetric.RmsError, DesignMetric.RmsOutput, DesignMetric.RmsControl];

    /// <summary>For a closed-loop Bode plot. A limit on the RMS shows as the amplitude of such a sine.</summary>
    public static PlotLine[] OfSignal(Setup setup, ResponseRequest request) =>
    [
        .. Bounds(setup, request, Peaks[request.SignalIndex], 1).Select(line =>
            new PlotLine("limit", LineRole.Limit, line.Hz, line.Values.Select(PlotLines.Decibels), null)),
        .. Bounds(setup, request, RootMeanSquares[request.SignalIndex], Math.Sqrt(2)).Select(line =>
            new PlotLine("√2 × RMS limit", LineRole.Limit, line.Hz, line.Values.Select(PlotLines.Decibels), null)),
    ];

    /// <summary>For the panes of σ₂ in percent and of the reset risk.</summary>
    public static PlotLine[] OfMetrics(Setup setup, ResponseRequest request) =>
    [
        .. Bounds(setup, request, DesignMetric.Sigma2, 100)
            .Select(line => new PlotLine("limit", LineRole.Limit, line.Hz, line.Values, null)),
        .. Bounds(setup, request, DesignMetric.ResetRisk, 1)
            .Select(line => new PlotLine("limit", LineRole.Limit, line.Hz, null, line.Values)),
    ];

    /// <summary>The limits, or none and what is wrong with them.</summary>
    public static (IReadOnlyList<DesignLimit> Limits, FieldProblem? Problem) Of(LoadedLoop loaded)
    {
        try
        {
            return (LoopTuning.LimitsOf(loaded), null);
        }
        catch (LoopException error)
        {
            return ([], new(error.Key, error.Problem));
        }
    }

    private static IEnumerable<(IEnumerable<double> Hz, IEnumerable<double> Values)> Bounds(
        Setup setup, ResponseRequest request, DesignMetric metric, double scale)
    {
        foreach (var (criterion, bound) in Of(setup.Loaded).Limits)
        {
            var (from, to) = (criterion.From ?? setup.Grid[0], criterion.To ?? setup.Grid[^1]);
            if (criterion.Metric == metric && criterion.Input == request.Input)
            {
                var grid = from.Hertz < to.Hertz ? Frequency.LogSpaced(from, to, Points) : [from];
                var weights = grid.Select(at => criterion.Weight?.ResponseAt(at).Magnitude ?? 1);
                yield return (grid.Hertz(), weights.Select(weight => scale * bound / weight));
            }
        }
    }
}
