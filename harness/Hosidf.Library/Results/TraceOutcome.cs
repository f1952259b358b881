using System.Text.Json;
using Hosidf.Analysis.Plots;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Library.Text;
using Hosidf.Plots;

namespace Hosidf.Library.Results;

/// <param name="loaded">The loop.</param>
/// <param name="trace">The signals.</param>
/// <param name="what">What they are, for the title.</param>
internal sealed class TraceOutcome(LoadedLoop loaded, ResultTrace trace, string what)
    : StudyResult<ResultTrace>(loaded, trace)
{
    public override IReadOnlyList<Warning> Warnings => Value.Warnings;

    public override IReadOnlyList<string> Errors => Value.Status == ResultNames.Ok ? [] :
        [$"{(Value.Seconds is [] ? "no trace" : "the simulation stopped early")} ({Value.Status}). {Value.Reason}"];

    public override Figure Figure => ResultFigures.Of(Value);

    internal override IReadOnlyList<string> Notes => Value.Notes;

    public override string ToString() => TraceText.Of(Value, what);

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".csv"] = stream => ResultCsv.Write(stream, Value),
        [".json"] = WriteJson,
        [".mat"] = stream => ResultMat.Write(stream, Value),
        [".svg"] = WriteSvg,
    };

    private protected override void WriteMembers(Utf8JsonWriter json) => ResultJson.Write(json, Value);
}
