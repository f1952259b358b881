using System.Text.RegularExpressions;

namespace Hosidf.Measurements.Tables;

/// <summary>The headers of programs whose tables cannot be read right without knowing them.</summary>
internal static partial class InstrumentHeaders
{
    /// <summary>
    /// Rigol's oscilloscopes put the interval at the end of the header: below "Increment", or as "tInc = 1e-3".
    /// </summary>
    public static TableLayout? Rigol(List<Row> sample)
    {
        if (sample is not [var names, var second, _, ..])
        {
            return null;
        }

        var (units, step) = names.Cells[..names.Width] switch
        {
            [_, .., { Text: "Start" }, { Text: "Increment" }] when !second[0].IsValue =>
                (second, second[names.Width - 1]),
            [_, .., { Text: ['t', '0', ..] }, var last] when RigolStep().Match(last.Text) is { Success: true } match =>
                (null, Cell.Parse(match.Groups[1].Value, null)),
            _ => ((Row?)null, Cell.Empty),
        };
        var width = names.Width - 2;
        return step is { Kind: CellKind.Number, Value: > 0 }
            ? new(names, units, (units ?? names).Line + 1, [.. Enumerable.Range(0, width)], width)
            {
                Annotate = (column, track) =>
                {
                    (track.Interval, track.IntervalRounding) = (step.Value, step.Rounding);
                    track.Unit = track.Unit == "Sequence" ? null : track.Unit;
                },
            }
            : null;
    }

    /// <summary>The first column of an AC analysis by LTspice is "Freq.", in Hz.</summary>
    public static TableLayout? WithSpiceUnits(TableLayout? layout, List<Row> sample) =>
        layout?.Header?[0].Text == "Freq." && sample[^1][1] is { Kind: CellKind.Complex, IsPair: true }
            ? layout with { Annotate = (column, track) => track.Unit = column == 0 ? "Hz" : null }
            : layout;

    [GeneratedRegex(@"^tInc\s*=\s*([0-9.eE+-]+)\s*s?$")]
    private static partial Regex RigolStep();
}
