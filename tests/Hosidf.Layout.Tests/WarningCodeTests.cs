using System.Text.RegularExpressions;

namespace Hosidf.Layout.Tests;

public sealed class WarningCodeTests
{
    [Fact]
    public void The_manual_lists_each_code_that_the_sources_give_and_no_other()
    {
        var given =
            from folder in (string[])["engine", "harness"]
            from path in Directory.EnumerateFiles(Checkout.PathOf(folder), "*.?s", SearchOption.AllDirectories)
            from code in Codes(path, @"Warning\.Of\(\s*""([^""]+)")
            select code;

        Assert.Equal(
            given.Distinct().Order(StringComparer.Ordinal),
            Codes(Checkout.PathOf("docs/warnings.md"), @"(?m)^\| `([^`]+)`").Order(StringComparer.Ordinal));
    }

    private static IEnumerable<string> Codes(string path, string pattern) =>
        Regex.Matches(File.ReadAllText(path), pattern).Select(match => match.Groups[1].Value);
}
