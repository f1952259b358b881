using System.CommandLine;

namespace Hosidf.Cli.Options;

/// <summary><c>--json</c>.</summary>
internal sealed class JsonOption : Option<bool>
{
    public JsonOption()
        : base("--json") => Description = "Print JSON in place of the table.";

    /// <summary>Saves the result or prints JSON, or both, as asked. With neither, it prints the text.</summary>
    public void Show<T>(Invocation call, T result, Action<T>? save, Action<Stream, T> json, Func<T, string> text)
    {
        save?.Invoke(result);
        if (call.Value(this))
        {
            json(call.Terminal.Output, result);
        }
        else if (save is null)
        {
            call.Terminal.Out.Write(text(result));
        }
    }
}
