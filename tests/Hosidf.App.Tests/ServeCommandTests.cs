using Hosidf.App.Tests.Browser;

namespace Hosidf.App.Tests;

public class ServeCommandTests
{
    [Theory]
    [InlineData("--port 65536", "--port: '65536' is not a whole number from 0 to 65535.")]
    [InlineData("cglp-pdi --port 0", "Did you mean 'cglp-pid'?")]
    public async Task Bad_usage_is_refused_before_it_listens(string line, string words)
    {
        using var tool = new ToolProcess(["serve", .. line.Split(' ')]);

        var (code, output, error) = await tool.Finish();

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(words, error);
    }
}
