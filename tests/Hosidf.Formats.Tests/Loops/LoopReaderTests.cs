using Hosidf.Formats.Loops;
using static Hosidf.Formats.Tests.Loops.TestLoops;

namespace Hosidf.Formats.Tests.Loops;

public class LoopReaderTests
{
    [Theory]
    [InlineData("[blocks]\n\nplnat = 1", 3, "Did you mean 'plant'?")]
    [InlineData("[blocks]\nC3 = 1", 2, "Did you mean 'c3'?")]
    [InlineData("[parameters]\nk = 1", 1, "params")]
    [InlineData("plant = 1", 1, "belongs under [blocks]")]
    [InlineData("[blocks]\ngamma = 0", 2, "belongs under [reset]")]
    [InlineData("[blocks]\nplant = 1\nplant = 2", 3, "already set on line 2")]
    [InlineData("[blocks]\nplant = 1/(s + 1)", 2, "plant = \"1/(s + 1)\"")]
    [InlineData("[blocks]\nplant = \"1/s\";", 2, "Remove the ;")]
    [InlineData("[blocks]\nplant = \"1/s\nc3 = 1", 2, "closing quote")]
    [InlineData("```toml\n[blocks]\n```", 1, "Remove the lines with ```")]
    [InlineData("% my loop\n[blocks]", 1, "starts with #")]
    [InlineData("[reset]\ngamma = 0,5", 2, "gamma = 0.5")]
    [InlineData("[blocks]\nplant = { num = [1], den = [1 2] }", 2, "commas")]
    [InlineData("[blocks]\nplant = { num = [1] }", 2, "both num and den")]
    [InlineData("[blocks]\nplant = [1, 2]", 2, "num = [1]")]
    [InlineData("[blocks]\nplant = { frf = \"C:\\data\\stage.csv\" }", 2, "backslash")]
    [InlineData("[blocks]\nplant = \"data/Stage.csv\"", 2, "{ frf = ")]
    [InlineData("[blocks]\nplant = nan", 2, "finite")]
    [InlineData("[blocks]\nplant = true", 2, "Expected a number")]
    [InlineData("version = 2\nnovelty = 1", 1, "Update hosidf")]
    public void A_mistake_names_the_file_the_line_and_the_fix(string toml, int line, string fix)
    {
        var error = Refusal(toml);

        Assert.Equal(line, error.Line);
        Assert.StartsWith("my.toml", error.Message);
        Assert.Contains(fix, error.Message);
    }

    [Theory]
    [InlineData("[blocks]\r\nplant = \"1/(s - 1)\"\r\n")]
    [InlineData("[blocks]\rplant = '1/(s - 1)'")]
    [InlineData("\uFEFF[blocks]\nplant\u00A0=\t\"1/(s \u2212 1)\"")]
    [InlineData("[blocks]\nplant = “1/(s - 1)” # Bode's \"plant\"")]
    [InlineData("blocks.plant = ‘1/(s - 1)’")]
    public void Pasted_text_reads_the_same(string toml) =>
        Assert.Equal(new ExpressionBlock("1/(s - 1)"), LoopDocument.Parse(toml, "my.toml").Blocks["plant"]);

    [Fact]
    public void Deep_lists_do_not_overflow_the_stack() =>
        Assert.Equal(1, Refusal("name = " + new string('[', 500_000)).Line);

    [Fact]
    public void A_damaged_file_gives_a_loop_or_a_message()
    {
        const string Noise = "[]{}\"'=,.#\n\\ \0-+0e9s()^é\uD800";
        var random = new Random(3);
        for (var trial = 0; trial < 2000; trial++)
        {
            var text = BundledLoops.Text(BundledLoops.Names[trial % BundledLoops.Names.Count]);
            for (var edit = random.Next(1, 4); edit > 0; edit--)
            {
                var at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(3)).Insert(at, Noise[random.Next(Noise.Length)].ToString());
            }

            var error = Record.Exception(() => Load(text));

            Assert.True(error is null or LoopException, $"{text}\n{error}");
        }
    }
}
