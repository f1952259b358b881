using Hosidf.Engine;
using Hosidf.Measurements.Files;
using Hosidf.Measurements.Responses;

namespace Hosidf.Formats.Loops;

/// <summary>Loads the loop that a user names.</summary>
public static class LoopFile
{
    private const string NotUnicode = "The file is not UTF-8, and was read as Windows-1252. Save it as UTF-8.";

    /// <summary>The loop file at this path or, if there is none, the bundled loop of this name.</summary>
    /// <exception cref="InputException">There is neither, or the file is wrong.</exception>
    public static LoadedLoop Load(string pathOrName) => Load(pathOrName, null);

    /// <summary>The same, with the measured responses of earlier loops where their files are unchanged.</summary>
    public static LoadedLoop Load(string pathOrName, ResponseCache? cache)
    {
        if (!File.Exists(pathOrName))
        {
            return BundledLoops.Names.Contains(pathOrName)
                ? BundledLoops.Load(pathOrName)
                : throw new LoopException(pathOrName, null, null, Missing(pathOrName));
        }

        var bytes = ReadBytes(pathOrName);
        List<Warning> warnings = IsUnicode(bytes) ? [] : [Warning.Of("not-utf-8", $"{pathOrName}: {NotUnicode}")];
        var loop = Parse(bytes, pathOrName).Evaluate(block => ReadMeasured(pathOrName, block, cache, warnings));

        // The list grows if the files of a tuning's cases are read.
        warnings.AddRange(loop.CodedWarnings);
        loop.CodedWarnings = warnings;
        return loop;
    }

    /// <summary>Reads the bytes of a loop file, in any encoding. <paramref name="source"/> names it.</summary>
    /// <exception cref="LoopException">The bytes are not a loop file.</exception>
    public static LoopDocument Parse(byte[] bytes, string source)
    {
        RequireSize(bytes.Length, source);
        var text = TextDecoder.Decode(bytes);
        if (text.Contains('\0') || text.StartsWith(@"{\rtf", StringComparison.Ordinal))
        {
            throw new LoopException(source, null, null, "This is not plain text. A loop file is a TOML text file.");
        }

        try
        {
            return LoopDocument.Parse(text, source);
        }
        catch (LoopException error) when (!IsUnicode(bytes))
        {
            // In an East Asian code page, half of a letter may read as a quote or a backslash.
            throw new LoopException(source, error.Line, error.Key, $"{error.Problem} {NotUnicode}");
        }
    }

    /// <summary>What a reader assumed, left out or converted. The sentence names the file and the place.</summary>
    public static Warning OfMeasurementFile(string sentence) => Warning.Of("measurement-file", sentence);

    /// <summary>The paths of the files of this loop, of its cases and of its scenarios.</summary>
    public static IEnumerable<string> Inputs(LoadedLoop loop) => loop.Document.MeasuredBlocks
        .Concat(loop.Document.Tune?.Cases.SelectMany(other => other.Values).OfType<MeasuredBlock>() ?? [])
        .Select(block => block.Reference)
        .Concat(loop.Document.Scenarios.SelectMany(scenario => scenario.Files))
        .Select(name => Beside(loop.Source, name))
        .Prepend(loop.Source);

    /// <summary>
    /// The text to save at a path, with the comments of the file that the document came from. From another folder, its
    /// measured responses are named by other paths.
    /// </summary>
    public static string TextAt(string path, LoopDocument document)
    {
        var (source, folder) = (document.Source, Path.GetDirectoryName(Path.GetFullPath(path))!);
        var stays = folder == Path.GetDirectoryName(Path.GetFullPath(source.Name));
        string Rebased(string name) => Path.GetRelativePath(folder, Beside(source.Name, name)).Replace('\\', '/');
        BlockText Moved(BlockText block) => block is MeasuredBlock file && !stays && !Path.IsPathRooted(file.Reference)
            ? file with { Reference = Rebased(file.Reference) }
            : block;
        Dictionary<string, BlockText> All(IReadOnlyDictionary<string, BlockText> blocks) =>
            blocks.ToDictionary(entry => entry.Key, entry => Moved(entry.Value));

        var moved = document with
        {
            Parameters = [.. document.Parameters.Select(named =>
                named.Measured is { } file ? LoopParameter.Of(named.Name, Moved(file)) : named)],
            Blocks = All(document.Blocks),
            Scenarios = [.. document.Scenarios.Select(scenario =>
                scenario.WithFiles(name => stays || Path.IsPathRooted(name) ? name : Rebased(name)))],
            Tune = document.Tune is { } tune ? tune with { Cases = [.. tune.Cases.Select(All)] } : null,
        };
        return moved.ToToml(source.Text);
    }

    internal static void RequireSize(int bytes, string source)
    {
        if (bytes > SizeLimit.LoopFile.Bytes)
        {
            throw new LoopException(source, null, null, "The file is past the limit of 1 MB for a loop file.");
        }
    }

    /// <summary>The path of a file that a loop file refers to, also if the loop was written on Windows.</summary>
    internal static string Beside(string loopPath, string reference) =>
        Path.Combine(Path.GetDirectoryName(loopPath) ?? "", reference.Replace('\\', '/'));

    private static MeasuredResponse ReadMeasured(
        string loopPath, MeasuredBlock block, ResponseCache? cache, List<Warning> warnings)
    {
        var path = Beside(loopPath, block.Reference);
        var file = cache?.Read(path, block.Options) ?? ResponseFile.Read(path, block.Options);
        warnings.AddRange(file.Warnings.Select(OfMeasurementFile));
        return file.Response;
    }

    private static bool IsUnicode(byte[] bytes) => !TextDecoder.Detect(new MemoryStream(bytes)).IsSingleByte;

    private static byte[] ReadBytes(string path)
    {
        using var stream = InputFile.Open(path, SizeLimit.LoopFile);
        var bytes = new byte[stream.Length];
        return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }

    private static string Missing(string path) =>
        File.Exists($"{path}.toml") ? $"There is no such file. Did you mean '{path}.toml'?"
        : Directory.Exists(path) ? "This is a folder. Give a loop file or the name of a bundled loop."
        : $"There is no such file or bundled loop.{BundledLoops.Hint(path)}";
}
