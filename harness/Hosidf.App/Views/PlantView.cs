using System.Numerics;
using Hosidf.Analysis.Identification;
using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Engine;
using Hosidf.Measurements.Files;

namespace Hosidf.App.Views;

/// <summary>The plant alone. A measured one shows at its own frequencies, with its uncertainty and a fit.</summary>
internal static class PlantView
{
    public static Chart Of(Setup setup, PlantRequest request)
    {
        if (setup.Loop.Plant is not MeasuredResponse data)
        {
            return OfModel(setup);
        }

        var wanted = new BlockFit(
            data, setup.Loop.Sampling, new FitFields(request.Order, request.FromHz, request.ToHz).ToOptions());
        var chart = IdentificationFigures.Bode(data);
        if (!wanted.IsKnown)
        {
            setup.SendEarly(chart with { Progress = "Fitting…" });
        }

        try
        {
            return WithFit(wanted, wanted.Find("The plant", setup.Cancellation));
        }
        catch (InputException refusal)
        {
            return chart with { Notes = [$"No fit. {refusal.Cause}"] };
        }
    }

    /// <summary>A sampled loop adds the plant as its controller sees it, behind the hold and the latency.</summary>
    private static Chart OfModel(Setup setup)
    {
        PlotLine Line(string label, LineRole role, Sampling? clock)
        {
            var alone = new ResetLoop { Plant = setup.Loop.Plant, Sampling = clock };
            var values = OpenLoop.Sweep(alone, setup.Grid, 1, setup.Cancellation)
                .Select(response => response.HasAnswer ? response.Output.Harmonic(1) : Complex.NaN);
            return PlotLines.Bode(label, role, setup.Grid.Hertz(), [.. values]);
        }

        var own = Line("P", LineRole.Own, null);
        return IdentificationFigures.Bode(setup.Loop.Sampling is { } clock
            ? [own, Line("with the hold and the latency", LineRole.Model, clock)]
            : [own]);
    }

    private static Chart WithFit(BlockFit wanted, FitResult result)
    {
        var fit = result.Fit;
        var delay = fit.Model.DelaySeconds > 0 ? $" and a delay of {Display.Duration(fit.Model.DelaySeconds)}" : "";
        return IdentificationFigures.Bode(wanted.Data, result, at => fit.Model.ResponseAt(at) * wanted.Hold(at)) with
        {
            Caption = $"{Display.Number(fit.Poles.Count)} poles{delay}, off by "
                + $"{Display.Number(100 * fit.RmsError, 2)}% RMS and {Display.Number(100 * fit.MaxError, 2)}% at most."
                + $" {BlockFit.OfHold(wanted.Clock)}",
            Notes = fit.Warnings,
            Expression = result.Expression,
        };
    }
}
