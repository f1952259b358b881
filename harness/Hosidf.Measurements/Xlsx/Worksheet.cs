using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Hosidf.Measurements.Tables;

namespace Hosidf.Measurements.Xlsx;

/// <summary>The rows of one sheet of a workbook.</summary>
internal sealed class Worksheet(Workbook workbook, string part)
{
    private const int MostColumns = 16_384;

    /// <summary>The last day of the year 9999. A larger number is no date, however it is shown.</summary>
    private const double LastDay = 2_958_465;

    private static readonly long DayZero = new DateTime(1899, 12, 30).Ticks;

    private int? width;

    /// <summary>Whether a formula was met that a script wrote and no spreadsheet has worked out.</summary>
    public bool HasUnsavedResults { get; private set; }

    /// <summary>The cells of the widest of the first rows.</summary>
    private int Width => width ??= workbook.Elements(part, "row").Take(TableLayout.SampleRows)
        .Select(row => row.Elements().LastOrDefault(cell => cell.HasElements) is { } last
            ? Math.Max(Column(Workbook.Attribute(last, "r")), last.ElementsBeforeSelf().Count()) + 1
            : 0)
        .DefaultIfEmpty().Max();

    /// <param name="mark">The decimal mark of numbers that are stored as text, or null to accept either.</param>
    public IEnumerable<Row> Rows(char? mark)
    {
        var line = 0;
        foreach (var element in workbook.Elements(part, "row"))
        {
            line = Math.Max(line + 1, Workbook.Index(Workbook.Attribute(element, "r")) ?? 0);
            var (cells, column) = (new List<Cell>(), -1);
            foreach (var entry in element.Elements())
            {
                column = Math.Max(column + 1, Column(Workbook.Attribute(entry, "r")));
                if (ToCell(entry, mark) is { Kind: not CellKind.Empty } cell)
                {
                    cells.AddRange(Enumerable.Repeat(Cell.Empty, column - cells.Count));
                    cells.Add(cell);
                }
            }

            // A header may leave the last columns without a name, where text would still have its separators.
            cells.AddRange(Enumerable.Repeat(Cell.Empty, Math.Max(0, Width - cells.Count)));
            if (new Row(line, [.. cells]) is { IsBlank: false } row)
            {
                yield return row with { IsComment = row[0].Text is ['#', ' ', ..] };
            }
        }
    }

    /// <summary>The column of a reference such as "AB12", counted from 0.</summary>
    private static int Column(string? reference)
    {
        var letters = (reference ?? "").TakeWhile(char.IsAsciiLetterUpper).Take(4);
        var column = letters.Aggregate(0, (sum, letter) => (26 * sum) + (letter - 'A' + 1));
        return column <= MostColumns ? column - 1 : throw new XmlException("A cell lies outside the sheet.");
    }

    private Cell ToCell(XElement cell, char? mark)
    {
        XElement? Child(string name) => cell.Element(cell.Name.Namespace + name);
        var value = Child("v")?.Value ?? "";
        switch (Workbook.Attribute(cell, "t"))
        {
            case "inlineStr":
                return Cell.Parse(Workbook.Text(cell), mark);
            case "str" or "d":
                return Cell.Parse(value.ReplaceLineEndings(" "), mark);
            case var _ when (value == "" || workbook.IsUncalculated && value is "0" or "0.0")
                && Child("f") is { } formula:
                HasUnsavedResults = true;
                return new(CellKind.Missing, $"={formula.Value}");
            case var _ when value == "":
                return Cell.Empty;
            case "s":
                var text = workbook.Texts.ElementAtOrDefault(Workbook.Index(value) ?? -1);
                return Cell.Parse(text ?? throw new XmlException("The text of a cell is missing."), mark);
            case "e":
                return new(CellKind.Missing, value);
            default:
                return Number(value, Workbook.Index(Workbook.Attribute(cell, "s")) ?? 0);
        }
    }

    // Only a whole number keeps its text, as it may be a name. The point of any other says nothing of the text cells.
    private Cell Number(string text, int style) =>
        !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? new(CellKind.Missing, text)
            : workbook.ShowsDate.ElementAtOrDefault(style) && Math.Abs(number) <= LastDay
                ? new(CellKind.Stamp, "", Ticks: DayZero + (long)Math.Round(number * TimeSpan.TicksPerDay))
                : new(CellKind.Number, text.Contains('.') ? "" : text, number);
}
