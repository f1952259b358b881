namespace Hosidf.Analysis.Export;

/// <summary>A controller as one C99 header, which includes nothing and allocates nothing.</summary>
internal sealed class CHeader(string name) : ControllerCode
{
    protected override IEnumerable<string> Frame(
        string[] preamble, List<string> error, List<string> feedback, List<string> limit) =>
    [
        "/*",
        .. preamble.Select(line => $" * {line}"),
        " *",
        $" *     {name}_state state = {{0}};    (a state of zeros is at rest)",
        $" *     u = {name}_step(&state, reference, measurement);",
        " *",
        " * With feedforward, form the error yourself, which leaves C4 to you, and call instead:",
        " *",
        $" *     force = {name}_update(&state, error, feedforward);",
        " */",
        $"#ifndef HOSIDF_{name}_H",
        $"#define HOSIDF_{name}_H",
        "",
        "typedef struct {",

        // With a plain number first, every compiler takes {0} without a warning.
        .. Fields.OrderBy(field => field.Name != "z_before").Select(field =>
            $"    {(field.IsIndex ? "long" : "double")} {field.Name}"
            + (IsScalar(field.Name) ? ";" : $"[{field.Length}];")),
        $"}} {name}_state;",
        "",
        $"static inline double {name}_update({name}_state *state, double e, double feedforward)",
        .. Function("z, m, u, v", [.. feedback, "u = u + feedforward;", .. limit, "return u;"]),
        "",
        $"static inline double {name}_step({name}_state *state, double reference, double measurement)",
        .. Function("e, v", [.. error, $"return {name}_update(state, e, 0.0);"]),
        "",
        "#endif",
    ];

    protected override string Comment(string text) => $"/* {text} */";

    protected override string Entry(string field, int index) =>
        IsScalar(field) ? $"state->{field}" : $"state->{field}[{index}]";

    protected override string Entry(string field, string indexField) => $"state->{field}[state->{indexField}]";

    protected override string Modulo(string value, int divisor) => $"({value}) % {divisor}";

    protected override IEnumerable<string> If(string condition, IEnumerable<string> statements) =>
        [$"if ({condition}) {{", .. statements.Select(line => $"    {line}"), "}"];

    private static IEnumerable<string> Function(string variables, List<string> statements) =>
    [
        "{",
        statements.Exists(line => line.StartsWith("w = ", StringComparison.Ordinal))
            ? $"    double {variables}, w;"
            : $"    double {variables};",
        "",
        .. statements.Select(line => $"    {line}"),
        "}",
    ];
}
