using System.Text;
using System.Text.Json;
using Hosidf.Analysis.Tuning;
using Hosidf.Formats.Loops;
using Hosidf.Library.Text;

namespace Hosidf.Library.Results;

internal sealed class TuningOutcome(LoadedLoop loaded, TunedLoop tuned, bool isOfRival = false)
    : StudyResult<TuningResult>(loaded, tuned.Result)
{
    public TunedLoop Tuned => tuned;

    /// <summary>The same result, which saves the rival's loop in place of the tuned one.</summary>
    public TuningOutcome? Rival => Value.Rival is { IsFeasible: true } ? new(Loaded!, tuned, isOfRival: true) : null;

    public override IReadOnlyList<string> Errors =>
        isOfRival || tuned.IsFeasible ? [] : [string.Join(' ', tuned.Conclusions)];

    /// <summary>The loop file itself may be replaced, since only the numbers that it gives to vary change.</summary>
    internal override IEnumerable<string> Inputs => base.Inputs.Skip(isOfRival ? 0 : 1);

    public override string ToString() => TuningText.Of(tuned);

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".toml"] = stream => stream.Write(Encoding.UTF8.GetBytes(
            Succeeded ? LoopFile.TextAt(
                path, isOfRival ? tuned.Rival!.Value.Document : tuned.Document) : throw new UsageException(Errors[0]))),
        [".json"] = WriteJson,
    };

    private protected override void WriteMembers(Utf8JsonWriter json) => TuningJson.Write(json, tuned);
}
