using System.Globalization;
using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;

namespace Hosidf.Library.Svg;

/// <summary>
/// Takes OxyPlot's drawing as SVG on a grid of tenths of a pixel. OxyPlot's own exporter writes every point, to digits
/// that differ between machines.
/// </summary>
internal sealed partial class SvgCanvas : RenderContextBase
{
    private readonly StringBuilder body = new();
    private int openClips;
    private int clipsMade;

    public override int ClipCount => openClips;

    public string Document(string title, double width, double height) => $"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{Text(width)}" height="{Text(height)}"
         viewBox="0 0 {Text(width)} {Text(height)}"
         font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linejoin="round" fill="none">
        <title>{Escape(title)}</title>
        <rect width="100%" height="100%" fill="#fff"/>
        {body}</svg>

        """;

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0)
        {
            Add($"<polyline points=\"{Thinned(points)}\"{Stroke(stroke, thickness, dashArray)}/>");
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) =>
        Add($"<polygon points=\"{Thinned(points)}\"{Fill(fill)}{Stroke(stroke, thickness, dashArray)}/>");

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Add($"<circle cx=\"{Text(rect.Center.X)}\" cy=\"{Text(rect.Center.Y)}\" r=\"{Text(rect.Width / 2)}\""
            + $"{Fill(fill)}{Stroke(stroke, thickness, null)}/>");

    /// <summary>Our own labels, in which _1 is a subscript and ^1 a superscript.</summary>
    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        var anchor = halign == HorizontalAlignment.Left ? "start"
            : halign == HorizontalAlignment.Right ? "end" : "middle";
        var drop = fontSize * (valign == VerticalAlignment.Top ? 0.85
            : valign == VerticalAlignment.Middle ? 0.35 : -0.25);
        if (text.Split('^') is [var mantissa, var exponent])
        {
            var joint = new ScreenPoint(p.X - (halign == HorizontalAlignment.Right ? 12 : 0), p.Y + drop);
            DrawPower(joint, mantissa, exponent, fontSize);
            return;
        }

        var turn = rotate == 0 ? "" : $" transform=\"rotate({Text(rotate)} {Text(p.X)} {Text(p.Y)})\"";
        var content = Subscript().Replace(
            Escape(text), """<tspan dy="2" font-size="9">$1</tspan><tspan dy="-2">$2</tspan>""");
        Add($"<text x=\"{Text(p.X)}\" y=\"{Text(p.Y + drop)}\" font-size=\"{Text(fontSize)}\" text-anchor=\"{anchor}\""
            + $"{turn} fill=\"#000\" xml:space=\"preserve\">{content}</text>");
    }

    /// <summary>Text as it is, which may be the user's. It is cut to the room that it has.</summary>
    public void DrawTitle(ScreenPoint start, string text, double fontSize, double room, bool isBold)
    {
        var fits = (int)(room / (0.54 * fontSize));
        Add($"<text x=\"{Text(start.X)}\" y=\"{Text(start.Y)}\" font-size=\"{Text(fontSize)}\" fill=\"#000\""
            + $"{(isBold ? " font-weight=\"bold\"" : "")}>"
            + $"{Escape(text.Length > fits ? $"{text[..(fits / 2)]}…{text[^(fits / 2 - 1)..]}" : text)}</text>");
    }

    /// <summary>An estimate, so that the layout does not depend on the fonts of a machine.</summary>
    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.54 * fontSize * text.Length, 1.15 * fontSize);

    public override void PushClip(OxyRect clippingRectangle)
    {
        var (id, box) = (Digits.Whole(++clipsMade), clippingRectangle);
        openClips++;
        if (!double.IsFinite(box.Width + box.Height) || box.Width > 1e6)
        {
            Add("<g>");
            return;
        }

        Add($"<clipPath id=\"c{id}\"><rect x=\"{Text(box.Left)}\" y=\"{Text(box.Top)}\" width=\"{Text(box.Width)}\""
            + $" height=\"{Text(box.Height)}\"/></clipPath><g clip-path=\"url(#c{id})\">");
    }

    public override void PopClip()
    {
        openClips--;
        Add("</g>");
    }

    /// <summary>Rounds just off the half, since many coordinates lie exactly on it.</summary>
    internal static long Tenths(double pixels) => (long)Math.Floor(10 * pixels + 0.5 + Math.PI * 1e-3);

    private static string Text(double pixels) => Text(Tenths(pixels));

    private static string Text(long tenths) => (tenths / 10m).ToString("0.#", CultureInfo.InvariantCulture);

    private static string Escape(string text) => SecurityElement.Escape(string.Concat(
        text.EnumerateRunes()
            .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : $"{rune}")));

    private static string Colour(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    private static string Fill(OxyColor fill) => fill.IsVisible() ? $" fill=\"{Colour(fill)}\"" : "";

    private static string Stroke(OxyColor stroke, double thickness, double[]? dashes) =>
        !stroke.IsVisible() || thickness <= 0 ? ""
        : $" stroke=\"{Colour(stroke)}\" stroke-width=\"{Text(thickness)}\"" + (dashes is null
            ? ""
            : $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Text(dash * thickness)))}\"");

    /// <summary>Leaves out points within 0.15 pixels of the line, by Douglas and Peucker, in whole numbers.</summary>
    private static string Thinned(IList<ScreenPoint> points)
    {
        var grid = points.Select(point => (X: Tenths(point.X), Y: Tenths(point.Y))).ToArray();
        var kept = new SortedSet<int> { 0, grid.Length - 1 };
        var spans = new Stack<(int First, int Last)>([(0, grid.Length - 1)]);
        while (spans.TryPop(out var span))
        {
            var (a, b) = (grid[span.First], grid[span.Last]);
            var (dx, dy) = (b.X - a.X, b.Y - a.Y);
            var length = Math.Max(dx * dx + dy * dy, 1);
            double Miss(int i)
            {
                var (x, y) = (grid[i].X - a.X, grid[i].Y - a.Y);
                var along = Math.Clamp(x * dx + y * dy, 0, length);
                return x * x + y * y - (double)along * (2 * (x * dx + y * dy) - along) / length;
            }

            if (span.Last - span.First > 1
                && Enumerable.Range(span.First + 1, span.Last - span.First - 1).MaxBy(Miss) is var far
                && Miss(far) > 2.25)
            {
                kept.Add(far);
                spans.Push((span.First, far));
                spans.Push((far, span.Last));
            }
        }

        return string.Join(' ', kept.Select(i => $"{Text(grid[i].X)},{Text(grid[i].Y)}"));
    }

    [GeneratedRegex("_([0-9a-z]+)([^_]*)")]
    private static partial Regex Subscript();

    // Two texts, since not every viewer raises a part of one.
    private void DrawPower(ScreenPoint joint, string mantissa, string exponent, double fontSize) => Add(
        $"<text x=\"{Text(joint.X)}\" y=\"{Text(joint.Y)}\" font-size=\"{Text(fontSize)}\" text-anchor=\"end\""
        + $" fill=\"#000\">{mantissa}</text>"
        + $"<text x=\"{Text(joint.X)}\" y=\"{Text(joint.Y - 5)}\" font-size=\"9\" fill=\"#000\">{exponent}</text>");

    private void Add(string element) => body.Append(element).Append('\n');
}
