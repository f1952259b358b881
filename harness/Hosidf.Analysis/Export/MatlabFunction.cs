namespace Hosidf.Analysis.Export;

/// <summary>A controller as a MATLAB function with a persistent state, as a MATLAB Function block takes it.</summary>
internal sealed class MatlabFunction(string name) : ControllerCode
{
    protected override IEnumerable<string> Frame(
        string[] preamble, List<string> error, List<string> feedback, List<string> limit) =>
    [
        // Each argument is a port in Simulink. Without a limit, the caller can add the feedforward itself.
        $"function u = {name}(reference, measurement{(limit is [] ? "" : ", feedforward")}) %#codegen",
        .. preamble.Select(Comment),
        Comment("In Simulink, paste it into a MATLAB Function block with that sample time."),
        Comment($"It starts at rest, and \"clear {name}\" puts it back there."),
        "",
        "persistent state",
        .. If("isempty(state)", [
            "state = struct( ...",
            .. Fields.Select((field, i) =>
                $"    '{field.Name}', zeros({field.Length}, 1){(i == Fields.Count - 1 ? ");" : ", ...")}")]),
        "",
        .. error,
        "",
        .. feedback,
        .. limit is [] ? [] : If("nargin > 2", ["u = u + feedforward;"]),
        .. limit,
        "end",
    ];

    protected override string Comment(string text) => $"% {text}";

    protected override string Entry(string field, int index) =>
        IsScalar(field) ? $"state.{field}" : $"state.{field}({index + 1})";

    protected override string Entry(string field, string indexField) => $"state.{field}(state.{indexField} + 1)";

    protected override string Modulo(string value, int divisor) => $"mod({value}, {divisor})";

    protected override IEnumerable<string> If(string condition, IEnumerable<string> statements) =>
        [$"if {condition}", .. statements.Select(line => $"    {line}"), "end"];
}
