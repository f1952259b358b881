namespace Hosidf.Measurements.Files;

/// <summary>Opens files for reading, with the operating system's refusals put in plain words.</summary>
public static class InputFile
{
    internal const string Locked =
        "Another program, such as Excel, has locked the file. Close it there, or save a copy.";

    /// <summary>A stream that can seek, even if the path names a pipe.</summary>
    /// <exception cref="InputException">The file is missing, unreadable or past the limit.</exception>
    public static Stream Open(string path, SizeLimit limit)
    {
        try
        {
            // Excel and LabVIEW keep a file open for writing while it is on screen.
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return Seekable(stream, path, limit);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, error switch
            {
                _ when Directory.Exists(path) => "This is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException => "There is no such file.",
                UnauthorizedAccessException => "You have no permission to read this file.",
                ArgumentException => "This is not a valid file name.",
                IOException failure when IsLocked(failure) => Locked,
                _ => $"The file cannot be read. {error.Message}",
            });
        }
    }

    /// <summary>The text of a file, decoded by <see cref="TextDecoder"/>.</summary>
    /// <exception cref="InputException">The file is missing, unreadable or past the limit.</exception>
    public static string ReadText(string path, SizeLimit limit)
    {
        using var stream = Open(path, limit);
        return TextDecoder.Decode(stream);
    }

    /// <summary>Windows' sharing and lock violations, and EWOULDBLOCK on Linux and macOS.</summary>
    internal static bool IsLocked(Exception error) =>
        error is IOException { HResult: unchecked((int)0x80070020) or unchecked((int)0x80070021) or 11 or 35 };

    /// <summary>Takes over the stream. One that cannot seek is spooled to a file that vanishes on closing.</summary>
    internal static Stream Seekable(Stream stream, string name, SizeLimit limit)
    {
        var result = stream.CanSeek ? stream : new FileStream(
            Path.GetTempFileName(),
            new FileStreamOptions { Access = FileAccess.ReadWrite, Options = FileOptions.DeleteOnClose });
        try
        {
            var buffer = new byte[stream.CanSeek ? 0 : 1 << 16];
            while (!stream.CanSeek && result.Length <= limit.Bytes && stream.Read(buffer) is > 0 and var count)
            {
                result.Write(buffer, 0, count);
            }

            limit.Require(result.Length, name);

            // A lock on the bytes shows only when they are read.
            result.Position = 0;
            result.ReadByte();
            result.Position = 0;
            return result;
        }
        catch
        {
            result.Dispose();
            throw;
        }
        finally
        {
            if (result != stream)
            {
                stream.Dispose();
            }
        }
    }
}
