using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Tests.Commands;

public class NewCommandTests
{
    [Fact]
    public void A_bundled_loop_is_printed_with_its_comments() =>
        Assert.Equal(BundledLoops.Text("sore"), ToolRun.Of("new sore").AssertDone().Out);

    [Fact]
    public void A_file_name_is_not_a_template() =>
        ToolRun.Of("new my.toml").AssertRefused("hosidf new > my-loop.toml");
}
