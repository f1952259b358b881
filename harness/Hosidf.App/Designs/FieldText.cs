using Hosidf.App.Text;
using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.App.Designs;

/// <summary>Reads the fields that hold a plain number.</summary>
internal static class FieldText
{
    /// <exception cref="FieldException">The text is no whole number within the bounds.</exception>
    public static int Count(string field, string text, int least, int limit, string things) => Display.Read(text) switch
    {
        var value when value > limit => throw new FieldException(
            field, Invariant($"This is past the limit of {limit:N0} {things}.")),
        var value when value >= least && double.IsInteger(value) => (int)value,
        _ => throw new FieldException(field, Invariant($"The number of {things} is a whole number from {least}.")),
    };

    /// <exception cref="FieldException">The text is no frequency in Hz.</exception>
    public static Frequency Hertz(string field, string text) => Display.Read(text) is > 1e-300 and < 1e300 and var hertz
        ? Frequency.FromHertz(hertz)
        : throw new FieldException(field, "A frequency is a number above zero, as in 100 or 0.5.");
}
