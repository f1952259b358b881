using System.Text.Json;
using Hosidf.Analysis.Plots;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Plots;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Results;

internal sealed class StabilityOutcome(LoadedLoop loaded, StabilityReport report)
    : StudyResult<StabilityReport>(loaded, report)
{
    private readonly StabilityResult result = new(loaded.Name, report);

    /// <summary>A sufficient condition that does not hold shows nothing, so it fails nothing.</summary>
    public override bool Succeeded =>
        result.Conditions.All(entry => entry.Condition.Verdict != StabilityVerdict.Unstable);

    public override IReadOnlyList<Warning> Warnings => Value.Warnings;

    public override Figure? Figure => StabilityCharts.Of(Value).ToArray() is [_, ..] charts
        ? new($"{result.LoopName}: {Subject}", 1, charts) { Notes = [Value.Summary] }
        : null;

    private string Subject => Value switch
    {
        { Vector: { } angles } => $"an H-beta margin of {Digits.Fixed(angles.MarginDegrees, 1)} degrees",
        { Slack: { } slack } => $"a slack of {Digits.Fixed(slack.Least, 3)}",
        _ => "its worst free run",
    };

    public override string ToString()
    {
        var ofHBeta = (Value.Vector is { } vector ? $"  Margin: {Number(vector.MarginDegrees)} deg\n" : "")
            + (Value.Witness is { } witness
                ? $"  Witness: rho = {Plain(witness.Rho)}, beta = {Plain(witness.Beta)}\n"
                : "");
        var conditions = result.Conditions.Select(entry => entry.Condition).Select(condition =>
            $"{condition.Name}: {ResultNames.Of(condition.Verdict).Replace('-', ' ')}\n  {condition.Reason}\n"
            + (condition == Value.HBeta ? ofHBeta : ""));
        return $"{Printable(result.LoopName)}: stability\n\n{Value.Summary}\n\n{string.Join('\n', conditions)}"
            + (Value is { Conclusion: StabilityConclusion.Diverges, FreeRun: not null }
                ? $"\nSee the run with: hosidf stability {Printable(ShellWord.Quote(Loaded!.Source))} --out run.svg\n"
                : "");
    }

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".csv"] = stream => ResultCsv.Write(stream, result),
        [".json"] = WriteJson,
        [".svg"] = Figure is null
            ? _ => throw new UsageException(
                $"There is no stability vector, slack or free run to plot. {Value.HBeta.Reason}")
            : WriteSvg,
    };

    private protected override void WriteMembers(Utf8JsonWriter json) => ResultJson.Write(json, result);
}
