using System.Collections.Concurrent;
using System.Security.Cryptography;
using Hosidf.Formats.Loops;
using Hosidf.Measurements.Files;
using Hosidf.Measurements.Responses;

namespace Hosidf.App.Designs;

/// <summary>
/// The measurement files that the page has sent, by the hash of their content. They lie in a private temporary
/// folder under names of our own, and go when the server stops.
/// </summary>
internal sealed class Uploads : IDisposable
{
    private const int MostResponsesKept = 32;

    private readonly Lazy<DirectoryInfo> folder = new(() => Directory.CreateTempSubdirectory("hosidf-"));
    private readonly ConcurrentDictionary<string, string> paths = [];
    private readonly ConcurrentDictionary<string, Lazy<ResponseFile>> responses = [];

    /// <summary>Keeps the content and returns its id. <paramref name="name"/> names it in messages.</summary>
    /// <exception cref="InputException">It is past the limit.</exception>
    public async Task<string> Add(Stream content, long? length, string name, CancellationToken cancellation)
    {
        SizeLimit.MeasurementFile.Require(length ?? 0, name);
        var (path, id) = (NewPath(), "");
        try
        {
            id = await Copy(content, path, name, cancellation);
            paths.TryAdd(id, path);
            return id;
        }
        finally
        {
            if (paths.GetValueOrDefault(id) != path)
            {
                File.Delete(path);
            }
        }
    }

    public bool Has(string id) => paths.ContainsKey(id);

    public Stream Open(string id) => paths.TryGetValue(id, out var path)
        ? InputFile.Open(path, SizeLimit.MeasurementFile)
        : throw new FieldException(null, "The server has no such upload.");

    /// <summary>The response in an upload. It is read once, since every move of a slider asks for it.</summary>
    /// <exception cref="InputException">The file holds no response, or an option is needed.</exception>
    public ResponseFile Response(string id, MeasuredBlock block)
    {
        if (responses.Count > MostResponsesKept)
        {
            responses.Clear();
        }

        var key = string.Join('\0', [id, block.Reference, .. block.Options.Select(option => option.ToString())]);
        ResponseFile Read() => ResponseFile.Read(Open(id), block.Reference, block.Options);
        return responses.GetOrAdd(key, _ => new(Read)).Value;
    }

    /// <summary>An empty file that vanishes on closing.</summary>
    public FileStream Scratch() => File.Create(NewPath(), 1 << 16, FileOptions.DeleteOnClose);

    public void Dispose()
    {
        try
        {
            if (folder.IsValueCreated)
            {
                folder.Value.Delete(recursive: true);
            }
        }
        catch (IOException)
        {
            // A file is still being read, or the folder is gone. The system clears its temporary folder.
        }
    }

    private static async Task<string> Copy(Stream content, string path, string name, CancellationToken cancellation)
    {
        await using var file = File.Create(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        while (await content.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            SizeLimit.MeasurementFile.Require(file.Position + count, name);
            hash.AppendData(buffer, 0, count);
            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private string NewPath() => Path.Combine(folder.Value.FullName, Path.GetRandomFileName());
}
