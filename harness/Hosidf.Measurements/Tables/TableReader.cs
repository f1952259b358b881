using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements.Tables;

/// <summary>Turns the rows of delimited text or of a worksheet into channels.</summary>
internal sealed class TableReader(TableLayout layout, string group, bool isSpaced, Scan scan)
{
    private readonly List<TableColumn> columns = [];
    private int? shortLine;

    /// <param name="rows">Gives the rows from the start, with numbers read by a decimal mark, or by either.</param>
    /// <returns>Whether the table has any numbers.</returns>
    public static bool Read(Func<char?, IEnumerable<Row>> rows, string group, TableOptions options, Scan scan)
    {
        if (TableLayout.Find(rows(null), options.Separator, scan) is not { } layout)
        {
            return false;
        }

        IEnumerable<Row> Data(char? mark) => rows(mark).Where(row => row.Line >= layout.FirstLine && !row.IsComment);
        var mark = options.Mark ?? DecimalMark.Find(Data(null), options.Separator, scan);
        scan.IsTable = true;
        new TableReader(layout, group, options.Separator == ' ', scan).Read(Data(mark));
        return true;
    }

    private void Read(IEnumerable<Row> rows)
    {
        AddColumns();
        layout.Guesses.ForEach(at => scan.Warn($"{at.Guess}", at.Line));

        Row? remark = null;
        foreach (var row in rows)
        {
            if (Repeats(row, layout.Header) || Repeats(row, layout.Units))
            {
                scan.Warn($"The header is repeated. The rows below it are joined to those above.", row.Line);
            }
            else if (IsRemark(row))
            {
                remark ??= row;
            }
            else
            {
                if (remark is not null)
                {
                    Add(remark);
                    remark = null;
                }

                Add(row);
            }
        }

        if (remark is not null)
        {
            scan.Warn($"The text below the table is left out.", remark.Line);
        }

        DropTextColumns();
        FindTime();
        columns.ForEach(column => layout.Annotate?.Invoke(column.Index, column.Track));
    }

    /// <summary>
    /// A first column in a unit of time is the time. With the unit only in its name, it must also rise.
    /// </summary>
    private void FindTime()
    {
        if (columns is [{ Track: var track } first, ..]
            && Unit.Parse(track.Unit ?? (first.Rises ? track.Label.Unit : null)) is { IsTime: true })
        {
            (track.IsTime, track.Unit) = (true, track.Unit ?? track.Label.Unit);
        }
    }

    /// <summary>
    /// A column that never holds a number is one of remarks. One that looks like numbers is reported.
    /// </summary>
    private void DropTextColumns()
    {
        var unused = columns.FindAll(column => !column.HasValues && !layout.Columns.Contains(column.Index));
        foreach (var column in unused.Where(column => column.FirstOther
            is { Kind: CellKind.Missing } or { Text: [>= '0' and <= '9' or '-' or '(' or '#', ..] }))
        {
            var flaw = column.Track.Flaws.FindLast(flaw => flaw.Index is 0) ?? column.Track.Flaws[0];
            scan.Lose($"{flaw.Cause} The column is left out.", flaw.Line);
        }

        unused.ForEach(column => scan.Note($"'{column.Track.Name}' holds no numbers."));
        scan.Remove(unused.Select(column => column.Track));
        columns.RemoveAll(unused.ToHashSet().Contains);
    }

    private void AddColumns()
    {
        var numeric = layout.Columns.ToHashSet();
        for (var index = 0; index < layout.Width; index++)
        {
            var name = layout.Header?[index].Text ?? "";
            if (name.Length > 0 || numeric.Contains(index))
            {
                var track =
                    scan.Add(group, name.Length > 0 ? name : FormattableString.Invariant($"column {index + 1}"));
                SetUnit(track, layout.Units?[index].Text.Trim('(', ')', '[', ']', ' '));
                columns.Add(new(index, track));
            }
        }
    }

    private void SetUnit(Track track, string? unit)
    {
        if (unit is null or "" or "-" || LayoutSearch.IsSettingWord(unit))
        {
            return;
        }

        if (Unit.Parse(track.Unit) is { } named && named != (Unit.Parse(unit) ?? named))
        {
            track.Spoil($"The row of units says '{unit}' for '{track.Name}'. Keep one unit.", layout.Units!.Line);
        }

        track.Unit = unit;
    }

    private void Add(Row row)
    {
        if (row.Width > layout.Width && row.Cells[layout.Width..].Any(cell => cell.IsValue))
        {
            const string Hint = "A decimal comma between commas needs quotes";
            throw scan.Error(
                $"The row has {row.Width} cells, but the table has {layout.Width} columns. {Hint}.", row.Line);
        }

        // Between blanks, an empty cell leaves no trace, and the numbers after it move to the left.
        if (shortLine is { } line && columns[^1].Track.Flaws is not [{ Index: null }, ..])
        {
            columns.ForEach(column => column.Track.Spoil("The row lacks a cell, and blanks do not show which.", line));
        }

        shortLine ??= isSpaced && row.HasValues && row.Width <= layout.Columns[^1] ? row.Line : null;
        foreach (var column in columns)
        {
            column.Add(row[column.Index], row.Line);
        }
    }

    /// <summary>A row that starts with a word where a number belongs, such as "Mean" or "End of data".</summary>
    private bool IsRemark(Row row) => row[layout.Columns[0]] is { Kind: CellKind.Text, Text: [var first, ..] }
        && !char.IsAsciiDigit(first) && first is not ('-' or '+' or '.')
        || row[0].Kind == CellKind.Text && layout.Columns.All(column => row[column].Kind == CellKind.Empty);

    private static bool Repeats(Row row, Row? heading) =>
        heading is not null && row[0] == heading[0] && row.Cells.SequenceEqual(heading.Cells);
}
