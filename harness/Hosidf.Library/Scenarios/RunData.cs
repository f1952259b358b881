using System.Text.Json;
using Hosidf.Analysis.Scenarios;
using Hosidf.Formats.Results;
using Hosidf.Measurements.Mat;

namespace Hosidf.Library.Scenarios;

/// <summary>Columns of equal length, of which each row belongs to a scenario and a case.</summary>
internal sealed record RunData(string[] Keys, Func<ScenarioRow, IEnumerable<double[]>> RowsOf)
{
    private const string Linear = "Linear";

    /// <summary>
    /// A row for each scenario and case. The loop without resets has no parts and no resets of its own.
    /// </summary>
    public static RunData Figures { get; } = new(
        [.. RunNames.Numbers.Select(number => number.Key), .. OfBaseLinear.Select(number => number.Key + Linear)],
        row =>
        [
            [
                .. RunNames.Numbers.Select(number => number.Value(row.Result) ?? double.NaN),
                .. OfBaseLinear.Select(number =>
                    (row.Result.BaseLinear is { } x ? number.Value(x) : null) ?? double.NaN),
            ],
        ]);

    /// <summary>A row for each sample. MA and MSD stand at the first sample of their window.</summary>
    public static RunData Samples { get; } = new(
        ["seconds", "reference", "error", "force", "ma", "msd", "reset", "saturated", "errorLinear", "forceLinear"],
        row => row.Result.Trace is not { } trace ? [] : SamplesOf(row, trace, row.Result.BaseLinear?.Trace));

    /// <summary>A row for each frequency of each spectrum, of which the others are left empty.</summary>
    public static RunData Spectra { get; } = new(
        ["hz", .. new[] { "", Linear, "Reference", "Disturbance", "Noise" }
            .SelectMany(x => new[] { $"psd{x}", $"cas{x}" })],
        SpectraOf);

    public static IEnumerable<(string Key, Func<ScenarioResult, double?> Value)> OfBaseLinear =>
        RunNames.Numbers.Where(number => number.Key is not ("resets" or "reference" or "disturbance" or "noise"));

    public void WriteCsv(Stream stream, IEnumerable<ScenarioRow> rows)
    {
        using var csv = new CsvText(stream);
        csv.Text(["scenario", "case", "status", .. Keys]).EndRow();
        foreach (var row in rows)
        {
            foreach (var values in RowsOf(row))
            {
                csv.Text(row.Given.Name).Numbers(row.Given.Case).Text(RunNames.Of(row.Result.Status));
                csv.Numbers(values).EndRow();
            }
        }
    }

    /// <summary>The columns as vectors, after one that counts the scenario and case of each entry from 1.</summary>
    public void WriteMat(MatWriter mat, string prefix, IEnumerable<ScenarioRow> rows)
    {
        var all = rows.SelectMany((row, i) => RowsOf(row).Select(values => (Row: i + 1.0, Values: values))).ToArray();
        mat.Write($"{prefix}row", Array.ConvertAll(all, entry => entry.Row));
        foreach (var (column, key) in Keys.Index())
        {
            mat.Write(prefix + key, Array.ConvertAll(all, entry => entry.Values[column]));
        }
    }

    /// <summary>An object with a list for each column that has a value, unless there is none.</summary>
    public void WriteJson(Utf8JsonWriter json, string name, ScenarioRow row)
    {
        if (RowsOf(row).Any())
        {
            json.WriteStartObject(name);
            foreach (var (column, key) in Keys.Index().Where(x => RowsOf(row).Any(all => !double.IsNaN(all[x.Index]))))
            {
                json.List(key, RowsOf(row).Select(values => values[column]), json.Value);
            }

            json.WriteEndObject();
        }
    }

    private static IEnumerable<double[]> SamplesOf(ScenarioRow row, ScenarioTrace trace, ScenarioTrace? linear)
    {
        static double At(IReadOnlyList<double>? values, int k) => k >= 0 && k < values?.Count ? values[k] : double.NaN;
        var first = (int)Math.Ceiling(row.Given.Scenario.MoveEndSeconds * row.Rate - 1e-7);
        var (resets, saturated) = (trace.ResetSamples.ToHashSet(), trace.SaturatedSamples.ToHashSet());
        return trace.Error.Select((error, k) => new[]
        {
            k / row.Rate, trace.Reference[k], error, trace.Force[k], At(trace.Ma, k - first), At(trace.Msd, k - first),
            resets.Contains(k) ? 1 : 0, saturated.Contains(k) ? 1 : 0, At(linear?.Error, k), At(linear?.Force, k),
        });
    }

    /// <summary>Spectra that are estimated share one list of frequencies, and those that are exact another.</summary>
    private static IEnumerable<double[]> SpectraOf(ScenarioRow row)
    {
        ErrorSpectrum?[] all =
        [
            row.Result.Spectrum,
            row.Result.BaseLinear?.Spectrum,
            .. Enum.GetValues<LoopInput>().Select(row.Result.Parts.GetValueOrDefault),
        ];
        var places = Array.ConvertAll(all, spectrum => spectrum?.Hertz.Index().ToDictionary(x => x.Item, x => x.Index));
        return all.SelectMany(spectrum => spectrum?.Hertz ?? []).Distinct().Order().Select(hertz => (double[])
        [
            hertz,
            .. all.SelectMany((spectrum, i) => places[i]?.GetValueOrDefault(hertz, -1) is >= 0 and var place
                ? new[] { spectrum!.Density[place], spectrum.Cumulative[place] }
                : [double.NaN, double.NaN]),
        ]);
    }
}
