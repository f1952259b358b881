using Hosidf.App.Text;

namespace Hosidf.App.Views;

/// <summary>A Bode plot of one design's open or closed loop, with its limits and its band of uncertainty.</summary>
internal static class BodeView
{
    public static Chart Of(Setup setup, CurvesRequest request)
    {
        var orders = request.ChosenOrders(setup.Harmonics);
        ResultPoint Drawn(ResultPoint point)
        {
            // The open loop's harmonics are exact, so its estimate of the error concerns only the peaks.
            var remarks = PlotNotes.RemarksOf(point, hasError: request.Peak || !request.IsOpenLoop);
            if (point.WithOrders(orders) is not { HasAnswer: true } chosen)
            {
                return remarks;
            }

            var (signal, none) = (chosen.Signals[request.SignalIndex], double.NaN);
            ResultSignal drawn = new(signal.Harmonics, request.Peak ? signal.Peak : none, none, none)
            {
                Uncertainty = signal.Uncertainty is { } all ? new(all.Harmonics, request.Peak ? all.Peak : none) : null,
            };
            return remarks with { Orders = chosen.Orders, Signals = [drawn] };
        }

        // An exact answer does not depend on N_h, so the harmonics above the plotted ones are not needed.
        var sweep = request.Sweep(request.IsExact ? orders[^1] / 2 + 1 : setup.Harmonics);
        return Refinement.Run(setup, sweep, Drawn, points => Of(setup, request, orders, points));
    }

    public static CrossoverView[] Crossovers(Setup setup, CurvesRequest request) =>
        request.Signal == "L" && setup.Margins.PhaseMargin is { } margin ? [CrossoverView.Of(margin)] : [];

    private static Chart Of(Setup setup, CurvesRequest request, int[] orders, ResultPoint[] points)
    {
        PlotLine[] curves =
        [
            .. orders.Select((order, i) => PlotLines.Harmonic(
                Display.Symbol(request.Signal, order), Pen.Number(i), points, 0, order, request.Signal == "L")),
            .. request.Peak ? [PlotLines.PeakDecibels(PeakLabel(request.Signal), points, 0)] : (PlotLine[])[],
        ];
        var limits = request.IsOpenLoop ? [] : LimitLines.OfSignal(setup, request);

        // One line has a band: the peak if it is shown, and else the lowest order.
        var band = PlotLines.Band(curves[request.Peak ? ^1 : 0], points, 0, request.Peak ? 0 : orders[0]);
        var phase = BodeAxes.Phase(curves.Where(curve => curve.Absent is null).Take(1));
        Axis[] panes = [BodeAxes.Magnitude([.. curves, .. limits], request.Signal), phase];
        return new(setup.FrequencyAxis, panes, [.. curves, .. limits, .. band])
        {
            Marks = [.. Crossovers(setup, request).Select(one => new Mark(one.Hz, $"PM {one.Margin}"))],
        };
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
