using System.Text;
using System.Text.RegularExpressions;
using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements.Tables;

/// <summary>
/// Finds the separator of delimited text and splits it into rows. A space stands for any run of blanks.
/// </summary>
internal static partial class DelimitedReader
{
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    public static void Read(TextLines lines, TableOptions options, Scan scan)
    {
        // LTspice writes real and imaginary parts as "1.5e+00,-2.0e+00", and only the polar form in brackets.
        var isSpice = lines.Read().FirstOrDefault().Text?.StartsWith("Freq.\t", StringComparison.Ordinal) == true;
        var separator = options.Separator ?? (isSpice ? '\t' : Detect(lines, options.Mark));
        IEnumerable<Row> Rows(char? mark) => Records(lines, separator)
            .Select(line => isSpice ? line with { Text = SpicePair().Replace(line.Text, "($0)") } : line)
            .Select(line => ToRow(line, separator, mark)).Where(row => !row.IsBlank);

        if (!TableReader.Read(Rows, "", options with { Separator = separator }, scan))
        {
            throw scan.Error($"The file has no rows of numbers.");
        }
    }

    private static char Detect(TextLines lines, char? mark)
    {
        var characters = 0;
        var sample = lines.Read().Select(line => line.Text).Where(text => !string.IsNullOrWhiteSpace(text))
            .Take(TableLayout.SampleRows)
            .TakeWhile(text => (characters += text.Length) - text.Length < 1 << 18).ToList();
        if (sample is [['s', 'e', 'p', '=', var declared], ..])
        {
            return declared;
        }

        if (TwinCatHeader.Separator(sample) is { } stated)
        {
            return stated;
        }

        var data = sample.FindAll(text => CommentMark(text) == 0);
        var ballots = data.ConvertAll(Ballot);
        var counted = ballots.Exists(ballot => ballot.IsMostlyNumbers)
            ? ballots.FindAll(ballot => ballot.IsMostlyNumbers)
            : ballots;
        var votes = Separators.ToDictionary(key => key, key => counted.Count(ballot => ballot.Best.Contains(key)));
        var leaders = Array.FindAll(Separators, key => votes[key] >= 0.6 * votes.Values.Max());
        var used = Array.Find(leaders, key => 2 * data.Count(text => text.Trim().Contains(key)) > counted.Count);

        // "1,5" is two columns or one. A header without a comma, or the option, makes it one.
        var headers = data.FindAll(text => text.Any(char.IsLetter) && !Cell.Parse(text, null).IsValue);
        var isOneColumn = used == ',' && leaders.Contains('\t') && (mark == ','
            || headers.Count > 0 && !headers.Exists(text => text.Contains(',')));
        return used == default || isOneColumn ? leaders[0] : used;
    }

    /// <summary>The separators that leave the most digits of a line inside cells that are numbers.</summary>
    private static (char[] Best, bool IsMostlyNumbers) Ballot(string text)
    {
        var values = Array.ConvertAll(Separators, separator =>
            Split(text, separator).FindAll(cell => Cell.Parse(cell, null).IsValue));
        var digits = Array.ConvertAll(values, cells => cells.Sum(cell => cell.Count(char.IsAsciiDigit)));

        // Blanks would also find the numbers inside a remark.
        if (values[..3].Any(cells => cells.Count > 1))
        {
            digits[^1] = 0;
        }

        var most = digits.Max();
        return (
            [.. Separators.Where((_, i) => most > 0 && digits[i] == most)],
            most > 0 && 2 * most >= text.Count(char.IsLetterOrDigit));
    }

