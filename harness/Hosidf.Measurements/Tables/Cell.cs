using System.Globalization;
using System.Text.RegularExpressions;

namespace Hosidf.Measurements.Tables;

internal enum CellKind
{
    Empty,
    Text,

    /// <summary>A word for a value that is not there, such as NaN or #N/A.</summary>
    Missing,
    Number,
    Complex,

    /// <summary>A date with a time, or a time of day.</summary>
    Stamp,
}

/// <summary>A cell of a table. A stamp is held in ticks, as a double would round it to 10 microseconds.</summary>
internal readonly partial record struct Cell(
    CellKind Kind, string Text, double Value = 0, double Imaginary = 0, long Ticks = 0)
{
    public const string UnsavedResult =
        "a formula whose result was not saved, or never calculated. "
        + "Open the workbook in a spreadsheet program, recalculate it and save it again.";

    private const int LongestNumber = 100;

    private static readonly HashSet<string> MissingWords = new(
        ["nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "+inf", "-inf", "infinity", "-infinity"],
        StringComparer.OrdinalIgnoreCase);

    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = "," };

    public static Cell Empty { get; } = new(CellKind.Empty, "");

    public bool IsValue => Kind >= CellKind.Number;

    /// <summary>Whether it is a complex number in two parts with a comma between: (1.5,-2) or (-3dB,45°).</summary>
    public bool IsPair => Kind == CellKind.Complex && !Text.AsSpan().ContainsAny('i', 'j');

    /// <summary>Half a unit in the last digit of a number, as it is written.</summary>
    public double Rounding
    {
        get
        {
            var parts = Text.Split('e', 'E');
            var decimals = parts[0].AsSpan().LastIndexOfAny('.', ',') is >= 0 and var at ? parts[0].Length - at - 1 : 0;
            var exponent = parts is [_, var power] && int.TryParse(power, out var stated) ? stated : 0;
            return Text == "" ? 0 : 0.5 * Math.Pow(10, (double)exponent - decimals);
        }
    }

    /// <param name="mark">The decimal mark, or null to accept either.</param>
    public static Cell Parse(string raw, char? mark)
    {
        var text = raw.Trim().Trim('\uFEFF', '\u200B');

        // TwinCAT Scope can end its columns with a word.
        if (text is "" or "EOF")
        {
            return Empty;
        }

        if (MissingWords.Contains(text))
        {
            return new(CellKind.Missing, text);
        }

        if (text.Length > LongestNumber || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return new(CellKind.Text, text);
        }

        return Number(text, mark) is { } value
            ? new(double.IsFinite(value) ? CellKind.Number : CellKind.Missing, text, value)
            : AsComplex(text, mark) ?? AsPair(text) ?? AsStamp(text) ?? new(CellKind.Text, text);
    }

    private static double? Number(string text, char? mark)
    {
        if (mark is null)
        {
            return Number(text, '.') ?? Number(text, ',');
        }

        var format = mark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo;
        return double.TryParse(text, NumberStyles.Float, format, out var value)
            || double.TryParse(Plain(text, mark.Value), NumberStyles.Float, format, out value) ? value : null;
    }

    /// <summary>
    /// Without typeset minus signs, Fortran's D, Excel's leading apostrophe and marks between thousands.
    /// </summary>
    private static string Plain(string text, char mark)
    {
        var plain = text.TrimStart('\'').Replace('\u2212', '-').Replace('\u2013', '-').Replace('D', 'E');
        return Grouped().Match(plain) is { Success: true } match && match.Groups[1].Value[0] != mark
            ? plain[..match.Length].Replace(match.Groups[1].Value, "", StringComparison.Ordinal) + plain[match.Length..]
            : plain;
    }

    // Python leaves out a real part of zero.
    private static Cell? AsComplex(string text, char? mark)
    {
        var bare = text is ['(', .. var inside, ')'] ? inside : text;
        if (bare is not [.. var parts, 'i' or 'j'])
        {
            return null;
        }

        return Number(parts, mark) is { } alone ? new(CellKind.Complex, text, 0, alone)
            : ComplexForm().Match(parts) is { Success: true } match && Number(match.Groups[1].Value, mark) is { } real
                && Number(match.Groups[3].Value, mark) is { } imaginary
                ? new(CellKind.Complex, text, real, match.Groups[2].Value == "-" ? -imaginary : imaginary)
                : null;
    }

    // Without a point or a unit, "(1,5)" could be an accountant's -1.5.
    private static Cell? AsPair(string text)
    {
        if (PairForm().Match(text) is not { Success: true, Groups: var parts }
            || Number(parts[1].Value, '.') is not { } first || Number(parts[3].Value, '.') is not { } second)
        {
            return null;
        }

        var size = parts[2].Success ? Math.Pow(10, first / 20) : first;
        var (sin, cos) = double.SinCosPi(second / 180);
        return parts[4].Success ? new(CellKind.Complex, text, size * cos, size * sin)
            : !parts[2].Success && text.Contains('.') ? new(CellKind.Complex, text, first, second)
            : null;
    }

    // Only year-first dates: 01/02/2024 is two different days.
    private static Cell? AsStamp(string text) => StampForm().Match(text) is { Success: true } match
        && DateTimeOffset.TryParse(
            (match.Groups[1].Success ? "" : "2000-01-01 ") + text.Replace(',', '.'),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var stamp)
            ? new(CellKind.Stamp, text, Ticks: stamp.UtcTicks)
            : null;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,' \u00A0\u202F\u2009\u2019])[0-9]{3}(?:\1[0-9]{3})*(?=$|[.,])")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(.*[0-9.])\s*([+-])\s*(-?[0-9.][0-9.,eE+-]*)$")]
    private static partial Regex ComplexForm();

    // A degree sign that went through the wrong code page is still one.
    [GeneratedRegex(@"^\(([0-9.eE+-]+)\s*(dB)?,\s*([0-9.eE+-]+)\s*(deg|[^\x00-\x7F]{1,2})?\)$")]
    private static partial Regex PairForm();

    [GeneratedRegex(@"^(\d{4}[-/]\d\d[-/]\d\d[T ])?\d\d?:\d\d:\d\d([.,]\d+)?\s?(Z|[+-]\d\d:?\d\d)?$")]
    private static partial Regex StampForm();
}
