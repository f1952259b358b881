using System.Globalization;

namespace Hosidf.Analysis;

/// <summary>Numbers as text that is the same on every machine.</summary>
internal static class Digits
{
    public const string None = "n/a";

    // A value such as 120.05 lies on a rounding boundary, and its last bit differs between machines. The nudge moves
    // the boundary to where no round number lies.
    private const double Nudge = 1 + Math.PI * 1e-7;

    public static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(int count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    public static double Round(double value, int digits) => double.Parse(
        (value * Nudge).ToString($"E{Whole(digits - 1)}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>At most so many significant digits.</summary>
    public static string Short(double value, int digits = 3) =>
        !double.IsFinite(value) ? None
        : value == 0 ? "0"
        : Round(value, digits) is var rounded && Math.Abs(rounded) is >= 1e-3 and < 1e6
            ? rounded.ToString("0.##########", CultureInfo.InvariantCulture)
            : rounded.ToString("0.#####e0", CultureInfo.InvariantCulture);

    /// <summary>So many decimals, and never a negative zero.</summary>
    public static string Fixed(double value, int decimals) => double.IsFinite(value)
        ? (Math.Round(value * Nudge, decimals) + 0.0).ToString($"F{Whole(decimals)}", CultureInfo.InvariantCulture)
        : None;

    public static string Signed(double value, int decimals) =>
        Fixed(value, decimals) is var text && Math.Round(value * Nudge, decimals) > 0 ? $"+{text}" : text;

    /// <summary>With a power of ten whatever its size, so that a column of them reads alike.</summary>
    public static string Scientific(double value, int digits = 2) => double.IsFinite(value)
        ? (value * Nudge).ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture)
        : None;

    /// <summary>A relative error to two digits, or as a bound where it may be rounding.</summary>
    public static string Error(double value, double floor) =>
        !double.IsFinite(value) ? None
        : value < floor ? $"< {Scientific(floor)}"
        : Scientific(value);

    /// <summary>The same as a percentage, where that is easier to read. It is for sentences, not for tables.</summary>
    public static string Share(double value, double floor) =>
        value >= 1e-4 && double.IsFinite(value) ? $"{Short(100 * value, 2)}%" : Error(value, floor);

    public static string Hertz(Engine.Frequency frequency) => $"{Short(frequency.Hertz)} Hz";

    /// <summary>The largest of the values that are numbers, or NaN.</summary>
    public static double Worst(IEnumerable<double> values) =>
        values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max();
}
