using System.Text.RegularExpressions;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Designs;

/// <summary>Saves a design into the text that it came from, so that only the lines of edited fields change.</summary>
internal static partial class LoopText
{
    /// <exception cref="LoopException">No loop file can hold it, as with two parameters of one name.</exception>
    public static string Of(Design design)
    {
        var written = design.ToDocument().ToToml();
        var wanted = Canonical(written, design.FileName);
        if (design.Original.Length == 0)
        {
            return written;
        }

        // Through the fields and back, as the edited document went.
        var before = LoopDocument.Parse(design.Original, design.FileName).ToDesign().ToDocument().ToToml();
        if (before == written)
        {
            return design.Original;
        }

        var newLine = design.Original.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        var patched = string.Join(newLine, Patch(Lines(design.Original), Lines(before), Lines(written))) + newLine;
        return Says(patched, wanted) ? patched : WithComments(written, design.Original);
    }

    private static IEnumerable<string> Patch(List<Line> original, List<Line> before, List<Line> after)
    {
        var (old, now) = (Values(before), Values(after));
        var hadReset = before.Exists(line => line.Section == "reset");
        var dropsReset = hadReset && !after.Exists(line => line.Section == "reset");
        List<Line> lines = [];
        foreach (var line in original)
        {
            var isGone = line.Key is null
                ? dropsReset && line.Section == "reset" && line.Code.StartsWith('[')
                : old.ContainsKey(line.Id) && !now.ContainsKey(line.Id);
            var isEdited = now.TryGetValue(line.Id, out var value) && value != old.GetValueOrDefault(line.Id);
            if (!isGone || line.Comment.Length > 0)
            {
                lines.Add(isGone ? new(line.Section, null, "", line.Comment.TrimStart())
                    : isEdited ? line with { Code = BeforeValue().Match(line.Code).Value + value }
                    : line);
            }
        }

        foreach (var added in after.Where(line => line.Key is not null && !old.ContainsKey(line.Id)))
        {
            Insert(lines, added);
        }

        return lines.Select(line => line.Code + line.Comment);
    }

    private static void Insert(List<Line> lines, Line added)
    {
        var last = lines.FindLastIndex(line => line.Section == added.Section && line.Code.Trim().Length > 0);
        if (last < 0 && added.Section.Length > 0)
        {
            lines.AddRange(new(added.Section, null, "", ""), new(added.Section, null, $"[{added.Section}]", ""));
            last = lines.Count - 1;
        }

        lines.Insert(last + 1, added);
    }

    private static Dictionary<(string, string?), string> Values(List<Line> lines) => lines
        .Where(line => line.Key is not null)
        .ToDictionary(line => line.Id, line => line.Code[BeforeValue().Match(line.Code).Length..]);

    private static List<Line> Lines(string toml)
    {
        List<Line> lines = [];
        var section = "";
        foreach (var text in toml.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n'))
        {
            var code = BeforeComment().Match(text).Value.TrimEnd();
            section = Header().Match(code) is { Success: true } header ? header.Groups[1].Value : section;
            var key = BeforeValue().Match(code) is { Success: true } start ? start.Groups[1].Value.Trim('"') : null;
            lines.Add(new(section, key, code, text[code.Length..]));
        }

        return lines;
    }

    private static bool Says(string toml, string wanted)
    {
        try
        {
            // The parameters may stand in any order.
            return Values(Lines(Canonical(toml, "loop"))).ToHashSet().SetEquals(Values(Lines(wanted)));
        }
        catch (LoopException)
        {
            return false;
        }
    }

    private static string Canonical(string toml, string name) => LoopDocument.Parse(toml, name).ToToml();

    /// <summary>For layouts that cannot be edited by the line, such as a list over several lines.</summary>
    private static string WithComments(string written, string original) => string.Concat(Lines(original)
        .Select(line => line.Comment.Trim())
        .Where(comment => comment.StartsWith('#'))
        .Select(comment => $"{comment}\n")) + written;

    [GeneratedRegex("""^(?>"(?>\\.|[^"\\])*"|'[^']*'|[^#])*""")]
    private static partial Regex BeforeComment();

    [GeneratedRegex("""^\s*("(?>\\.|[^"\\])*"|[\w.-]+)\s*=\s*""")]
    private static partial Regex BeforeValue();

    [GeneratedRegex(@"^\s*\[\s*([A-Za-z][\w.]*)\s*\]$")]
    private static partial Regex Header();

    /// <param name="Comment">The rest of the line, with the spaces before it.</param>
    private sealed record Line(string Section, string? Key, string Code, string Comment)
    {
        public (string, string?) Id => (Section, Key);
    }
}
