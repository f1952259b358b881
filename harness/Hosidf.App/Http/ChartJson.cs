using System.Text.Json;
using System.Text.Json.Serialization;
using Hosidf.App.Text;
using Hosidf.App.Views;

namespace Hosidf.App.Http;

/// <summary>A chart as the page takes it: with null for a gap, and with no more digits than a plot can show.</summary>
internal sealed class ChartJson : JsonConverter<Chart>
{
    /// <summary>Of decibels and degrees.</summary>
    private const int Decimals = 4;

    private const int Digits = 8;

    /// <summary>The route <c>curves</c> gives a Bode plot in a shape of its own, which the first release had.</summary>
    public static object Curves(Setup setup, CurvesRequest request)
    {
        var orders = request.ChosenOrders(setup.Harmonics);
        object Shaped(Chart chart) => new
        {
            Hz = Rounded(chart.Lines[0].X, chart.X),
            Curves = chart.Lines.Take(orders.Length + (request.Peak ? 1 : 0)).Select((line, i) => new
            {
                line.Label,
                Order = orders.ElementAtOrDefault(i),
                Decibels = Rounded(line.Y[0], chart.Panes[0]),
                Degrees = Rounded(line.Y[1], chart.Panes[1]),
                line.Absent,
            }),
            Companions = chart.Lines.Skip(orders.Length + (request.Peak ? 1 : 0)).Select(line => Of(line, chart)),
            Axes = new { Decades = Range(chart.X), Decibels = Range(chart.Panes[0]), Degrees = Range(chart.Panes[1]) },
            Crossovers = BodeView.Crossovers(setup, request),
            chart.Gaps,
            chart.Notes,
            chart.Progress,
            HasAllNotes = chart.Progress is null,
        };
        return Shaped(BodeView.Of(setup with { SendEarly = early => setup.SendEarly(Shaped((Chart)early)) }, request));
    }

    public override Chart Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException();

    public override void Write(Utf8JsonWriter writer, Chart value, JsonSerializerOptions options)
    {
        var shaped = new
        {
            X = Of(value.X),
            Panes = value.Panes.Select(Of),
            Lines = value.Lines.Select(line => Of(line, value)),
            value.Caption,
            value.Progress,
            value.Notes,
            value.Gaps,
            value.Marks,
            value.IsSquare,
            value.Expression,
        };
        JsonSerializer.Serialize(writer, shaped, options);
    }

    private static object Of(Axis axis) => new { axis.Title, axis.Unit, Range = Range(axis), axis.IsLog };

    private static object Of(PlotLine line, Chart chart) => new
    {
        line.Label,
        line.Pen.Role,
        line.Pen.Index,
        X = Rounded(line.X, chart.X),
        Y = line.Y.Zip(chart.Panes, Rounded),
        UpTo = line.UpTo?.Zip(chart.Panes, Rounded),
        Hz = Rounded(line.Hz, Axis.Hertz),
        line.Absent,
    };

    /// <summary>In decades, if the axis is logarithmic.</summary>
    private static double[]? Range(Axis axis) =>
        axis.Range is not var (from, to) ? null : axis.IsLog ? [Math.Log10(from), Math.Log10(to)] : [from, to];

    private static double?[]? Rounded(IReadOnlyList<double>? values, Axis axis) => values?.Select(value =>
        !double.IsFinite(value) ? (double?)null
        : axis.Unit is " dB" or "°" ? Math.Round(value, Decimals)
        : Display.Round(value, Digits)).ToArray();
}
