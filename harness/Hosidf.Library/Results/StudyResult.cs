using System.Text;
using System.Text.Json;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Library.Svg;
using Hosidf.Plots;

namespace Hosidf;

/// <summary>
/// The answer to one request, in every form in which the tool gives it. <see cref="ToString"/> is the tool's table.
/// </summary>
public abstract class StudyResult
{
    private protected StudyResult(LoadedLoop? loaded) => Loaded = loaded;

    /// <summary>Whether the tool would exit with 0: every point has an answer, and no check fails.</summary>
    public virtual bool Succeeded => Errors.Count == 0;

    /// <summary>What limits the result. Those of the loop's files are in <c>Study.Warnings</c>.</summary>
    public virtual IReadOnlyList<Warning> Warnings => [];

    /// <summary>Why a part of the result is missing, in sentences.</summary>
    public virtual IReadOnlyList<string> Errors => [];

    /// <summary>Its plots as data, which an SVG file draws, or null if there is nothing to plot.</summary>
    public virtual Figure? Figure => null;

    /// <summary>What the table says of how the numbers came about, for those who do not see the table.</summary>
    internal virtual IReadOnlyList<string> Notes => [];

    /// <summary>The files that it was made from, which it may not replace.</summary>
    internal virtual IEnumerable<string> Inputs => Loaded is null ? [] : LoopFile.Inputs(Loaded);

    /// <summary>Whether its JSON has each warning where it applies, and not at the top.</summary>
    private protected virtual bool ListsWarningsInPlace => false;

    private protected LoadedLoop? Loaded { get; }

    /// <summary>The result as a table, for a person.</summary>
    public abstract override string ToString();

    /// <summary>Writes what the tool prints for <c>--json</c>.</summary>
    /// <param name="stream">It stays open.</param>
    public virtual void WriteJson(Stream stream) => JsonText.Write(stream, Loaded!.Name, json =>
    {
        WriteMembers(json);
        json.Warnings([.. Loaded.CodedWarnings, .. ListsWarningsInPlace ? [] : Warnings]);
    });

    /// <summary>What the tool prints for <c>--json</c>.</summary>
    public string ToJson()
    {
        using var stream = new MemoryStream();
        WriteJson(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>Writes a file as <c>--out</c> does. An older one is replaced only once the new is complete.</summary>
    /// <param name="path">Its extension chooses the format, such as .json, .csv, .mat or .svg.</param>
    /// <exception cref="BadInputException">The result has no such format, or the file cannot be written.</exception>
    public void Save(string path)
    {
        var formats = Formats(path);
        AtomicFile.Write(path, formats[RequireOutput(path, formats.Keys, Inputs)]);
    }

    /// <summary>Fails a test, with the table as its message, unless the result <see cref="Succeeded"/>.</summary>
    /// <exception cref="InvalidOperationException">It did not succeed.</exception>
    public void EnsureSuccess()
    {
        if (!Succeeded)
        {
            throw new InvalidOperationException(string.Join('\n', [ToString(), .. Errors]));
        }
    }

    /// <summary>Checks the path of a file that is to be written, and gives its extension.</summary>
    internal static string RequireOutput(string path, IEnumerable<string> extensions, IEnumerable<string> inputs)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (!extensions.Contains(extension))
        {
            throw new UsageException($"The name '{path}' must end in one of {string.Join(", ", extensions)}.");
        }

        AtomicFile.RequireWritable(path);
        return inputs.Any(input => AtomicFile.Target(input) == AtomicFile.Target(path))
            ? throw new UsageException($"'{path}' is an input of this command. Choose another name.")
            : extension;
    }

    /// <summary>Its writers by extension, for a file at this path.</summary>
    internal virtual Dictionary<string, Action<Stream>> Formats(string path) => new() { [".json"] = WriteJson };

    /// <summary>The members of its JSON, between the loop's name and the warnings.</summary>
    private protected virtual void WriteMembers(Utf8JsonWriter json)
    {
    }

    private protected void WriteSvg(Stream stream) => stream.Write(Encoding.UTF8.GetBytes(FigureSvg.Of(Figure!)));
}

/// <summary>A result with numbers for a program to read.</summary>
/// <typeparam name="T">What holds them.</typeparam>
public abstract class StudyResult<T> : StudyResult
{
    private protected StudyResult(LoadedLoop? loaded, T value)
        : base(loaded) => Value = value;

    /// <summary>The numbers.</summary>
    public virtual T Value { get; }
}
