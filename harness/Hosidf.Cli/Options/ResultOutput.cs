using System.CommandLine;

namespace Hosidf.Cli.Options;

/// <summary><c>--json</c> and <c>--out</c>: the way from a result to the screen, a file and an exit code.</summary>
internal sealed class ResultOutput(string what, params string[] extensions)
{
    public Option<bool> Json { get; } = new("--json") { Description = "Print JSON in place of the table." };

    public OutOption Out { get; } = new("--out", what, extensions);

    /// <summary>Whether the table is printed beside a file too, and not only in place of one.</summary>
    public bool AlwaysPrints { get; init; }

    public Option[] All => extensions is [] ? [Json] : [Json, Out];

    /// <summary>What stands beside any form of a result, on standard error.</summary>
    public static ExitCode Remark(Invocation call, StudyResult result)
    {
        call.Terminal.Warn(result.Warnings);
        result.Errors.ToList().ForEach(call.Terminal.Fail);
        return result.Succeeded ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>A batch always answers in JSON.</summary>
    public bool IsJson(Invocation call) => call.Value(Json) || call.IsInBatch;

    /// <summary>Saves the result or prints JSON, or both, as asked. With neither, it prints the table.</summary>
    /// <param name="table">In place of the result's own.</param>
    /// <param name="isSaved">Whether another flag has taken the result to a file.</param>
    public ExitCode Show(Invocation call, StudyResult result, Func<string>? table = null, bool isSaved = false)
    {
        isSaved |= Out.Save(call, result);
        if (IsJson(call))
        {
            result.WriteJson(call.Terminal.Output);
        }
        else if (!isSaved || AlwaysPrints)
        {
            var text = table?.Invoke() ?? result.ToString();
            call.Terminal.Out.Write(text);
            return Remark(call, result);
        }

        // The table has the notes in it. Who asks for JSON or a file may never read them there.
        result.Notes.ToList().ForEach(note => call.Terminal.Error.WriteLine(TextTable.Printable(note)));
        return Remark(call, result);
    }
}

/// <summary>An option such as <c>--out</c> that names a file, whose extension chooses the format.</summary>
internal sealed class OutOption : Option<string>
{
    private readonly string[] extensions;

    public OutOption(string name, string what, params string[] extensions)
        : base(name) => (this.extensions, HelpName, Description) =
        (extensions, "FILE", $"Write {what} to a file: {string.Join(", ", extensions)}.");

    /// <summary>Checks the path before any work is done.</summary>
    /// <param name="inputs">The files that the command reads, which it may not replace.</param>
    public void Check(Invocation call, IEnumerable<string> inputs)
    {
        if (call.Value(this) is { } path)
        {
            StudyResult.RequireOutput(path, extensions, inputs);
        }
    }

    /// <summary>Writes the file if the option is given, and says whether it is.</summary>
    public bool Save(Invocation call, StudyResult result)
    {
        if (call.Value(this) is { } path)
        {
            result.Save(path);
            call.Terminal.Error.WriteLine($"Wrote {path}");
        }

        return call.IsGiven(this);
    }
}
