using Hosidf.Engine;
using Hosidf.Formats.Results;
using OxyPlot;

namespace Hosidf.Reports.Plots;

/// <summary>Subplots in rows under one legend. Titles are plain text.</summary>
internal sealed record Figure(string Title, int Columns, IReadOnlyList<Subplot> Subplots)
{
    /// <summary>Sentences under the title, for what a reader of the picture alone must know.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool IsEmpty => !Subplots.Any(subplot => subplot.Points.Any());
}

internal sealed record Subplot(string Title, Scale X, Scale Y, IReadOnlyList<PlotLine> Lines)
{
    /// <summary>The multiple-reset regions, on an axis of frequency.</summary>
    public IReadOnlyList<FrequencyRange> Shaded { get; init; } = [];

    /// <summary>Filled ranges, such as an uncertainty, under the lines.</summary>
    public IReadOnlyList<PlotBand> Bands { get; init; } = [];

    public IEnumerable<DataPoint> Points => Lines.SelectMany(line => line.Points)
        .Concat(Bands.SelectMany(band => band.Edges))
        .Where(point => double.IsFinite(point.Y) && (!Y.IsLogarithmic || point.Y > 0));
}

/// <summary>An axis. In its title, as in a line's label, L_1 gets a subscript.</summary>
internal sealed record Scale(string Title, bool IsLogarithmic = false)
{
    public static Scale Hertz { get; } = new("Frequency (Hz)", true);

    public static Scale Milliseconds { get; } = new("Time (ms)");

    public static Scale Degrees(string title) => new($"{title} (deg)") { IsAngle = true };

    public bool IsAngle { get; private init; }

    /// <summary>Where a linear axis has its ticks, if not at round numbers.</summary>
    public double[]? Ticks { get; init; }
}

/// <summary>A curve, with a gap wherever y is not a number.</summary>
internal sealed record PlotLine(string Label, Pen Pen, IReadOnlyList<DataPoint> Points)
{
    public PlotLine(string label, Pen pen, IEnumerable<double> x, IEnumerable<double> y)
        : this(label, pen, [.. x.Zip(y, (first, second) => new DataPoint(first, second))])
    {
    }
}

/// <summary>The area from a low to a high curve, with a gap wherever either is not a number.</summary>
/// <param name="Pen">Its colour, made pale, fills the area.</param>
internal sealed record PlotBand(string Label, Pen Pen, IReadOnlyList<(double X, double Low, double High)> Spans)
{
    public PlotBand(string label, Pen pen, IEnumerable<double> x, IEnumerable<double> low, IEnumerable<double> high)
        : this(label, pen, [.. x.Zip(low, high)])
    {
    }

    public OxyColor Fill => OxyColor.Interpolate(OxyColors.White, Pen.Colour, 0.22);

    public IEnumerable<DataPoint> Edges =>
        Spans.SelectMany(span => new DataPoint[] { new(span.X, span.Low), new(span.X, span.High) });
}

/// <summary>A colour of Okabe and Ito with a pattern, so that no two curves differ in colour alone.</summary>
internal sealed record Pen(OxyColor Colour, double[]? Dashes = null, double Width = 1.6)
{
    private static readonly Pen[] Cycle =
    [
        new(OxyColor.Parse("#0072B2")),
        new(OxyColor.Parse("#D55E00"), [5, 2]),
        new(OxyColor.Parse("#009E73"), [6, 2, 1, 2]),
        new(OxyColor.Parse("#CC79A7"), [1.2, 1.6]),
        new(OxyColor.Parse("#E69F00"), [2.5, 2.5]),
    ];

    /// <summary>Wide and pale, to lie under the curves that should match it.</summary>
    public static Pen Underlay { get; } = new(OxyColor.Parse("#BBBBBB"), Width: 5);

    public static Pen Solid { get; } = new(OxyColors.Black, Width: 1.4);

    public static Pen Guide { get; } = new(OxyColors.Black, [3, 3], 1);

    public static Pen Circles { get; } = new(OxyColors.Black, Width: 0) { HasMarkers = true };

    public bool HasMarkers { get; init; }

    public static Pen Number(int index) => Cycle[index % Cycle.Length];

    /// <summary>A method has the same pen in every figure.</summary>
    public static Pen OfMethod(string name) =>
        Number((int)Array.Find(Enum.GetValues<ClosedLoopMethod>(), method => ResultNames.Of(method) == name));
}
