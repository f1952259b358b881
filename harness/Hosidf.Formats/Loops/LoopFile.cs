using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>Loads the loop that a user names.</summary>
public static class LoopFile
{
    private const int MostBytes = 1 << 20;

    /// <summary>The loop file at this path or, if there is none, the bundled loop of this name.</summary>
    /// <exception cref="LoopException">There is neither, or the file is wrong.</exception>
    public static LoadedLoop Load(string pathOrName)
    {
        if (!File.Exists(pathOrName) && BundledLoops.Names.Contains(pathOrName))
        {
            return BundledLoops.Load(pathOrName);
        }

        List<string> warnings = [];
        var loop = Parse(ReadBytes(pathOrName), pathOrName).Evaluate(block => ReadMeasured(pathOrName, block, warnings));
        loop.Warnings = warnings;
        return loop;
    }

    /// <summary>Reads the bytes of a loop file, in any encoding. <paramref name="source"/> names it.</summary>
    /// <exception cref="LoopException">The bytes are not a loop file.</exception>
    public static LoopDocument Parse(byte[] bytes, string source)
    {
        RequireSize(bytes.Length, source);
        var text = TextDecoder.Decode(bytes);
        return text.Contains('\0') || text.StartsWith(@"{\rtf", StringComparison.Ordinal)
            ? throw new LoopException(source, null, null, "This is not plain text. A loop file is a TOML text file.")
            : LoopDocument.Parse(text, source);
    }

    /// <summary>The paths of the files that <see cref="Load"/> read for this loop.</summary>
    public static IEnumerable<string> Inputs(LoadedLoop loop) => loop.Document.Blocks.Values.OfType<MeasuredBlock>()
        .Select(block => Beside(loop.Source, block.Reference))
        .Prepend(loop.Source);

    internal static void RequireSize(int bytes, string source)
    {
        if (bytes > MostBytes)
        {
            throw new LoopException(source, null, null, "The file is past the limit of 1 MB for a loop file.");
        }
    }

    /// <summary>The path of a file that a loop file refers to, also if the loop was written on Windows.</summary>
    private static string Beside(string loopPath, string reference) =>
        Path.Combine(Path.GetDirectoryName(loopPath) ?? "", reference.Replace('\\', '/'));

    private static MeasuredResponse ReadMeasured(string loopPath, MeasuredBlock block, List<string> warnings)
    {
        var file = Responses.ResponseFile.Read(Beside(loopPath, block.Reference), block.Options);
        warnings.AddRange(file.Warnings);
        return file.Response;
    }

    private static byte[] ReadBytes(string path)
    {
        if (!File.Exists(path))
        {
            throw new LoopException(path, null, null, Missing(path));
        }

        try
        {
            // A pipe has no length to ask for, so read one byte past the limit.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = new byte[MostBytes + 1];
            return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LoopException(path, null, null, $"The file cannot be read. {error.Message}");
        }
    }

    private static string Missing(string path) =>
        File.Exists($"{path}.toml") ? $"There is no such file. Did you mean '{path}.toml'?"
        : Directory.Exists(path) ? "This is a folder. Give a loop file or the name of a bundled loop."
        : $"There is no such file or bundled loop.{BundledLoops.Hint(path)}";
}
