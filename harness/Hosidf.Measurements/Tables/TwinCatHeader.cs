using Hosidf.Measurements.Scanning;

namespace Hosidf.Measurements.Tables;

/// <summary>The header of a CSV export by TwinCAT Scope, which may have any character between its cells.</summary>
internal static class TwinCatHeader
{
    /// <summary>Larger times are not milliseconds but Windows file times, in steps of 100 ns since 1601.</summary>
    private const double SmallestFileTime = 1e16;

    private const string Fix = "Export with tabs between the cells.";

    private static readonly string[] Keys =
        ["SampleTime[ms]", "SampleTime", "Data-Type", "SymbolName", "NetID", "Starttime of export", "StartRecord"];

    /// <summary>The character after the first key, if these are the first lines of an export.</summary>
    public static char? Separator(List<string> lines)
    {
        if (lines is not [['N', 'a', 'm', 'e', var after, ..], ..] || char.IsLetterOrDigit(after))
        {
            return null;
        }

        bool IsSetting(string line) => Keys.Any(key => line.StartsWith(key + after, StringComparison.Ordinal));
        return lines.Exists(IsSetting) || lines[0].Split(after).Count(cell => cell == "Name") > 1 ? after : null;
    }

    /// <summary>
    /// TwinCAT Scope writes one row for each setting. Its key stands above each column of times, in milliseconds,
    /// and its values above the channels that follow that column.
    /// </summary>
    public static TableLayout? Layout(List<Row> sample, char? separator, Scan scan)
    {
        var start = sample.FindIndex(row => row[0].IsValue && row.Width > 1
            && Array.TrueForAll(row.Cells, cell => cell.Kind != CellKind.Text));
        var head = sample[..Math.Max(start, 0)];
        static bool IsKey(Cell cell) => cell.Text == "Name";
        if (head.FindLast(row => IsKey(row[0])) is not { } names
            || !head.Exists(row => Keys.Any(key => row[0].Text == key || row[0].Text == key.Split(' ')[0]))
                && names.Cells.Count(IsKey) < 2)
        {
            return null;
        }

        // Without a row of types or intervals, each channel is taken to have a time of its own, or all to share one.
        var plain = head.FindLast(row => row[0].Text is "Data-Type" or "SampleTime[ms]" or "SampleTime")
            ?? new(0, [.. Enumerable.Range(0, sample[start].Width).Select(column =>
                column == 0 || column % 2 == 0 && names.Cells.Count(IsKey) > 1 ? names[0] : sample[start][column])]);
        names = separator is { } between ? Names(names, plain, between, scan) : names;
        var origin = sample[start][0].Value;
        bool IsTime(int column) => IsKey(names[column]);

        // A text that holds the separator, or an empty one between blanks, moves the rest of its row.
        Row? Setting(string key) =>
            head.FindLast(row => (separator == ' ' ? row.Width == names.Width : row.Width <= names.Width)
            && Enumerable.Range(0, names.Width).Where(IsTime).All(column => row[column].Text == key));
        void Annotate(int column, Track track)
        {
            track.IsTime = IsTime(column);
            if (track.IsTime)
            {
                track.Scale(time => origin < SmallestFileTime ? time : (time - origin) / TimeSpan.TicksPerMillisecond);
                return;
            }

            if (Setting("Unit") is null && head.Exists(row => row[0].Text.Split(" (")[0] == "Unit"))
            {
                track.Doubts.Add($"The units cannot be told apart, and are not used. {Fix}");
                return;
            }

            // A unit is followed by its quantity: "mV (Voltage)", or just "(None)".
            track.Unit = Setting("Unit")?[column].Text.Split('(')[0].Trim() is { Length: > 0 } unit ? unit : track.Unit;
            var scales = new[] { ("ScaleFactor", 1), ("Unit ScaleFactor", 1), ("Offset", 0), ("Unit Offset", 0) }
                .Where(scale => Setting(scale.Item1)?[column] is { IsValue: true } cell && cell.Value != scale.Item2)
                .Select(scale => $"{scale.Item1} {Setting(scale.Item1)![column].Text}");
            if (string.Join(", ", scales) is { Length: > 0 } stated)
            {
                track.Doubts.Add($"'{track.Name}' has {stated}. The file does not say whether its values are scaled "
                    + "already, and they are taken as they stand.");
            }
        }

        var header = names with
        {
            Cells = [.. names.Cells.Select((cell, column) => IsTime(column) ? cell with { Text = "time (ms)" } : cell)],
        };
        return new(header, null, sample[start].Line, [.. Enumerable.Range(0, names.Width)], names.Width)
        {
            Annotate = Annotate,
        };
    }

    /// <summary>
    /// The names, one for each column. TwinCAT does not quote a name with the separator in it, which then falls apart.
    /// Its parts are joined where it is the only channel beside its time, and can be told from others nowhere else.
    /// </summary>
    /// <param name="plain">A row whose cells hold no separator, with the same key above each time.</param>
    private static Row Names(Row names, Row plain, char separator, Scan scan)
    {
        static List<Cell[]> ByTime(Row row)
        {
            int[] starts =
                [.. Enumerable.Range(0, row.Width).Where(column => row[column].Text == row[0].Text), row.Width];
            return [.. starts.Zip(starts[1..], (from, to) => row.Cells[from..to])];
        }

        var (parts, columns) = (ByTime(names), ByTime(plain));
        if (names.Width == plain.Width || (names.Width < plain.Width && separator != ' '))
        {
            return names;
        }

        if (parts.Count != columns.Count
            || parts.Zip(columns).Any(pair => pair.First.Length != pair.Second.Length && pair.Second.Length != 2))
        {
            var what = separator == ' ' ? "a blank" : $"'{separator}'";
            throw scan.Error(
                $"A name holds {what}, which also parts the cells, so the names cannot be told apart. {Fix}",
                names.Line);
        }

        return names with
        {
            Cells = [.. parts.Zip(columns, (part, column) => part.Length == column.Length
                ? part
                : [part[0], new(CellKind.Text, string.Join(separator, part[1..].Select(cell => cell.Text)))])
                .SelectMany(part => part)],
        };
    }
}
