using System.Numerics;
using System.Text.Json;
using Hosidf.Formats.Results;
using Hosidf.Measurements.Mat;

namespace Hosidf.Analysis.Identification;

/// <summary>Writes a fit. Zeros and poles are in rad/s, and with the gain they are those of MATLAB's zpk.</summary>
public static class FitWriter
{
    private const int FormatVersion = 1;

    public static void WriteJson(Stream stream, FitResult result)
    {
        var (json, fit) = (new Utf8JsonWriter(stream), result.Fit);
        void Roots(string name, IEnumerable<Complex> roots) => json.Objects(name, roots, root =>
        {
            json.Number("re", root.Real);
            json.Number("im", root.Imaginary);
            json.Number("hz", root.Magnitude / Math.Tau);
            json.Number("damping", root == 0 ? null : -root.Real / root.Magnitude);
        });

        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        json.WriteString("file", result.Name);
        json.WriteString("expression", result.Expression);
        json.WriteNumber("order", fit.Poles.Count);
        Roots("zeros", fit.Zeros);
        Roots("poles", fit.Poles);
        json.Number("gain", fit.Gain);
        json.Number("delay", fit.Model.DelaySeconds);
        json.WriteStartObject("error");
        json.Number("rms", fit.RmsError);
        json.Number("max", fit.MaxError);
        json.WriteEndObject();
        json.WriteBoolean("poor", fit.IsPoor);
        json.List("outliersHz", fit.Outliers, outlier => json.Value(outlier.Hertz));
        json.Warnings(fit.CodedWarnings, evenIfNone: true);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>The model for <c>zpk(z, p, k, 'InputDelay', delay)</c>, and its values beside the data.</summary>
    public static void WriteMat(Stream stream, FitResult result)
    {
        var (writer, fit) = (new MatWriter(stream), result.Fit);
        writer.Write("expression", result.Expression);
        writer.Write("z", fit.Zeros);
        writer.Write("p", fit.Poles);
        writer.Write("k", fit.Gain);
        writer.Write("delay", fit.Model.DelaySeconds);
        writer.Write("error_rms", fit.RmsError);
        writer.Write("error_max", fit.MaxError);
        writer.Write("frequency_hz", fit.Data.Frequencies.Select(frequency => frequency.Hertz).ToArray());
        writer.Write("data", fit.Data.Values);
        writer.Write("model", fit.Data.Frequencies.Select(fit.Model.ResponseAt).ToArray());
    }
}
