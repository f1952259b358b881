using Hosidf.Measurements.Files;
using Hosidf.Measurements.Responses;

namespace Hosidf.Formats.Loops;

/// <summary>
/// The measured responses that were read last. A fit is kept with its response, so a loop that names an unchanged file
/// is not fitted again. A file is known by its content, since a script can rewrite it within one tick of the clock.
/// </summary>
public sealed class ResponseCache
{
    private const int MostKept = 16;

    /// <summary>A larger file is read each time. A table of 100,000 frequencies is smaller.</summary>
    private const int LargestKept = 16 << 20;

    private readonly List<(string Key, byte[] Content, ResponseFile File)> kept = [];

    /// <exception cref="InputException">The file cannot be read, or holds no response.</exception>
    internal ResponseFile Read(string path, IReadOnlyDictionary<string, string> options)
    {
        using var stream = InputFile.Open(path, SizeLimit.MeasurementFile);
        if (stream.Length > LargestKept)
        {
            return ResponseFile.Read(stream, path, options);
        }

        var (key, content) = (string.Join('\0', [path, .. options.Select(one => $"{one}")]), new byte[stream.Length]);
        content = content[..stream.ReadAtLeast(content, content.Length, throwOnEndOfStream: false)];
        lock (kept)
        {
            var file = kept.Find(one => one.Key == key && one.Content.AsSpan().SequenceEqual(content)).File
                ?? ResponseFile.Read(new MemoryStream(content), path, options);
            kept.RemoveAll(one => one.Key == key);
            kept.Add((key, content, file));
            kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
            return file;
        }
    }
}
