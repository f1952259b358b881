using System.Numerics;
using Hosidf.Analysis.Sweeps;
using Hosidf.App.Text;
using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.App.Views;

/// <summary>A Bode plot of one design's open or closed loop, ready to draw.</summary>
/// <param name="Companions">The limits and the band of uncertainty.</param>
/// <param name="Gaps">Where there is no answer. <paramref name="Notes"/> says why.</param>
/// <param name="Progress">Null once every frequency is solved.</param>
internal sealed record BodeView(
    IReadOnlyList<double?> Hz,
    IReadOnlyList<BodeLine> Curves,
    IReadOnlyList<ChartLine> Companions,
    BodeAxes Axes,
    IReadOnlyList<CrossoverView> Crossovers,
    IReadOnlyList<Stretch> Gaps,
    IReadOnlyList<string> Notes,
    string? Progress)
{
    public bool HasAllNotes => Progress is null;

    public static BodeView Of(Setup setup, CurvesRequest request)
    {
        var orders = request.ChosenOrders(setup.Harmonics);
        var detail = new SweepDetail
        {
            SizesOf = request.Peak ? [request.SignalIndex] : [],
            Resets = false,
            Reliability = false,
            Summary = false,
        };

        // An exact answer does not depend on N_h, so the harmonics above the plotted ones are not needed.
        var harmonics = request.IsExact ? orders[^1] / 2 + 1 : setup.Harmonics;
        IEnumerable<ResultPoint> Solve(Frequency[] batch) => (request.IsOpenLoop
            ? Sweep.Open(setup.Loaded, batch, harmonics, setup.Cancellation, detail)
            : Sweep.Closed(setup.Loaded, batch, request.Options(harmonics), setup.Cancellation, detail))
            .WithOrders(orders).Points;

        var margin = request.Signal == "L" ? setup.Margins.PhaseMargin : null;
        return Refinement.Run(setup, Solve, (points, progress) => Of(setup, request, orders, points) with
        {
            Crossovers = margin is null ? [] : [CrossoverView.Of(margin)],
            Progress = progress,
        });
    }

    private static BodeView Of(Setup setup, CurvesRequest request, int[] orders, ResultPoint[] points)
    {
        var signal = request.SignalIndex;
        List<BodeLine> curves = [.. orders.Select(order => BodeLine.OfHarmonic(
            Display.Symbol(request.Signal, order),
            order,
            Array.ConvertAll(points, point => point.Harmonic(signal, order) ?? Complex.NaN),
            isLoopGain: request.Signal == "L"))];
        if (request.Peak)
        {
            var peaks = Array.ConvertAll(points, point => point.HasAnswer ? point.Signals[signal].Peak : double.NaN);
            curves.Add(BodeLine.OfPeak(PeakLabel(request.Signal), peaks));
        }

        var hertz = Scales.Hertz(points.Select(point => point.Frequency));
        ChartLine[] limits = request.IsOpenLoop ? [] : LimitLines.OfSignal(setup, request);
        var axes = BodeAxes.Of(hertz, curves, request.Signal, limits.Select(limit => limit.Y[0]!.Max()));
        ChartLine[] companions = [.. limits, .. Band(points, signal, curves[request.Peak ? ^1 : 0], hertz)];
        return new(hertz, curves, companions, axes, [], PlotNotes.Gaps(points), PlotNotes.Of(points), null);
    }

    /// <summary>One line has a band: the peak if it is shown, and else the lowest order. A model has none.</summary>
    private static ChartLine[] Band(ResultPoint[] points, int signal, BodeLine line, double?[] hertz)
    {
        double? Relative(ResultPoint point) => !point.HasAnswer ? null
            : line.Order == 0 ? point.Signals[signal].Uncertainty?.Peak / point.Signals[signal].Peak
            : point.Uncertainty(signal, line.Order) / point.Harmonic(signal, line.Order)?.Magnitude;
        var relative = Array.ConvertAll(points, point => Relative(point) ?? double.NaN);
        return relative.All(double.IsNaN) ? [] : [UncertaintyBand.Around(line.InChart(LineRole.Own, hertz), relative)];
    }

    private static string PeakLabel(string signal) => signal switch
    {
        "S" => "pseudo-sensitivity",
        "PS" => "peak of e",
        "CS" => "peak of u",
        "Cr" => "peak of m",
        _ => "peak of y",
    };
}
