using System.Text.RegularExpressions;

namespace Hosidf.App.Designs;

/// <summary>Lists of expressions as MATLAB and Python users type them: "1, 2*pi" or "[1 -2; 3 4]".</summary>
internal static partial class ListText
{
    public static string[][] Rows(string text) =>
        [.. RowEnd().Split(text).Select(Row).Where(row => row.Length > 0)];

    /// <summary>The entries of a row or a column.</summary>
    public static string[] Split(string text) => [.. Rows(text).SelectMany(row => row)];

    public static string Join(IReadOnlyList<string> entries) =>
        entries is [var single] && Split(single).Length > 1 ? $"({single})" : string.Join(", ", entries);

    private static string[] Row(string text)
    {
        var bare = text.Replace('[', ' ').Replace(']', ' ').Trim().TrimEnd(',');
        return bare.Length == 0 ? []
            : Parted(bare, Comma()) is { Length: > 1 } entries ? entries
            : Parted(bare, Gap());
    }

    /// <summary>Splits outside parentheses, so that "max(1, 2)" and "(1 -2)" are one entry.</summary>
    private static string[] Parted(string text, Regex separator)
    {
        List<string> entries = [];
        var (start, scanned, depth) = (0, 0, 0);
        foreach (var gap in separator.EnumerateMatches(text))
        {
            var passed = text.AsSpan(scanned..gap.Index);
            (depth, scanned) = (depth + passed.Count('(') - passed.Count(')'), gap.Index);
            if (depth == 0)
            {
                entries.Add(text[start..gap.Index]);
                start = gap.Index + gap.Length;
            }
        }

        return [.. entries, text[start..]];
    }

    /// <summary>A line that ends in an operator or a comma goes on in the next.</summary>
    [GeneratedRegex(@";|\]\s*,?\s*\[|(?<=[\w.)])[ \t\r]*\n")]
    private static partial Regex RowEnd();

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex Comma();

    /// <summary>MATLAB's rule: "1 -2" is two entries, while "1 - 2" is one.</summary>
    [GeneratedRegex(@"(?<=[\w.)])\s+(?=[-+−]?[\w.(])")]
    private static partial Regex Gap();
}
