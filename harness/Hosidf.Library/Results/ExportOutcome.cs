using System.Text;
using Hosidf.Analysis.Export;
using Hosidf.Formats.Loops;

namespace Hosidf.Library.Results;

internal sealed class ExportOutcome(LoadedLoop loaded, ControllerExport export, ExportOptions options)
    : StudyResult<string>(loaded, export.Text)
{
    public ControllerExport File => export;

    public override IReadOnlyList<Warning> Warnings => export.Warnings;

    internal override IReadOnlyList<string> Notes => export.Rounding is { } rounding ? [rounding] : [];

    private string Name => Path.GetFileNameWithoutExtension(export.FileName);

    public override string ToString() => Value;

    /// <summary>The coefficients, whatever the language.</summary>
    public override void WriteJson(Stream stream) =>
        Writer(() => ControllerExport.Of(Loaded!, ExportTarget.Json, Name).Text)(stream);

    internal override Dictionary<string, Action<Stream>> Formats(string path)
    {
        var own = Path.GetExtension(export.FileName);
        if (own == ".m" && path.EndsWith(own, StringComparison.OrdinalIgnoreCase)
            && Path.GetFileName(path) != export.FileName)
        {
            throw new UsageException($"MATLAB calls a function by its file's name, so save it as {export.FileName}.");
        }

        Dictionary<string, Action<Stream>> formats =
            new() { [own] = Writer(() => Value), [".csv"] = Writer(() => export.Vectors.Value) };
        if (own == ".h")
        {
            var source = options with { IsSource = true };
            formats[".c"] = Writer(() => ControllerExport.Of(Loaded!, ExportTarget.C, Name, source).Text);
        }

        return formats;
    }

    private static Action<Stream> Writer(Func<string> text) => stream => stream.Write(Encoding.UTF8.GetBytes(text()));
}
