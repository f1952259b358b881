using Hosidf.Library.Text;

namespace Hosidf.Library.Tests.Text;

public class TextTableTests
{
    [Theory]
    [InlineData(1.5, "1.500")]
    [InlineData(-0.0012344, "-0.001234")]
    [InlineData(9.99996, "10.00")]
    [InlineData(12345.6, "12346")]
    [InlineData(123456, "1.235e5")]
    [InlineData(6.1e-5, "6.100e-5")]
    [InlineData(0, "0")]
    public void A_number_has_four_digits(double value, string expected) =>
        Assert.Equal(expected, TextTable.Number(value));

    [Fact]
    public void A_zero_has_no_sign() => Assert.Equal("0.0", TextTable.Fixed(-0.01, 1));

    [Fact]
    public void Columns_align_and_a_remark_does_not_widen_them()
    {
        var table = new TextTable("name", "Hz", "gain") { TextColumns = 1 };
        table.Add("a\u001b", "100", "2");
        table.Add("b", "a long remark");

        Assert.Equal("name   Hz  gain\na     100     2\nb     a long remark\n", table.ToString());
    }
}
