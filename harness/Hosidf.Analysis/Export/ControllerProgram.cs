using System.Globalization;
using System.Text.RegularExpressions;

namespace Hosidf.Analysis.Export;

/// <summary>
/// A line of a controller. Its expressions are written as in C, with <c>+ - * &lt; &gt; &gt;= &amp;&amp;</c> and
/// brackets, and name what is kept between samples as <c>state.x[0]</c>. Only a real number has a decimal point.
/// </summary>
internal abstract record Instruction
{
    public sealed record Heading(string Text) : Instruction;

    public sealed record Assignment(string Target, string Value) : Instruction;

    public sealed record Choice(string Condition, Assignment[] Then) : Instruction;

    /// <summary>Gives each entry of an array the same value.</summary>
    public sealed record Fill(StateField Field, string Value) : Instruction;

    /// <summary>Unless the condition holds, this sets the fault, and ends the sample with the last force.</summary>
    public sealed record Guard(string Condition) : Instruction;
}

internal enum FieldKind
{
    Number,
    Array,
    Index,
}

/// <summary>A part of the controller's state. All are zero at rest.</summary>
internal sealed record StateField(string Name, FieldKind Kind, int Length = 1)
{
    public string this[int index] => Kind == FieldKind.Array ? $"state.{Name}[{index}]" : $"state.{Name}";
}

/// <summary>A controller in no language yet. Every target is printed from this, and it can be run as it is.</summary>
/// <param name="Fields">The state.</param>
/// <param name="Error">From <c>reference</c> and <c>measurement</c> to <c>e</c>.</param>
/// <param name="Update">From <c>e</c> and <c>feedforward</c> to <c>u</c>.</param>
internal sealed partial record ControllerProgram(StateField[] Fields, Instruction[] Error, Instruction[] Update)
{
    /// <summary>From <c>e</c> and <c>start_force</c> to a state from which the next update gives that force.</summary>
    public Instruction[] Start { get; init; } = [];

    /// <summary>A number with the digits that give the same double again.</summary>
    public static string Number(double value) => WithPoint(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>The same for a number that is rounded to single precision.</summary>
    /// <exception cref="UsageException">It is too large for that.</exception>
    public static string Single(string number) =>
        (float)double.Parse(number, CultureInfo.InvariantCulture) is var rounded && float.IsFinite(rounded)
            ? WithPoint(rounded.ToString("R", CultureInfo.InvariantCulture))
            : throw new UsageException($"The coefficient {number} is too large for single precision.");

    /// <summary>A weighted sum, without the terms whose weight is zero.</summary>
    public static string Sum(params (double Weight, string Value)[] terms)
    {
        var text = string.Concat(terms.Where(term => term.Weight != 0).Select(term =>
            (term.Weight < 0 ? " - " : " + ")
            + (Math.Abs(term.Weight) == 1 ? "" : Number(Math.Abs(term.Weight)) + " * ") + term.Value));
        return text.Length == 0 ? "0.0" : text[1] == '-' ? "-" + text[3..] : text[3..];
    }

    /// <summary>A test that fails for an infinity and for NaN, and needs no library in any language.</summary>
    public static Instruction Finite(params string[] values) =>
        new Instruction.Guard(string.Join(" && ", values.Select(value => $"{value} > -1.0e+38 && {value} < 1.0e+38")));

    /// <summary>A real number, an entry of the state, a name, a whole number or an operator.</summary>
    [GeneratedRegex(
        @"(?<real>\d+\.\d+(e[-+]\d+)?)|state\.(?<field>\w+)(\[((?<entry>\d+)|state\.(?<index>\w+))\])?"
        + @"|\w+|&&|[<>]=|\S")]
    public static partial Regex Token();

    private static string WithPoint(string text) => text.Split('E') switch
    {
        [var digits, ..] when !digits.Contains('.') => text.Insert(digits.Length, ".0").Replace('E', 'e'),
        _ => text.Replace('E', 'e'),
    };
}
