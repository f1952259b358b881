using System.Globalization;
using Hosidf.Plots;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Axis = Hosidf.Plots.Axis;

namespace Hosidf.Library.Svg;

/// <summary>Lays out a figure: its title, one legend, and a plot for each pane of its charts.</summary>
internal static class FigureSvg
{
    private const double Width = 860;
    private const double SubplotHeight = 260;
    private const double Indent = 72;
    private const double LegendRow = 18;
    private const double FontSize = 12;
    private const double MarkerRadius = 2.3;
    private const int LettersInALine = 118;
    private const string ShadeLabel = "more than two resets a period";

    public static bool IsEmpty(Figure figure) => !Subplots(figure).Any(subplot => subplot.Values.Any());

    public static string Of(Figure figure)
    {
        var canvas = new SvgCanvas();
        canvas.DrawTitle(new(Indent, 24), figure.Title, 14, Width - Indent - 16, isBold: true);
        var subplots = Subplots(figure);
        var top = DrawLegend(canvas, figure.Notes, subplots);
        var width = Width / figure.Columns;
        foreach (var (index, subplot) in subplots.Index())
        {
            var (row, column) = Math.DivRem(index, figure.Columns);
            var box = new OxyRect(column * width, top + row * SubplotHeight, width, SubplotHeight);
            canvas.DrawTitle(
                new(box.Left + Indent, box.Top + 19), subplot.Chart.Title, FontSize, width - Indent, isBold: false);
            IPlotModel model = Model(subplot);
            model.Update(true);
            model.Render(canvas, box);
            if (((PlotModel)model).GetLastPlotException() is { } fault)
            {
                throw new InvalidOperationException($"A plot cannot be drawn: {fault.Message}", fault);
            }
        }

        var rows = (subplots.Length + figure.Columns - 1) / figure.Columns;
        return canvas.Document(figure.Title, Width, top + rows * SubplotHeight + 4);
    }

    private static Subplot[] Subplots(Figure figure) =>
    [
        .. figure.Charts.SelectMany(chart => chart.Panes.Select((axis, pane) => new Subplot(chart, axis,
        [
            .. from line in chart.Lines
               where line.Y.ElementAtOrDefault(pane) is not null
               select new Curve(line.Label, SvgPen.Of(line.Pen), line.X, line.Y[pane]!, line.UpTo?[pane]),
        ]))),
    ];

    /// <summary>Gives the height at which the subplots start.</summary>
    private static double DrawLegend(SvgCanvas canvas, IEnumerable<string> notes, Subplot[] subplots)
    {
        var entries = subplots.SelectMany(subplot => subplot.Curves)
            .Where(curve => curve.Label != "" && curve.Y.Any(double.IsFinite))
            .OrderBy(curve => curve.UpTo is not null)
            .Select(curve => (curve.Label, curve.Pen))
            .Concat(subplots.SelectMany(one => one.Chart.Shaded).Select(_ => (Label: ShadeLabel, Pen: SvgPen.Shade)))
            .DistinctBy(entry => entry.Label);
        var (x, y) = (Indent, 44.0);
        foreach (var line in notes.SelectMany(Wrapped))
        {
            canvas.DrawTitle(new(x, y), line, FontSize, Width, isBold: false);
            y += LegendRow;
        }

        foreach (var (label, pen) in entries)
        {
            var width = 50 + canvas.MeasureText(label, null, FontSize, 0).Width;
            (x, y) = x + width > Width ? (Indent, y + LegendRow) : (x, y);
            canvas.DrawLine([new(x, y), new(x + 30, y)], pen.Colour, pen.Width, default, pen.Dashes, default);
            if (pen.HasMarkers)
            {
                var box = new OxyRect(x + 15 - MarkerRadius, y - MarkerRadius, 2 * MarkerRadius, 2 * MarkerRadius);
                canvas.DrawEllipse(box, OxyColors.Undefined, pen.Colour, 1, default);
            }

            var (left, middle) = (HorizontalAlignment.Left, VerticalAlignment.Middle);
            canvas.DrawText(new(x + 36, y), label, default, null, FontSize, 0, 0, left, middle, null);
            x += width;
        }

        return y + 10;
    }

