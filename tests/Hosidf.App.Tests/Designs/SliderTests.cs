using Hosidf.App.Designs;

namespace Hosidf.App.Tests.Designs;

public class SliderTests
{
    [Theory]
    [InlineData("35.7", "3.57", "357")]
    [InlineData("-6.6e5", "-66000", "-6.6e6")]
    [InlineData("2*pi*100", "2*pi*10", "2*pi*1000")]
    [InlineData("2*pi*1.5", "2*pi*0.15", "2*pi*15")]
    [InlineData("2*pi*2", "2*pi*0.2", "2*pi*20")]
    [InlineData("2*pi*f", "0.1*(2*pi*f)", "10*(2*pi*f)")]
    [InlineData("w2 / 5", "w2 / 50", "w2 / 0.5")]
    [InlineData("w + 1", "0.1*(w + 1)", "10*(w + 1)")]
    [InlineData("3*w^2", "0.1*(3*w^2)", "10*(3*w^2)")]
    public void A_parameter_goes_from_a_tenth_to_ten_times_and_keeps_its_form(string text, string first, string last)
    {
        var slider = Slider.ForParameter(text, 1);

        Assert.Equal((first, text, last), (slider.Stops[0], slider.Stops[slider.At], slider.Stops[^1]));
    }

    [Fact]
    public void Gamma_stays_within_its_range()
    {
        var slider = Slider.ForGamma(-0.403);

        Assert.Equal(("-0.99", "-0.4", "1"), (slider.Stops[0], slider.Stops[slider.At], slider.Stops[^1]));
    }
}
