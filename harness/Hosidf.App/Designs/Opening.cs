using Hosidf.Formats.Loops;
using Hosidf.Measurements.Files;

namespace Hosidf.App.Designs;

/// <summary>The three ways in which a loop reaches the page.</summary>
internal static class Opening
{
    public static Design Bundled(string name) => FromText(BundledLoops.Text(name), $"{name}.toml");

    /// <summary>A file that the user chose in the browser. It may still have wrong fields.</summary>
    public static Design File(byte[] bytes, string name) =>
        LoopFile.Parse(bytes, name).ToDesign() with { FileName = name, Original = TextDecoder.Decode(bytes) };

    /// <summary>The loop of the command line. Its measured responses become uploads.</summary>
    public static Design Given(LoadedLoop loop, Uploads uploads)
    {
        if (BundledLoops.Names.Contains(loop.Source) && !System.IO.File.Exists(loop.Source))
        {
            return loop.Document.ToDesign() with
            {
                FileName = $"{loop.Source}.toml",
                Original = BundledLoops.Text(loop.Source),
            };
        }

        string Add(BlockFields fields)
        {
            var path = Path.Combine(Path.GetDirectoryName(loop.Source) ?? "", fields.File.Replace('\\', '/'));
            using var content = InputFile.Open(path, SizeLimit.MeasurementFile);
            return uploads.Add(content, content.Length, path, CancellationToken.None).GetAwaiter().GetResult();
        }

        return loop.Document.ToDesign().WithMeasured(fields => fields with { Upload = Add(fields) }) with
        {
            FileName = Path.GetFileName(loop.Source),
            Original = InputFile.ReadText(loop.Source, SizeLimit.LoopFile),
        };
    }

    private static Design FromText(string text, string name) =>
        LoopDocument.Parse(text, name).ToDesign() with { FileName = name, Original = text };
}
