using System.Text.Json;
using Hosidf.Formats.Loops;
using Hosidf.Library.Text;
using Hosidf.Measurements;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Results;

/// <summary>The channels of a measurement file, which need not stay open.</summary>
internal sealed class ChannelsOutcome(MeasurementFile file) : StudyResult(null)
{
    private readonly (string Name, string Format, IReadOnlyList<Channel> Channels) file =
        (file.Name, file.Format, file.Channels);

    public override IReadOnlyList<Warning> Warnings { get; } = [.. file.Warnings.Select(LoopFile.OfMeasurementFile)];

    internal override IEnumerable<string> Inputs => [file.Name];

    public override void WriteJson(Stream stream)
    {
        JsonSerializer.Serialize(
            stream, new { file.Format, file.Channels, CodedWarnings = Warnings }, JsonSerializerOptions.Web);
        stream.WriteByte((byte)'\n');
    }

    public override string ToString()
    {
        static string Cell(double? value) => value is { } number ? Plain(number) : "-";
        var table = new TextTable("channel", "unit", "count", "rate (Hz)", "first", "last") { TextColumns = 2 };
        foreach (var (name, count, rate, unit, first, last, isComplex) in file.Channels)
        {
            table.Add(name + (isComplex ? " *" : ""), unit ?? "-", Plain(count), Cell(rate), Cell(first), Cell(last));
        }

        return $"{Printable(file.Name)}: {file.Format}\n\n{table}"
            + (file.Channels.Any(channel => channel.IsComplex) ? "\n* Complex. The real parts are shown.\n" : "");
    }
}
