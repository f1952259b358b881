using Hosidf.Analysis;
using Hosidf.Library.Svg;

namespace Hosidf.Library.Tests.Svg;

public class DigitsTests
{
    [Theory]
    [InlineData(1 - 1e-12)]
    [InlineData(1)]
    [InlineData(1 + 1e-12)]
    public void A_value_on_a_rounding_boundary_does_not_flip(double noise)
    {
        Assert.Equal("120.1", Digits.Fixed(120.05 * noise, 1));
        Assert.Equal("0.13", Digits.Short(0.125 * noise, 2));
        Assert.Equal("2.6e-3", Digits.Error(2.55e-3 * noise, 1e-8));
        Assert.Equal("0.0", Digits.Signed(noise - 1, 1));
        Assert.Equal(1003, SvgCanvas.Tenths(100.25 * noise));
    }

    [Theory]
    [InlineData(0, "< 1.0e-8")]
    [InlineData(3e-13, "< 1.0e-8")]
    [InlineData(1e-6, "1.0e-6")]
    [InlineData(0.094, "9.4%")]
    [InlineData(double.NaN, "n/a")]
    public void An_error_at_rounding_level_is_a_bound(double error, string text) =>
        Assert.Equal(text, Digits.Share(error, 1e-8));
}
