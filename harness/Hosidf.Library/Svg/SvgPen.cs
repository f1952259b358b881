using Hosidf.Plots;
using OxyPlot;

namespace Hosidf.Library.Svg;

/// <summary>A colour of Okabe and Ito with a pattern, so that no two curves differ in colour alone.</summary>
internal sealed record SvgPen(OxyColor Colour, double[]? Dashes = null, double Width = 1.6, bool HasMarkers = false)
{
    private static readonly OxyColor Grey = OxyColor.Parse("#BBBBBB");

    private static readonly SvgPen[] Cycle =
    [
        new(OxyColor.Parse("#0072B2")),
        new(OxyColor.Parse("#D55E00"), [5, 2]),
        new(OxyColor.Parse("#009E73"), [6, 2, 1, 2]),
        new(OxyColor.Parse("#CC79A7"), [1.2, 1.6]),
        new(OxyColor.Parse("#E69F00"), [2.5, 2.5]),
    ];

    public static SvgPen Shade { get; } = new(OxyColor.Parse("#FBF3C4"), Width: 12);

    public static SvgPen Of(Pen pen)
    {
        var own = Cycle[pen.Index % Cycle.Length];
        return pen.Role switch
        {
            LineRole.Own => own with { HasMarkers = pen.HasMarkers },
            LineRole.Base or LineRole.Model => new(Cycle[1].Colour),
            LineRole.Reference => new(Grey, Width: 5),
            LineRole.Limit => new(Grey, Width: 3),
            LineRole.Guide => new(OxyColors.Black, [3, 3], 1),
            LineRole.Band => Shade with { Colour = OxyColor.Interpolate(OxyColors.White, own.Colour, 0.22) },
            LineRole.Samples or LineRole.Point => new(pen.Index == 0 ? OxyColors.Black : own.Colour, null, 0, true),
            _ => new(OxyColors.Black, Width: 1.4),
        };
    }
}
