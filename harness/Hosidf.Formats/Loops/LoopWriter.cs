using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Hosidf.Formats.Loops;

/// <summary>Writes a <see cref="LoopDocument"/> as TOML.</summary>
internal static partial class LoopWriter
{
    public static string Write(LoopDocument document)
    {
        var toml = new StringBuilder();
        void Line(string key, string? value) => toml.Append(value is null ? "" : $"{key} = {value}\n");

        Line("version", LoopDocument.Version.ToString(CultureInfo.InvariantCulture));
        Line("name", document.Name is null ? null : Quoted(document.Name));
        Line("description", document.Description is null ? null : Quoted(document.Description));
        Line("band_hz", List(document.BandHz));
        toml.Append(document.Parameters.Count > 0 ? "\n[params]\n" : "");
        foreach (var (name, expression) in document.Parameters)
        {
            Line(BareKey().IsMatch(name) ? name : Quoted(name), Scalar(expression));
        }

        if (document.Reset is { } reset)
        {
            toml.Append("\n[reset]\n");
            Line("base", Block(reset.Base));
            Line("a", reset.A is null ? null : $"[{string.Join(", ", reset.A.Select(List))}]");
            Line("b", List(reset.B));
            Line("c", List(reset.C));
            Line("d", reset.D is null ? null : Scalar(reset.D));
            Line("gamma", reset.Gamma is [var single] ? Scalar(single) : List(reset.Gamma));
        }

        toml.Append("\n[blocks]\n");
        foreach (var key in LoopDocument.BlockKeys)
        {
            Line(key, Block(document.Blocks.GetValueOrDefault(key)));
        }

        return toml.ToString();
    }

    private static string? Block(BlockText? block) => block switch
    {
        ExpressionBlock text => Scalar(text.Expression),
        CoefficientBlock ratio => $"{{ num = {List(ratio.Numerator)}, den = {List(ratio.Denominator)} }}",
        MeasuredBlock measured => $"{{ frf = {Quoted(measured.Reference)}"
            + string.Concat(measured.Options.Select(option => $", {option.Key} = {Quoted(option.Value)}")) + " }",
        _ => null,
    };

    private static string? List(IReadOnlyList<string>? values) =>
        values is null ? null : $"[{string.Join(", ", values.Select(Scalar))}]";

    private static string Scalar(string expression) =>
        BareNumber().IsMatch(expression) ? expression : Quoted(expression);

    private static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var rune in text.EnumerateRunes())
        {
            quoted.Append(rune.Value switch
            {
                '"' or '\\' => $"\\{rune}",
                '\n' => "\\n",
                _ when Rune.IsControl(rune) => FormattableString.Invariant($"\\u{rune.Value:X4}"),
                _ => rune.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_]+\z")]
    private static partial Regex BareKey();

    // Short enough to fit TOML's 64-bit integers and to stay finite.
    [GeneratedRegex(@"\A-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?\z")]
    private static partial Regex BareNumber();
}
