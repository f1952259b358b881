namespace Hosidf.Analysis.Export;

/// <summary>A controller as one function block in the Structured Text of IEC 61131-3.</summary>
internal sealed class StructuredText(string name, ControllerProgram program, ExportOptions options)
    : ProgramText(program, options.Precision)
{
    /// <summary>The keywords and standard names that a block might be given, and its own variables.</summary>
    private static readonly string[] Reserved =
        ("abs action add and array at bool by byte case constant continue date dint div do dt dword else elsif exit "
        + "exp false for function if int interface left len limit lint ln log lreal lword max method mid min mod move "
        + "mul mux not of or pointer program r real reference repeat retain return right rs s sel sin sint sr step "
        + "string struct sub super task then this time to tod tof ton tp true type uint until var while with word xor "
        + "setpoint measurement feedforward start start_force force fault e i m u v w z").Split(' ');

    private string Type => IsSingle ? "REAL" : "LREAL";

    /// <summary>The language ignores case, and allows no underscore at the end or after another.</summary>
    public static bool IsName(string name) => !Reserved.Contains(name, StringComparer.OrdinalIgnoreCase)
        && !name.EndsWith('_') && !name.Contains("__", StringComparison.Ordinal);

    protected override IEnumerable<string> Frame(IEnumerable<string> preamble) =>
    [
        "(*",
        .. Indented(preamble),
        "    To subtract in encoder counts, give the error as the setpoint, and leave the measurement at zero.",
        "*)",
        $"FUNCTION_BLOCK {name}",
        "VAR_INPUT",
        $"    setpoint : {Type};",
        $"    measurement : {Type};",
        $"    feedforward : {Type};",
        $"    start : BOOL; {Comment("While it is set, the feedback is start_force. It goes on without a bump.")}",
        $"    start_force : {Type};",
        "END_VAR",
        "VAR_OUTPUT",
        $"    force : {Type};",
        $"    fault : BOOL; {Comment("An input was not finite, and the force was held. A start clears it.")}",
        "END_VAR",
        "VAR",
        .. Program.Fields.Where(field => field.Name != "force").Select(field => $"    {field.Name} : {TypeOf(field)};"),
        $"    e, z, m, u, v, w : {Type};",
        "    i : DINT;",
        "END_VAR",
        "",
        .. Lines(Program.Error),
        "",
        .. If("start", [.. Lines(Program.Start), "fault := FALSE;"]),
        "",
        .. Lines(Program.Update),
        "END_FUNCTION_BLOCK",
    ];

    protected override string Comment(string text) => $"(* {text} *)";

    /// <summary>A number without a type may be taken for an LREAL, and widen the whole expression.</summary>
    protected override string Real(string number) => (IsSingle ? "REAL#" : "") + number.Replace('e', 'E');

    protected override string Field(string name, string? index) => index is null ? name : $"{name}[{index}]";

    protected override string Word(string word) => word switch { "reference" => "setpoint", "&&" => "AND", _ => word };

    protected override string Assign(string target, string value) => $"{target} := {value};";

    protected override IEnumerable<string> If(string condition, IEnumerable<string> statements) =>
        [$"IF {condition} THEN", .. Indented(statements), "END_IF;"];

    protected override IEnumerable<string> Fill(StateField field, string value) =>
        [$"FOR i := 0 TO {field.Length - 1} DO", $"    {field.Name}[i] := {value};", "END_FOR;"];

    protected override IEnumerable<string> Guard(string condition) =>
        If($"NOT ({condition})", ["fault := TRUE;", "RETURN;"]);

    private string TypeOf(StateField field) => field.Kind switch
    {
        FieldKind.Array => $"ARRAY [0..{field.Length - 1}] OF {Type}",
        FieldKind.Index => "DINT",
        _ => Type,
    };
}
