using System.Text.Json;
using Hosidf.Analysis.Sweeps;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Library.Text;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Results;

internal sealed class RegionsOutcome(LoadedLoop loaded, RegionsResult regions, Frequency[] grid)
    : StudyResult<RegionsResult>(loaded, regions)
{
    public override IReadOnlyList<string> Errors => [.. SweepOutcome.ErrorsOf(SweepRemarks.Of(Value.Undecided))];

    public override string ToString()
    {
        string End(Frequency end) => Number(end.Hertz) + (end == grid[0] || end == grid[^1] ? "*" : "");
        var regions = Value.Regions.Select(region => $"  {End(region.From)} to {End(region.To)} Hz\n").ToArray();
        var undecided = Value.Undecided.Count;
        var findings = regions.Length > 0 ? $"More than two resets a period:\n{string.Concat(regions)}"
            : undecided == 0 ? "No multiple-reset region: at most two resets a period.\n"
            : undecided < grid.Length ? "No multiple-reset region among the frequencies that have an answer.\n"
            : "No frequency has an answer.\n";
        return $"{SweepText.Subject(Value.LoopName, Value.Sampling)}: {SweepText.InWords(Value.Input)} = sin(wt), "
            + (grid.Length == 1
                ? $"{grid[0]}\n\n"
                : $"{Plain(grid.Length)} frequencies from {Plain(grid[0].Hertz)} to {grid[^1]}\n\n")
            + findings
            + (findings.Contains('*') ? "\n* The sweep ends here. The region may go on.\n" : "");
    }

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".csv"] = stream => ResultCsv.Write(stream, Value),
        [".json"] = WriteJson,
        [".mat"] = stream => ResultMat.Write(stream, Value),
    };

    private protected override void WriteMembers(Utf8JsonWriter json) => ResultJson.Write(json, Value);
}
