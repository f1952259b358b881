using Hosidf.Formats.Loops;

namespace Hosidf.Formats.Tests.Loops;

internal static class TestLoops
{
    public const string Plant = "[blocks]\nplant = \"1/(s + 1)\"\n";

    public static LoadedLoop Load(string toml) => Evaluate(LoopDocument.Parse(toml, "my.toml"));

    public static LoadedLoop Evaluate(LoopDocument document) =>
        document.Evaluate(block => throw new ArgumentException($"No response is called {block.Reference}."));

    public static LoopException Refusal(string toml) => Assert.Throws<LoopException>(() => Load(toml));
}