    /// <summary>
    /// Joins the lines of a quoted cell with a line break, such as a header with its unit below the name.
    /// </summary>
    private static IEnumerable<Line> Records(TextLines lines, char separator)
    {
        List<Line> held = [];
        foreach (var line in lines.Read())
        {
            var isOdd = line.Text.AsSpan().Count('"') % 2 == 1;
            if (held.Count == 0 && !(isOdd && OpensQuote(line.Text, separator)))
            {
                yield return line;
                continue;
            }

            held.Add(line);

            // A quote that stays open is a stray one, and must not swallow the rows below it.
            if (held.Count > 1 && isOdd || held.Count == 5)
            {
                var joined = held[0] with { Text = string.Join(' ', held.Select(part => part.Text)) };
                foreach (var record in isOdd ? [joined] : held)
                {
                    yield return record;
                }

                held.Clear();
            }
        }

        foreach (var line in held)
        {
            yield return line;
        }
    }

    private static bool OpensQuote(string text, char separator) => CommentMark(text) == 0
        && text.LastIndexOf('"') is var quote && (quote == 0 || text[quote - 1] == separator);

    private static Row ToRow(Line line, char separator, char? mark)
    {
        var comment = CommentMark(line.Text);
        var text = line.Text[comment..];
        var cells = Split(text, separator).ConvertAll(cell => Cell.Parse(cell, mark));
        if (separator == ' ' && !cells.Exists(cell => cell.IsValue))
        {
            cells = [.. SplitWords(text).Select(cell => Cell.Parse(cell, mark))];
        }

        return new(line.Number, [.. cells], IsComment: comment > 0);
    }

    /// <summary>
    /// The length of the mark that starts a comment, or 0. "#DIV/0!" and a column named "#" start none.
    /// </summary>
    private static int CommentMark(string text) => text.AsSpan().TrimStart() switch
    {
        ['#', ',' or ';', ..] => 0,
        ['#', ..] when SpreadsheetError().IsMatch(text) => 0,
        ['#' or '%' or '!', ..] or ['/', '/', ..] => text.Length - text.AsSpan().TrimStart().TrimStart("#%!/").Length,
        _ => 0,
    };

    // In a header between blanks, a unit belongs to the name before it, and wide gaps may set off names of two words.
    private static IEnumerable<string> SplitWords(string text) => WideGap().Split(text.Trim()) is { Length: > 1 } wide
        && wide.Any(name => Split(name, ' ').Count(word => word is not ['(' or '[', ..]) > 1)
            ? wide.Select(name => name.Trim('"'))
            : NameWithUnit().Matches(text).Select(match => match.Value.Trim('"'));

    private static List<string> Split(string text, char separator)
    {
        if (!text.Contains('"'))
        {
            return separator == ' '
                ? [.. text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)]
                : [.. text.Split(separator)];
        }

        var (cells, cell, isQuoted, hasText) = (new List<string>(), new StringBuilder(), false, false);
        for (var i = 0; i < text.Length; i++)
        {
            if (!isQuoted && (text[i] == separator || separator == ' ' && text[i] == '\t'))
            {
                cells.Add(cell.ToString());
                (cell.Length, hasText) = (0, false);
            }
            else if (text[i] != '"' || !isQuoted && hasText)
            {
                cell.Append(text[i]);
                hasText |= !char.IsWhiteSpace(text[i]);
            }
            else if (isQuoted && i + 1 < text.Length && text[i + 1] == '"')
            {
                cell.Append(text[i++]);
            }
            else
            {
                isQuoted = !isQuoted;
            }
        }

        cells.Add(cell.ToString());
        return separator == ' ' ? cells.FindAll(word => word.Length > 0) : cells;
    }

    [GeneratedRegex(@"^\s*(#N/A|#NV|#[\p{Lu}/0]{2,8}[!?]|#{3,}[,;\t])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"(?<=\t)-?[0-9]\.[0-9]+e[+-][0-9]+,-?[0-9]\.[0-9]+e[+-][0-9]+(?=\t|$)")]
    private static partial Regex SpicePair();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex("""[(\[]\S*|"[^"]*"|\S+(\s+[(\[][^)\]]{0,40}[)\]])?""")]
    private static partial Regex NameWithUnit();
}
