namespace Hosidf.Analysis.Export;

/// <summary>A controller as one file of C99 that is also C++, which includes nothing and allocates nothing.</summary>
internal sealed class CText(string name, ControllerProgram program, ExportOptions options)
    : ProgramText(program, options.Precision)
{
    private string Type => IsSingle ? "float" : "double";

    private string Fail { get; set; } = "";

    protected override IEnumerable<string> Frame(IEnumerable<string> preamble)
    {
        var (linkage, state) = (options.IsSource ? "" : "static inline ", $"{name}_state *state");
        string[] heads =
        [
            $"{linkage}{Type} {name}_update({state}, {Type} e, {Type} feedforward)",
            $"{linkage}{Type} {name}_step({state}, {Type} reference, {Type} measurement)",
            $"{linkage}void {name}_start({state}, {Type} e, {Type} start_force)",
        ];
        string[] functions =
        [
            .. Function(heads[0], "z, m, u, v, w", Program.Update, "return state->force;", "return u;"),
            .. Function(
                heads[1], "e, v, w", Program.Error, "return state->force;", $"return {name}_update(state, e, 0);"),
            .. Function(heads[2], "", Program.Start, "return;", "state->fault = 0;"),
        ];
        return
        [
            "/*",
            .. preamble.Concat(Usage()).Select(line => $" * {line}"),
            " */",
            $"#ifndef HOSIDF_{name}_H",
            $"#define HOSIDF_{name}_H",
            .. IsSingle ? [] : WideDouble(),
            "",
            "typedef struct {",
            .. Program.Fields.Select(field => $"    {(field.Kind == FieldKind.Index ? "long" : Type)} {field.Name}"
                + (field.Kind == FieldKind.Array ? $"[{field.Length}];" : ";")),
            "    int fault;",
            $"}} {name}_state;",
            .. options.IsSource
                ? ["", .. heads.Select(head => $"{head};"), "", $"#ifndef {name}_DECLARATIONS", .. functions, "#endif"]
                : functions,
            "",
            "#endif",
        ];
    }

    protected override string Comment(string text) => $"/* {text} */";

    protected override string Real(string number) => IsSingle ? $"{number}f" : number;

    protected override string Field(string name, string? index) =>
        index is null ? $"state->{name}" : $"state->{name}[{index}]";

    protected override IEnumerable<string> If(string condition, IEnumerable<string> statements) =>
        [$"if ({condition}) {{", .. Indented(statements), "}"];

    protected override IEnumerable<string> Fill(StateField field, string value) =>
        [$"for (long i = 0; i < {field.Length}; i++) {{", $"    {Field(field.Name, "i")} = {value};", "}"];

    protected override IEnumerable<string> Guard(string condition) =>
        If($"!({condition})", ["state->fault = 1;", Fail]);

    private string[] Usage() =>
    [
        "",
        $"    static {name}_state state;    (a state of zeros is at rest)",
        $"    force = {name}_update(&state, error, feedforward);",
        "",
        "Subtract in encoder counts to form the error, which leaves C4 to you. Or, without feedforward:",
        "",
        $"    force = {name}_step(&state, reference, measurement);",
        "",
        $"After {name}_start(&state, error, force), the feedback starts at that force without a bump.",
        "An input that is not finite holds the last force and sets state.fault, until you clear it or start.",
        .. options.IsSource
            ? ["Compile this file on its own. To call it from another:", "", $"    #define {name}_DECLARATIONS",
                $"    #include \"{name}.c\"    (this file)"]
            : Array.Empty<string>(),
    ];

    /// <summary>The array is for the compilers that do not tell the size of a mantissa.</summary>
    private string[] WideDouble() =>
    [
        "",
        "#if defined(__DBL_MANT_DIG__) && __DBL_MANT_DIG__ < 53",
        "#error \"This double has 32 bits. Export the controller with --precision single.\"",
        "#endif",
        $"typedef char {name}_needs_a_double_of_64_bits[sizeof(double) > sizeof(float) ? 1 : -1];",
    ];

    private string[] Function(string head, string variables, Instruction[] statements, string fail, string last)
    {
        Fail = fail;
        string[] used = [.. variables.Split(", ").Where(variable =>
            statements.Any(line => line is Instruction.Assignment { Target: var target } && target == variable))];
        string[] declared = used is [] ? [] : [$"{Type} {string.Join(", ", used)};", ""];
        return ["", head, "{", .. Indented([.. declared, .. Lines(statements), last]), "}"];
    }
}
