using System.Text;
using Hosidf.Analysis.Export;
using Hosidf.Formats.Loops;

namespace Hosidf.Library.Results;

internal sealed class ExportOutcome(LoadedLoop loaded, ControllerExport export)
    : StudyResult<string>(loaded, export.Text)
{
    public ControllerExport File => export;

    public override IReadOnlyList<Warning> Warnings =>
        Stability.Check(Loaded!.Loop).BaseLinear is { Verdict: StabilityVerdict.Unstable } unstable
            ? [Warning.Of("base-linear-unstable", $"The base-linear loop is unstable. {unstable.Reason}")]
            : [];

    public override string ToString() => Value;

    /// <summary>The coefficients, whatever the language.</summary>
    public override void WriteJson(Stream stream) => stream.Write(Encoding.UTF8.GetBytes(
        ControllerExport.Of(Loaded!, ExportTarget.Json, Path.GetFileNameWithoutExtension(export.FileName)).Text));

    internal override Dictionary<string, Action<Stream>> Formats(string path) =>
        (Path.GetExtension(export.FileName) is var own && own == ".h" ? new[] { own, ".c" } : [own])
        .ToDictionary(extension => extension, Action<Stream> (_) => Write);

    private void Write(Stream stream) => stream.Write(Encoding.UTF8.GetBytes(Value));
}
