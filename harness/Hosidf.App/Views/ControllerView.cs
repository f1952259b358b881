using System.Numerics;
using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>The controller alone, from e to u: the open loop with a plant of 1.</summary>
internal static class ControllerView
{
    public static Chart Of(Setup setup, CurvesRequest request)
    {
        var orders = request.ChosenOrders(setup.Harmonics);

        // A clock reads a plant of 1 a sample after it was driven, which is no part of the controller.
        var clock = setup.Loop.Sampling is { } sampling ? sampling with { LatencySeconds = 0 } : null;
        var (controller, early) = (setup.Loop with { Plant = 1, Sampling = clock }, 1 / clock?.Rate.Hertz ?? 0);
        Complex Harmonic(OpenLoopResponse response, int order) => response.HasAnswer && order <= response.Orders[^1]
            ? response.Output.Harmonic(order) * Complex.Exp(new(0, order * response.Frequency.RadiansPerSecond * early))
            : Complex.NaN;
        IReadOnlyList<OpenLoopResponse> Solve(ResetLoop loop) =>
            OpenLoop.Sweep(loop, setup.Grid, orders[^1] / 2 + 1, setup.Cancellation);
        PlotLine Line(string label, Pen pen, int order, IReadOnlyList<OpenLoopResponse> responses) => PlotLines.Bode(
            label, pen, setup.Grid.Hertz(), [.. responses.Select(one => Harmonic(one, order))], false, order);

        var responses = Solve(controller);
        PlotLine[] own =
            [.. orders.Select((order, i) => Line(Display.Symbol("K", order), Pen.Number(i), order, responses))];
        PlotLine[] linear =
            setup.HasResets ? [Line(PlotLine.BaseLinear, LineRole.Base, 1, Solve(controller.WithoutResets()))] : [];
        var phase = BodeAxes.Phase([own[0], .. orders[0] == 1 ? linear : []]);
        return new(setup.FrequencyAxis, [BodeAxes.Magnitude([.. own, .. linear], "K"), phase], [.. own, .. linear])
        {
            Notes =
                [.. responses.Where(one => !one.HasAnswer).DistinctBy(one => one.Status).Select(one => one.Reason!)],
        };
    }
}
