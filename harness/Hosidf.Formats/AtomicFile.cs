using System.Text;
using Hosidf.Measurements.Files;

namespace Hosidf.Formats;

/// <summary>
/// Writes a file beside its target and then renames it, so the target is either as it was or complete.
/// </summary>
public static class AtomicFile
{
    private const string TemporaryPrefix = ".hosidf-";

    /// <summary>Writes text as UTF-8 without a byte-order mark.</summary>
    /// <exception cref="InputException">The file cannot be written. An existing one is left as it was.</exception>
    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Writes what <paramref name="write"/> puts in the stream. If that throws, nothing changes.</summary>
    /// <exception cref="InputException">The file cannot be written. An existing one is left as it was.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        RequireWritable(path);
        try
        {
            Replace(Target(path), write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, error is UnauthorizedAccessException
                ? "You have no permission to write here."
                : $"The file cannot be written. {error.Message}");
        }
    }

    /// <summary>The checks that need no writing, for use before a long computation.</summary>
    /// <exception cref="InputException">The path is a folder or a read-only file, or its folder is missing.</exception>
    public static void RequireWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new InputException($"'{path}'", "This is not a valid file name.");
        }

        if (Directory.Exists(path))
        {
            throw new InputException(path, "This is a folder. Give the name of a file.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(path, $"The folder '{Path.GetDirectoryName(path)}' does not exist.");
        }

        if (new FileInfo(path) is { Exists: true, IsReadOnly: true })
        {
            throw new InputException(path, "The file is read-only.");
        }
    }

    /// <summary>Removes the temporary files that a killed process left in a folder.</summary>
    public static void RemoveAbandoned(string folder)
    {
        foreach (var path in Directory.GetFiles(folder, $"{TemporaryPrefix}*.tmp"))
        {
            try
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose)
                    .Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // A running process is still writing it, or it belongs to someone else.
            }
        }
    }

    /// <summary>The file behind a symbolic link. Renaming over the link would cut it, and leave that stale.</summary>
    public static string Target(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private static void Replace(string target, Action<Stream> write)
    {
        var temporary = Path.Combine(Path.GetDirectoryName(target)!, $"{TemporaryPrefix}{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
            }

            // Opened again, since a writer wrapped around the stream may have closed it.
            using (var stream = new FileStream(temporary, FileMode.Open, FileAccess.Write))
            {
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
