using System.Text.Json;
using Hosidf.Engine;
using Hosidf.Formats.Results;
using Hosidf.Measurements.Mat;

namespace Hosidf.Analysis.Identification;

/// <summary>Writes an estimated response. The CSV and the MAT file load as a plant, with its uncertainty.</summary>
public static class EstimateWriter
{
    /// <summary>20 log10 of the magnitude.</summary>
    public static double Decibels(this EstimatedPoint point) => 20 * Math.Log10(point.Value.Magnitude);

    /// <summary>The phase, from -180 to 180.</summary>
    public static double Degrees(this EstimatedPoint point) => double.RadiansToDegrees(point.Value.Phase);

    /// <summary>One row for each frequency, with every digit.</summary>
    public static void WriteCsv(Stream stream, EstimateResult result)
    {
        using var csv = new CsvText(stream);
        csv.Text("frequency_hz", "real", "imag", "magnitude_db", "phase_deg", "uncertainty", "coherence").EndRow();
        foreach (var at in result.Estimate.Points)
        {
            csv.Numbers(at.Frequency.Hertz, at.Value.Real, at.Value.Imaginary, at.Decibels(), at.Degrees())
                .Numbers(at.Uncertainty, at.Coherence).EndRow();
        }
    }

    /// <summary>The columns frequency_hz, response, uncertainty and coherence.</summary>
    public static void WriteMat(Stream stream, EstimateResult result)
    {
        var (writer, points) = (new MatWriter(stream), result.Estimate.Points);
        writer.Write("frequency_hz", points.Select(point => point.Frequency.Hertz).ToArray());
        writer.Write("response", points.Select(point => point.Value).ToArray());
        writer.Write("uncertainty", points.Select(point => point.Uncertainty).ToArray());
        writer.Write("coherence", points.Select(point => point.Coherence).ToArray());
    }

    /// <summary>The number of periods if there are any, the points and the warnings.</summary>
    public static void WriteJson(Stream stream, EstimateResult result)
    {
        var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.Number("periods", result.Estimate.Periods);
        json.Objects("points", result.Estimate.Points, point =>
        {
            json.Number("hz", point.Frequency.Hertz);
            json.Number("re", point.Value.Real);
            json.Number("im", point.Value.Imaginary);
            json.Number("magnitudeDb", point.Decibels());
            json.Number("phaseDeg", point.Degrees());
            json.Number("uncertainty", point.Uncertainty);
            json.Number("coherence", point.Coherence);
        });
        json.Warnings(result.Warnings, evenIfNone: true);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }
}