    private static IEnumerable<string> Wrapped(string sentence)
    {
        var line = "";
        foreach (var word in sentence.Split(' '))
        {
            if (line.Length > 0 && line.Length + word.Length >= LettersInALine)
            {
                yield return line;
                line = "";
            }

            line += line.Length == 0 ? word : $" {word}";
        }

        yield return line;
    }

    private static PlotModel Model(Subplot subplot)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            Padding = new(0),
            PlotMargins = new(Indent, 26, 20, 46),
        };
        double[] xs = [.. subplot.Curves.SelectMany(curve => curve.X)];
        model.Axes.Add(AxisRange.For(subplot.Chart.X, AxisPosition.Bottom, xs));
        model.Axes.Add(AxisRange.For(subplot.Y, AxisPosition.Left, [.. subplot.Values]));
        foreach (var range in subplot.Chart.Shaded)
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = range.From.Hertz,
                MaximumX = range.To.Hertz,
                Fill = SvgPen.Shade.Colour,
                Layer = AnnotationLayer.BelowAxes,
            });
        }

        foreach (var area in subplot.Curves.SelectMany(band => Areas(band, model.Axes[1].Minimum)))
        {
            model.Annotations.Add(area);
        }

        foreach (var line in subplot.Curves.Where(curve => curve.UpTo is null))
        {
            model.Series.Add(Series(line, subplot));
        }

        return model;
    }

    /// <summary>One polygon for each stretch without a gap. A low edge below the axis stops at it.</summary>
    private static IEnumerable<PolygonAnnotation> Areas(Curve band, double floor)
    {
        List<(double X, double Low, double High)> stretch = [];
        IEnumerable<(double X, double Low, double High)> spans = band.X.Zip(band.Y, band.UpTo ?? []);
        foreach (var span in spans.Append((X: 0, Low: double.NaN, High: double.NaN)))
        {
            if (!double.IsNaN(span.Low) && double.IsFinite(span.High))
            {
                stretch.Add((span.X, Math.Max(span.Low, floor), Math.Max(span.High, floor)));
            }
            else if (stretch.Count > 0)
            {
                var area = new PolygonAnnotation
                {
                    Fill = band.Pen.Colour,
                    StrokeThickness = 0,
                    MinimumSegmentLength = 0,
                    Layer = AnnotationLayer.BelowAxes,
                };
                area.Points.AddRange(stretch.Select(one => new DataPoint(one.X, one.High)));
                area.Points.AddRange(stretch.Select(one => new DataPoint(one.X, one.Low)).Reverse());
                stretch.Clear();
                yield return area;
            }
        }
    }

    private static LineSeries Series(Curve line, Subplot subplot)
    {
        var series = new LineSeries
        {
            Color = line.Pen.Colour,
            StrokeThickness = line.Pen.Width,
            Dashes = line.Pen.Dashes,
            LineStyle = LineStyle.Solid,
            MinimumSegmentLength = 0,
            MarkerType = line.Pen.HasMarkers || line.X.Count == 1 ? MarkerType.Circle : MarkerType.None,
            MarkerSize = MarkerRadius,
            MarkerFill = OxyColors.Transparent,
            MarkerStroke = line.Pen.Colour,
        };
        series.Points.AddRange(line.X.Zip(line.Y, (x, y) => subplot.Shows(y) ? new(x, y) : DataPoint.Undefined));
        return series;
    }

    /// <summary>A line within one pane.</summary>
    private sealed record Curve(
        string Label, SvgPen Pen, IReadOnlyList<double> X, IReadOnlyList<double> Y, IReadOnlyList<double>? UpTo);

    private sealed record Subplot(Chart Chart, Axis Y, Curve[] Curves)
    {
        public IEnumerable<double> Values => Curves.SelectMany(curve => curve.Y.Concat(curve.UpTo ?? [])).Where(Shows);

        public bool Shows(double value) => double.IsFinite(value) && (!Y.IsLog || value > 0);
    }
}
