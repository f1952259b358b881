using System.Text.Json;
using Hosidf.Analysis.Scenarios;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;
using Hosidf.Plots;

namespace Hosidf.Library.Scenarios;

/// <param name="loaded">The loop.</param>
/// <param name="runs">Its scenarios.</param>
/// <param name="table">What a CSV file holds. With any but the figures, JSON and MAT hold all there is.</param>
internal sealed class RunOutcome(LoadedLoop loaded, ScenarioRuns runs, RunData table)
    : StudyResult<IReadOnlyDictionary<(string Scenario, int Case), ScenarioResult>>(
        loaded, runs.Rows.ToDictionary(row => (row.Given.Name, row.Given.Case), row => row.Result))
{
    public override IReadOnlyList<Warning> Warnings => runs.Warnings;

    /// <summary>A limit cycle fails nothing, unless it is the limit that holds an unstable loop.</summary>
    public override IReadOnlyList<string> Errors =>
    [
        .. from row in runs.Rows
           where row.Result.Status is ScenarioStatus.Diverges or ScenarioStatus.NotSolved || row.Instability is not null
           select $"{row.Label} ({RunNames.Of(row.Result.Status)}). {row.Result.Reason} {row.Instability}".TrimEnd(),
    ];

    public override Figure? Figure => runs.Rows.SelectMany(ScenarioCharts.Of).ToArray() is [_, ..] charts
        ? new($"{Loaded!.Name}: scenarios", 2, charts) { Notes = [.. Notes, .. Errors] }
        : null;

    internal override IReadOnlyList<string> Notes => [.. runs.Rows.SelectMany(RunText.Remarks)];

    /// <summary>The same runs, whose files hold other columns.</summary>
    public RunOutcome With(RunData columns) => new(Loaded!, runs, columns);

    public override string ToString() => RunText.Of(Loaded!.Name, runs);

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".csv"] = stream => table.WriteCsv(stream, runs.Rows),
        [".json"] = WriteJson,
        [".mat"] = WriteMat,
        [".svg"] = Figure is null
            ? _ => throw new UsageException($"There is no trace to plot. {string.Join(' ', Errors)}".TrimEnd())
            : WriteSvg,
    };

    private protected override void WriteMembers(Utf8JsonWriter json)
    {
        void Write(ScenarioResult result, IEnumerable<(string Key, Func<ScenarioResult, double?> Value)> numbers)
        {
            json.WriteString("status", RunNames.Of(result.Status));
            if (result.Reason is { } reason)
            {
                json.WriteString("reason", reason);
            }

            numbers.ToList().ForEach(number => json.Number(number.Key, number.Value(result)));
        }

        json.Number("rateHz", runs.Rows[0].Rate);
        json.Objects("scenarios", runs.Rows, row =>
        {
            json.WriteString("name", row.Given.Name);
            json.WriteNumber("case", row.Given.Case);
            Write(row.Result, RunNames.Numbers);
            json.Number("moveEnd", row.Given.Scenario.MoveEndSeconds);
            json.Warnings(row.Result.Warnings);
            if (row.Result.BaseLinear is { } linear)
            {
                json.WriteStartObject("baseLinear");
                Write(linear, RunData.OfBaseLinear);
                json.WriteEndObject();
            }

            if (table != RunData.Figures)
            {
                RunData.Samples.WriteJson(json, "trace", row);
                RunData.Spectra.WriteJson(json, "spectrum", row);
            }
        });
    }

    private void WriteMat(Stream stream)
    {
        var mat = ResultMat.Start(stream, Loaded!.Name, Loaded.Loop.Sampling, Notes);
        mat.WriteLines("scenario", [.. runs.Rows.Select(row => row.Given.Name)]);
        mat.Write("case_number", runs.Rows.Select(row => (double)row.Given.Case).ToArray());
        mat.WriteLines("status", [.. runs.Rows.Select(row => RunNames.Of(row.Result.Status))]);
        RunData.Figures.WriteMat(mat, "", runs.Rows);
        if (table != RunData.Figures)
        {
            RunData.Samples.WriteMat(mat, "trace_", runs.Rows);
            RunData.Spectra.WriteMat(mat, "spectrum_", runs.Rows);
        }
    }
}
