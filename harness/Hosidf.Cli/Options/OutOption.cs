using System.CommandLine;
using Hosidf.Formats;

namespace Hosidf.Cli.Options;

/// <summary>An option such as <c>--out</c> that names a file, whose extension chooses the writer.</summary>
internal sealed class OutOption<T> : Option<string>
{
    private readonly (string Extension, Action<Stream, T> Write)[] formats;

    public OutOption(string name, string what, params (string Extension, Action<Stream, T> Write)[] formats)
        : base(name)
    {
        this.formats = formats;
        HelpName = "FILE";
        Description = $"Write {what} to a file: {Extensions}.";
    }

    private string Extensions => string.Join(", ", formats.Select(format => format.Extension));

    /// <summary>
    /// Checks the path before any work is done, and gives the action that writes the file atomically, or null if the
    /// option is not given. <paramref name="inputs"/> are the files that the command reads, which it may not replace.
    /// </summary>
    public Action<T>? Prepare(Invocation call, IEnumerable<string> inputs) => Prepare(call, call.Value(this), inputs);

    /// <summary>The same for a path that another flag gave.</summary>
    public Action<T>? Prepare(Invocation call, string? path, IEnumerable<string> inputs)
    {
        if (path is null)
        {
            return null;
        }

        var extension = Path.GetExtension(path).ToLowerInvariant();
        var write = Array.Find(formats, format => format.Extension == extension).Write
            ?? throw new UsageException($"The name '{path}' must end in one of {Extensions}.");
        AtomicFile.RequireWritable(path);
        if (inputs.Any(input => Resolved(input) == Resolved(path)))
        {
            throw new UsageException($"'{path}' is an input of this command. Choose another name.");
        }

        return result =>
        {
            AtomicFile.Write(path, stream => write(stream, result));
            call.Terminal.Error.WriteLine($"Wrote {path}");
        };
    }

    private static string Resolved(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);
}
