using System.Text.RegularExpressions;
using static Hosidf.Analysis.Export.Instruction;

namespace Hosidf.Analysis.Export;

/// <summary>Prints a program in one language. The languages differ only in their spelling and their frame.</summary>
internal abstract class ProgramText(ControllerProgram program, ExportPrecision precision)
{
    protected ControllerProgram Program => program;

    protected bool IsSingle => precision == ExportPrecision.Single;

    /// <summary>The file, whose first comment says the preamble.</summary>
    public string Write(IEnumerable<string> preamble) =>
        string.Concat(Frame(preamble).Select(line => line.TrimEnd() + "\n"));

    protected static IEnumerable<string> Indented(IEnumerable<string> lines) => lines.Select(line => $"    {line}");

    protected abstract IEnumerable<string> Frame(IEnumerable<string> preamble);

    protected abstract string Comment(string text);

    protected abstract string Real(string number);

    /// <summary>A field of the state, or its entry at an index that counts from 0.</summary>
    protected abstract string Field(string name, string? index);

    /// <summary>A variable or an operator.</summary>
    protected virtual string Word(string word) => word;

    protected virtual string Assign(string target, string value) => $"{target} = {value};";

    protected abstract IEnumerable<string> If(string condition, IEnumerable<string> statements);

    protected abstract IEnumerable<string> Fill(StateField field, string value);

    protected abstract IEnumerable<string> Guard(string condition);

    protected IEnumerable<string> Lines(IEnumerable<Instruction> statements) => statements.SelectMany(one => one switch
    {
        Heading heading => ["", Comment(heading.Text)],
        Assignment assignment => [Assign(Spelled(assignment.Target), Spelled(assignment.Value))],
        Choice choice => If(Spelled(choice.Condition), Lines(choice.Then)),
        Fill fill => Fill(fill.Field, Spelled(fill.Value)),
        _ => Guard(Spelled(((Guard)one).Condition)),
    });

    private string Spelled(string expression) => ControllerProgram.Token().Replace(expression, token =>
        token.Groups["real"].Success ? Real(IsSingle ? ControllerProgram.Single(token.Value) : token.Value)
        : token.Groups["field"].Success ? Field(token.Groups["field"].Value, IndexOf(token))
        : Word(token.Value));

    private string? IndexOf(Match token) =>
        token.Groups["index"].Success ? Field(token.Groups["index"].Value, null)
        : token.Groups["entry"].Success ? token.Groups["entry"].Value
        : null;
}
