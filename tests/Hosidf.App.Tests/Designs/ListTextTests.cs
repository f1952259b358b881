using Hosidf.App.Designs;

namespace Hosidf.App.Tests.Designs;

public class ListTextTests
{
    [Theory]
    [InlineData("1, 2 * pi, 3", "1|2 * pi|3")]
    [InlineData("[83.57 279.4 5.837e5]", "83.57|279.4|5.837e5")]
    [InlineData("1 -2", "1|-2")]
    [InlineData("1 - 2 3", "1 - 2|3")]
    [InlineData("(a -b) 2 * w 1e-3", "(a -b)|2 * w|1e-3")]
    [InlineData("[0; 1]", "0|1")]
    [InlineData("1,,2", "1||2")]
    public void A_list_splits_as_in_MATLAB(string text, string entries) =>
        Assert.Equal(entries.Split('|'), ListText.Split(text));

    [Theory]
    [InlineData("[0 1; -1 -2]")]
    [InlineData("[[0, 1], [-1, -2]]")]
    public void A_matrix_is_read_in_both_languages(string text) =>
        Assert.Equal([["0", "1"], ["-1", "-2"]], ListText.Rows(text));

    [Fact]
    public void A_single_entry_of_a_file_stays_one_entry() => Assert.Single(ListText.Split(ListText.Join(["a -b"])));
}
