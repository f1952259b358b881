using System.Globalization;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary>Reads the numbers in flags. An <c>Option&lt;double&gt;</c> would read "1,5" as 15.</summary>
internal static class NumberText
{
    public static double Finite(string flag, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new UsageException($"{flag}: {Spelling.Quote(text)} is not a number. Write one as in 0.5 or 1e3.");

    public static double Positive(string flag, string text) => Finite(flag, text) is > 0 and var value
        ? value
        : throw new UsageException($"{flag}: {Spelling.Quote(text)} must be above zero. A decimal has a point: 0.5.");

    /// <summary>A whole number up to <paramref name="limit"/>, which counts <paramref name="things"/>.</summary>
    public static int Count(string flag, string text, int limit, string things, int least = 1) =>
        Finite(flag, text) switch
        {
            var value when value > limit => throw new UsageException(FormattableString.Invariant(
                $"{flag}: {Spelling.Quote(text)} is past the limit of {limit:N0} {things}.")),
            var value when value >= least && double.IsInteger(value) => (int)value,
            _ => throw new UsageException(FormattableString.Invariant(
                $"{flag}: the number of {things} is a whole number from {least}, not {text}.")),
        };
}
