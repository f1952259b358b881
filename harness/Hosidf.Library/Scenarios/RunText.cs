using Hosidf.Analysis.Scenarios;
using Hosidf.Library.Text;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Scenarios;

/// <summary>The figures of all scenarios and cases as one table, each above those of the loop without resets.</summary>
internal static class RunText
{
    private static readonly (string Title, Func<ScenarioFigures, string?> Cell)[] Columns =
    [
        ("peak error", figures => Number(figures.PeakError)),
        ("RMS error", figures => Number(figures.RmsError)),
        ("+-", figures =>
            figures.StandardError switch { null => null, 0 => "exact", var error => Number(error.Value, 2) }),
        ("settling (ms)", figures => figures.SettlingSeconds is { } time ? Number(1e3 * time) : null),
        ("overshoot", figures => figures.Overshoot is { } share ? $"{Fixed(100 * share, 1)}%" : null),
        ("MA", figures => figures.Ma is { } mean ? Number(mean) : null),
        ("MSD", figures => figures.Msd is { } deviation ? Number(deviation) : null),
        ("peak force", figures => Number(figures.PeakForce)),
        ("saturated", figures => Plain(Math.Round(figures.Saturated))),
        ("resets", figures => Plain(Math.Round(figures.Resets))),
    ];

    public static string Of(string loopName, ScenarioRuns runs)
    {
        var lines = runs.Rows.SelectMany(row => new[] { row.Result, row.Result.BaseLinear }.OfType<ScenarioResult>()
            .Select(result => (Row: row, Result: result, Cells: Cells(row, result)))).ToArray();
        int[] shown = [.. Enumerable.Range(0, Columns.Length).Where(i => lines.Any(line => line.Cells[i] is not null))];
        var table = new TextTable(["scenario", .. shown.Select(i => Columns[i].Title), "ends"]) { TextColumns = 1 };
        foreach (var (row, result, cells) in lines)
        {
            table.Add(
            [
                ReferenceEquals(result, row.Result) ? row.Label : "  without resets",
                .. shown.Select(i => cells[i] ?? ""),
                RunNames.Of(result.Status),
            ]);
        }

        var remarks = string.Concat(runs.Rows.SelectMany(Remarks).Select(remark => $"{Printable(remark)}\n"));
        return $"{SweepText.Subject(loopName, runs.Rows[0].Given.Loop.Sampling)}: scenarios\n\n{table}"
            + (remarks == "" ? "" : $"\n{remarks}");
    }

    /// <summary>What says how far to trust a row, for the table and beside any other form.</summary>
    public static IEnumerable<string> Remarks(ScenarioRow row)
    {
        if (row.Result.Status == ScenarioStatus.LimitCycle)
        {
            yield return $"{row.Label}: {row.Result.Reason}";
        }

        if (row.Result.BaseLinear is { Reason: { } reason })
        {
            yield return $"{row.Label}, without resets: {reason}";
        }

        if (row.Result is { Parts.Count: > 0, Figures: not null })
        {
            var parts = row.Result.Parts.Select(part =>
                $"{Number(part.Value.Rms)} from the {ScenarioCharts.NameOf(part.Key)}");
            yield return $"{row.Label}: the random sources give an RMS error of {string.Join(", ", parts)}."
                + (row.Result.Figures.StandardError == 0
                    ? ""
                    : " These parts are those of the loop without resets and with ideal hardware.");
        }
    }

    private static string?[] Cells(ScenarioRow row, ScenarioResult result) => Array.ConvertAll(Columns, column =>
        result.Figures is not { } figures ? null : column.Title switch
        {
            "settling (ms)" when row.Given.Scenario.Band is not null => column.Cell(figures) ?? "not settled",
            "saturated" when row.Given.Hardware.Saturation is null => null,
            "resets" when !ReferenceEquals(result, row.Result) || row.Given.Loop.Reset.Gamma.All(x => x == 1) => null,
            _ => column.Cell(figures),
        });
}
