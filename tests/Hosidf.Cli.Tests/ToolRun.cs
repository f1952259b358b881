using System.Text;
using System.Text.Json;

namespace Hosidf.Cli.Tests;

/// <summary>A run of the tool in this process, with its exit code and what it wrote.</summary>
internal sealed record ToolRun(int Code, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public JsonElement[] Points => Json.List("points");

    /// <summary>Runs the words of the line, followed by the paths, which may hold spaces.</summary>
    public static ToolRun Of(string line, params string[] paths)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        string[] args = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. paths];
        var code = Tool.Run(args, new Terminal(output, error, isInteractive: false), CancellationToken.None);
        return new((int)code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public ToolRun AssertDone()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Error}");
        return this;
    }

    /// <summary>Exit code 2, nothing on standard output, and a message with these words.</summary>
    public void AssertRefused(string words)
    {
        Assert.Contains(words, Error);
        Assert.Equal((2, ""), (Code, Out));
    }
}
