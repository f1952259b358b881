using Hosidf.Analysis.Identification;
using Hosidf.Analysis.Plots;
using Hosidf.Library.Text;
using Hosidf.Plots;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Results;

internal sealed class EstimateOutcome(EstimateResult result, string file)
    : StudyResult<ResponseEstimate>(null, result.Estimate)
{
    public override IReadOnlyList<Warning> Warnings => result.Warnings;

    public override Figure Figure => IdentificationFigures.Of(result);

    internal override IEnumerable<string> Inputs => [file];

    public override void WriteJson(Stream stream) => EstimateWriter.WriteJson(stream, result);

    public override string ToString()
    {
        var table = new TextTable("Hz", "magnitude (dB)", "phase (deg)", "uncertainty (%)", "coherence");
        foreach (var point in result.Estimate.Points)
        {
            table.Add(
                Plain(point.Frequency.Hertz),
                Fixed(point.Decibels(), 3),
                Fixed(point.Degrees(), 2),
                Fixed(100 * point.Uncertainty / point.Value.Magnitude, 3),
                Fixed(point.Coherence, 4));
        }

        var length =
            result.Estimate.Periods is { } periods ? $"{Plain(periods)} periods" : $"{Plain(result.Seconds)} s";
        return $"{Printable(result.Title)}: {length}, sampled at {Plain(result.RateHz)} Hz\n\n{table}";
    }

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".csv"] = stream => EstimateWriter.WriteCsv(stream, result),
        [".json"] = WriteJson,
        [".mat"] = stream => EstimateWriter.WriteMat(stream, result),
        [".svg"] = WriteSvg,
    };
}
