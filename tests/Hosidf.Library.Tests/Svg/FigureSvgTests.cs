using System.Xml.Linq;
using Hosidf.Library.Svg;
using Hosidf.Plots;

namespace Hosidf.Library.Tests.Svg;

public class FigureSvgTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_in_the_last_bits_of_round_data_changes_no_byte(bool isLogarithmic)
    {
        string Draw(double noise) =>
            Svg("A", isLogarithmic, [noise, 10 * noise, 1000 * noise], [0.01 * noise, 0.5 * noise, noise]);

        Assert.Equal(Draw(1), Draw(1 + 1e-13));
        Assert.Equal(Draw(1), Draw(1 - 1e-13));
        Assert.NotEqual(Draw(1), Svg("A", isLogarithmic, [1, 10, 1000], [0.01, 0.51, 1]));
    }

    [Fact]
    public void A_name_stays_text()
    {
        const string Name = "<script>a_1 ^{2} & \"b\" ]]>";

        var svg = XDocument.Parse(Svg(Name + "\u0001", false, [1, 2], [1, 2]));

        Assert.Contains(svg.Descendants(), node => node.Name.LocalName == "text" && node.Value == Name + " ");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    public void A_single_point_of_any_size_gives_finite_coordinates(double value) =>
        Assert.All([true, false], isLogarithmic => Assert.DoesNotMatch(
            @"NaN|Infinity|\d{7}", XDocument.Parse(Svg("A", isLogarithmic, [100], [value])).ToString()));

    [Fact]
    public void A_band_breaks_at_a_gap_and_stops_at_a_logarithmic_axis()
    {
        PlotLine band =
            new("band", LineRole.Band, [1, 2, 3, 4, 5], [-1, 1, double.NaN, 1, 2]) { UpTo = [[2, 3, 3, 3, 4]] };
        Chart chart = new("", Axis.Hertz, new("y", true), [band]);

        var svg = XDocument.Parse(FigureSvg.Of(new("A", 1, [chart])));

        var fill = SvgPen.Of(band.Pen).Colour.ToString()[3..];
        var areas = svg.Descendants().Where(node => (string?)node.Attribute("fill") == $"#{fill}").ToArray();
        Assert.Equal(2, areas.Length);
        Assert.All(areas, area => Assert.DoesNotMatch(@"NaN|-|\d{4}", area.Attribute("points")!.Value));
    }

    private static string Svg(string title, bool isLogarithmic, double[] x, double[] y) => FigureSvg.Of(
        new(title, 1, [new("", Axis.Hertz, new("y", isLogarithmic), [new("line", Pen.Number(0), x, y)])]));
}
