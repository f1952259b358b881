using Hosidf.Analysis.Identification;
using Hosidf.Analysis.Plots;
using Hosidf.Formats.Loops;
using Hosidf.Library.Text;
using Hosidf.Plots;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Results;

/// <param name="result">The fit.</param>
/// <param name="ofFile">What the reader of the response said.</param>
internal sealed class FitOutcome(FitResult result, IReadOnlyList<string> ofFile)
    : StudyResult<FittedModel>(null, result.Fit)
{
    public override IReadOnlyList<Warning> Warnings =>
    [
        .. ofFile.Select(LoopFile.OfMeasurementFile),
        .. Value.CodedWarnings.Select(warning => Warning.Of(warning.Code, $"{result.Name}: {warning}")),
    ];

    public override Figure Figure => IdentificationFigures.Of(result);

    internal override IEnumerable<string> Inputs => [result.Name];

    public override void WriteJson(Stream stream) => FitWriter.WriteJson(stream, result);

    public override string ToString()
    {
        var (fit, table) = (result.Fit, new TextTable("factor", "Hz", "damping") { TextColumns = 1 });
        foreach (var factor in result.Factors)
        {
            table.Add(factor.Kind, Number(factor.Hertz, 5), factor.Damping is { } damping ? Number(damping, 3) : "");
        }

        var (points, delay) = (fit.Data.Frequencies, fit.Model.DelaySeconds);
        var (scale, unit) = delay < 1e-3 ? (1e6, "us") : delay < 1 ? (1e3, "ms") : (1, "s");
        return $"{Printable(result.Name)}: a model of order {Plain(fit.Poles.Count)}, "
            + $"from {Plain(points.Count)} points between {points[0]} and {points[^1]}\n\n"
            + (result.Factors.Count > 0 ? $"{table}\n" : "")
            + $"Delay: {(delay > 0 ? $"{Number(scale * delay)} {unit}" : "none")}\n"
            + $"Error: {Number(100 * fit.RmsError, 2)}% RMS, {Number(100 * fit.MaxError, 2)}% at most, "
            + $"noise included\n\nplant = \"{result.Expression}\"\n";
    }

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".json"] = WriteJson,
        [".mat"] = stream => FitWriter.WriteMat(stream, result),
        [".svg"] = WriteSvg,
    };
}
