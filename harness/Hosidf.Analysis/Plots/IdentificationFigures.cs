using System.Numerics;
using Hosidf.Analysis.Identification;
using Hosidf.Engine;
using Hosidf.Plots;

namespace Hosidf.Analysis.Plots;

/// <summary>The plots of a measured response and of its fit.</summary>
internal static class IdentificationFigures
{
    /// <summary>Up to this many points are drawn one by one, and more as a line.</summary>
    private const int MostMarkers = 150;

    /// <summary>The fit is drawn between the measured points too, since a mode may hide there.</summary>
    private const int ModelPoints = 600;

    /// <summary>Shares below this, in percent, are rounding, and would only stretch the axis.</summary>
    private const double LeastPercent = 1e-6;

    /// <summary>The magnitude and the phase, the uncertainty, and the coherence.</summary>
    public static Figure Of(EstimateResult result)
    {
        var points = result.Estimate.Points;
        var response =
            Measured([.. points.Select(point => point.Frequency)], [.. points.Select(point => point.Value)]);
        double[] percent = [.. points.Select(point => Percent(point.Uncertainty, point.Value))];
        PlotLine[] quality =
        [
            new("uncertainty, one standard deviation", Pen.Number(1), response.X, percent),
            new(response.Label, response.Pen, response.X, null, points.Select(point => point.Coherence)),
        ];
        return new(result.Title, 2,
        [
            Bode([response, .. PlotLines.Band(response, percent.Select(share => share / 100))]),
            new(Axis.Hertz, [new("Uncertainty (%)", isLog: true), new("Coherence")], quality),
        ]);
    }

    /// <summary>The data and the model, and under them the residual beside the noise.</summary>
    public static Figure Of(FitResult result)
    {
        var (fit, data) = (result.Fit, result.Fit.Data);
        var residuals = data.Frequencies.Zip(
            data.Values, (at, value) => Percent((fit.Model.ResponseAt(at) - value).Magnitude, value));
        var title = $"{result.Name}: a model of order {Digits.Whole(fit.Poles.Count)}"
            + (fit.IsPoor ? ", which fits poorly" : "");
        return new(title, 1,
        [
            Bode(data, result, fit.Model.ResponseAt),
            new("", Axis.Hertz, new("Share of the data (%)", isLog: true),
            [
                new("residual", Pen.Number(2), data.Frequencies.Hertz(), residuals),
                new("noise", LineRole.Guide, data.Frequencies.Hertz(), fit.Noise.Zip(data.Values, Percent)),
            ]),
        ]);
    }

    /// <summary>A measured response at its own frequencies, with the uncertainty that its file states.</summary>
    public static Chart Bode(MeasuredResponse data) => Bode(WithBand(Measured(data.Frequencies, data.Values), data));

    /// <summary>The same with a fit, which is drawn through each of its resonances, wherever the data lie.</summary>
    /// <param name="model">The fit as it was measured.</param>
    public static Chart Bode(MeasuredResponse data, FitResult result, Func<Frequency, Complex> model)
    {
        var (from, to) = (data.Frequencies[0], data.Frequencies[^1]);
        var resonances = result.Factors.Where(factor => factor.Damping is not null).SelectMany(factor =>
            Enumerable.Range(-12, 25).Select(step => factor.Hertz * (1 + Math.Abs(factor.Damping!.Value) * step / 4)));
        double[] hertz =
        [
            .. Frequency.LogSpaced(from, to, ModelPoints).Concat(data.Frequencies).Hertz()
                .Union(resonances.Where(at => at > from.Hertz && at < to.Hertz)).Order(),
        ];
        var fit = PlotLines.Bode("fit", LineRole.Model, hertz, [.. hertz.Select(Frequency.FromHertz).Select(model)]);

        // Noise winds the measured phase through false turns, so each point takes the turn nearest to the model.
        var measured = Measured(data.Frequencies, data.Values);
        var turned = measured.Y[1]!.Zip(measured.X, (degrees, at) =>
            degrees - 360 * Math.Round((degrees - fit.Y[1]![Array.BinarySearch(hertz, at)]) / 360));
        return Bode([.. WithBand(measured with { Y = [measured.Y[0], [.. turned]] }, data), fit]);
    }

    /// <summary>Lines of <see cref="PlotLines.Bode"/>, on axes that hold them all.</summary>
    public static Chart Bode(PlotLine[] lines)
    {
        IEnumerable<double> Values(int pane) =>
            lines.Where(line => line.UpTo is null).SelectMany(line => line.Y[pane]!);
        Axis[] panes = [Axis.Decibels().Around(Values(0), 10), Axis.Degrees().Around(Values(1), 45)];
        return new(Axis.Hertz.Over(lines[0].X[0], lines[0].X[^1]), panes, lines);
    }

    private static PlotLine Measured(IReadOnlyList<Frequency> at, IReadOnlyList<Complex> values) => PlotLines.Bode(
        "measured", Pen.Number(0) with { HasMarkers = at.Count <= MostMarkers }, at.Hertz(), [.. values]);

    private static PlotLine[] WithBand(PlotLine line, MeasuredResponse data) =>
    [
        line,
        .. PlotLines.Band(line, (data.Uncertainties ?? []).Zip(data.Values, (noise, value) => noise / value.Magnitude)),
    ];

    private static double Percent(double part, Complex whole) => Math.Max(LeastPercent, 100 * part / whole.Magnitude);
}
