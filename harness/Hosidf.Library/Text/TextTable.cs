using System.Globalization;
using System.Text;

namespace Hosidf.Library.Text;

/// <summary>
/// Columns of plain text, aligned to the right. A row may end early with a remark, which runs on over the other
/// columns.
/// </summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> rows = [header];

    /// <summary>The number of leading columns that hold words, and are aligned to the left.</summary>
    public int TextColumns { get; init; }

    /// <summary>A number to a few significant digits, trailing zeros kept, the same in any locale.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0" : value.ToString(CultureInfo.InvariantCulture);
        }

        var scientific = value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture);
        var exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('e') + 1), CultureInfo.InvariantCulture);
        return exponent >= -3 && exponent < Math.Max(digits, 5)
            ? Fixed(value, Math.Max(0, digits - 1 - exponent))
            : scientific;
    }

    /// <summary>A number with a fixed count of decimals, and no sign on a zero.</summary>
    public static string Fixed(double value, int decimals) => (Math.Round(value, decimals) + 0.0)
        .ToString(FormattableString.Invariant($"F{decimals}"), CultureInfo.InvariantCulture);

    /// <summary>A count, or a number as a user would type it, to at most six digits.</summary>
    public static string Plain(double value) => value.ToString(
        double.IsInteger(value) && Math.Abs(value) < 1e15 ? "F0" : "g6", CultureInfo.InvariantCulture);

    /// <summary>Text from a user's file, without the control characters that a terminal would act on.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, Printable));

    public override string ToString()
    {
        var widths = new int[header.Length];
        foreach (var row in rows)
        {
            for (var column = 0; column < Aligned(row); column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        var text = new StringBuilder();
        foreach (var row in rows)
        {
            var cells = row.Select((cell, column) => column >= Aligned(row) ? cell
                : column < TextColumns ? cell.PadRight(widths[column])
                : cell.PadLeft(widths[column]));
            text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
        }

        return text.ToString();
    }

    private int Aligned(string[] row) => row.Length < header.Length ? row.Length - 1 : header.Length;
}
