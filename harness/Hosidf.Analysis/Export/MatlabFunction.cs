using System.Globalization;

namespace Hosidf.Analysis.Export;

/// <summary>A controller as a MATLAB function with a persistent state, as a MATLAB Function block takes it.</summary>
internal sealed class MatlabFunction(string name, ControllerProgram program, ExportOptions options, bool isLimited)
    : ProgramText(program, options.Precision)
{
    private string Type => IsSingle ? "single" : "double";

    protected override IEnumerable<string> Frame(IEnumerable<string> preamble) =>
    [
        // Each argument is a port in Simulink. Without a limit, the caller can add the feedforward itself.
        isLimited
            ? $"function [u, fault] = {name}(reference, measurement, feedforward) %#codegen"
            : $"function u = {name}(reference, measurement) %#codegen",
        .. preamble.Select(Comment),
        Comment("In Simulink, paste it into a MATLAB Function block with that sample time."),
        Comment($"It starts at rest, and \"clear {name}\" puts it back there."),
        Comment("An input that is not finite holds the last output."),
        "",
        "persistent state",
        .. If("isempty(state)", [
            "state = struct( ...",
            .. Program.Fields.Select(field => $"    '{field.Name}', zeros({field.Length}, 1"
                + (IsSingle && field.Kind != FieldKind.Index ? ", 'single'), ..." : "), ...")),
            "    'fault', false);"]),
        "",
        Comment("With an integer input, MATLAB would round every result."),
        $"r_in = {Type}(reference);",
        $"y_in = {Type}(measurement);",
        $"f_in = {Type}(0);",
        .. isLimited ? If("nargin > 2", [$"f_in = {Type}(feedforward);"]) : [],
        .. Lines([.. Program.Error, .. Program.Update]),
        .. isLimited ? ["fault = state.fault;"] : Array.Empty<string>(),
        "end",
    ];

    protected override string Comment(string text) => $"% {text}";

    protected override string Real(string number) => IsSingle ? $"single({number})" : number;

    protected override string Field(string name, string? index) =>
        index is null ? $"state.{name}"
        : int.TryParse(index, CultureInfo.InvariantCulture, out var entry) ? $"state.{name}({entry + 1})"
        : $"state.{name}({index} + 1)";

    protected override string Word(string word) =>
        word switch { "reference" => "r_in", "measurement" => "y_in", "feedforward" => "f_in", _ => word };

    protected override IEnumerable<string> If(string condition, IEnumerable<string> statements) =>
        [$"if {condition}", .. Indented(statements), "end"];

    protected override IEnumerable<string> Fill(StateField field, string value) =>
        [$"state.{field.Name}(:) = {value};"];

    protected override IEnumerable<string> Guard(string condition) =>
        If($"~({condition})", ["state.fault = true;", "fault = true;", "u = state.force;", "return"]);
}
