using Hosidf.Analysis.Plots;
using Hosidf.Engine;
using Hosidf.Plots;

namespace Hosidf.Analysis.Scenarios;

/// <summary>The plots of a scenario whose traces were kept.</summary>
internal static class ScenarioCharts
{
    /// <summary>More marks than this would hide the line that they lie on, so they are thinned.</summary>
    private const int MostMarks = 300;

    /// <summary>A spectrum is drawn from where its cumulative amplitude reaches this share of the whole.</summary>
    private const double LowestShare = 0.02;

    /// <summary>And a density down to this share of its peak.</summary>
    private const double Floor = 1e-8;

    private const string Own = "the loop", Linear = "without resets";

    /// <summary>The error and the force, then MA and MSD, and then the spectra: a pair of each that it has.</summary>
    public static IEnumerable<Chart> Of(ScenarioRow row)
    {
        if (row.Result.Trace is { Error.Count: > 1 } trace)
        {
            yield return Error(row, trace);
            yield return Force(row, trace);
            if (trace.Ma.Count > 0)
            {
                yield return Window(row, "MA", run => run.Ma);
                yield return Window(row, "MSD", run => run.Msd);
            }
        }

        if (row.Result.Status != ScenarioStatus.Diverges
            && (row.Result.Spectrum is not null || row.Result.Parts.Count > 0))
        {
            yield return Spectra(row, new("PSD (per Hz)", isLog: true), spectrum => spectrum.Density);
            yield return Spectra(row, new("Cumulative amplitude"), spectrum => spectrum.Cumulative);
        }
    }

    public static string NameOf(LoopInput input) => input.ToString().ToLowerInvariant();

    private static Chart Error(ScenarioRow row, ScenarioTrace trace)
    {
        var (from, to) = (1e3 * row.Given.Scenario.MoveEndSeconds, 1e3 * trace.Error.Count / row.Rate);
        PlotLine[] band = row.Given.Scenario.Band is { } size && from < to
            ? [new("band, from the end of the move", new(LineRole.Band, 2), [from, to], [-size, -size])
                { UpTo = [[size, size]] }]
            : [];
        var resets = row.Result.BaseLinear is null ? [] : trace.ResetSamples;
        return new(
            row.Label,
            Axis.Milliseconds,
            new("Error"),
            [.. band, .. Lines(row, run => run.Error), Marks("reset", 0, row, resets, trace.Error)]);
    }

    private static Chart Force(ScenarioRow row, ScenarioTrace trace) => new(
        row.Label,
        Axis.Milliseconds,
        new("Force"),
        [.. Lines(row, run => run.Force), Marks("saturated", 3, row, trace.SaturatedSamples, trace.Force)]);

    private static Chart Window(ScenarioRow row, string name, Func<ScenarioTrace, IReadOnlyList<double>> values) => new(
        $"{row.Label}: at the start of each window",
        Axis.Milliseconds,
        new(name),
        [.. Lines(row, values, row.Given.Scenario.FirstSampleAt(row.Rate))]);

    private static IEnumerable<PlotLine> Lines(
        ScenarioRow row, Func<ScenarioTrace, IReadOnlyList<double>> values, double first = 0)
    {
        PlotLine Line(string label, Pen pen, ScenarioTrace run) => PlotLines.OverTime(
            label, pen, values(run).Select((value, k) => ((first + k) / row.Rate, value)), isHeld: false);

        // A loop that diverges without its resets must not flatten the loop's own response.
        if (row.Result.BaseLinear is { Status: not ScenarioStatus.Diverges, Trace: { } linear })
        {
            yield return Line(Linear, LineRole.Base, linear);
        }

        yield return Line(Own, LineRole.Own, row.Result.Trace!);
    }

    private static PlotLine Marks(
        string label, int colour, ScenarioRow row, IReadOnlyList<int> samples, IReadOnlyList<double> values)
    {
        int[] shown = [.. samples.Where((_, i) => i % (1 + samples.Count / MostMarks) == 0)];
        return new(
            label, new(LineRole.Samples, colour), shown.Select(k => 1e3 * k / row.Rate), shown.Select(k => values[k]));
    }

    private static Chart Spectra(ScenarioRow row, Axis y, Func<ErrorSpectrum, IReadOnlyList<double>> values)
    {
        List<(string Label, Pen Pen, ErrorSpectrum? Spectrum)> all =
        [
            (Linear, LineRole.Base, row.Result.BaseLinear?.Spectrum),
            (Own, LineRole.Own, row.Result.Spectrum),
            .. row.Result.Parts.Select(part =>
                ($"from the {NameOf(part.Key)}", Pen.Number(2 + (int)part.Key), (ErrorSpectrum?)part.Value)),
        ];
        all.RemoveAll(one => one.Spectrum is null);
        var largest = all.Select(one => one.Spectrum!).MaxBy(spectrum => spectrum.Rms)!;
        var lowest = largest.Hertz.Where((_, i) => largest.Cumulative[i] >= LowestShare * largest.Rms).First() / 3;
        var floor = y.IsLog ? Floor * largest.Density.Max() : 0;
        return new(row.Label, Axis.Hertz, y, [.. all.Select(one =>
        {
            var points = one.Spectrum!.Hertz.Zip(values(one.Spectrum)).Where(point => point.First >= lowest).ToArray();
            return new PlotLine(
                one.Label,
                one.Pen,
                points.Select(point => point.First),
                points.Select(point => point.Second >= floor ? point.Second : double.NaN));
        })]);
    }
}
