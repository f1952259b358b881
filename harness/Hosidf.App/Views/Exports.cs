using Hosidf.Analysis.Export;
using Hosidf.App.Designs;
using Hosidf.Formats.Results;
using Hosidf.Library.Results;

namespace Hosidf.App.Views;

/// <summary>The data behind a plot, written as the command line writes it.</summary>
internal static class Exports
{
    /// <summary>A table holds the orders that the plot shows, and a MAT file holds them all.</summary>
    public static void Curves(Setup setup, CurvesRequest request, string format, Stream stream)
    {
        var write = Writer<ResultTable>(format, ResultMat.Write, ResultCsv.Write);
        var sweep = request.Sweep(setup.Harmonics) with { Frequencies = setup.Grid };
        var table = setup.Study.Sweep(sweep, setup.Cancellation).Pass();
        var isChosen = format == "csv" && request.Orders is not null;
        write(stream, isChosen ? table.WithOrders(request.ChosenOrders(setup.Harmonics)) : table);
    }

    public static void Waveform(Setup setup, WaveformRequest request, string format, Stream stream)
    {
        var write = Writer<ResultTrace>(format, ResultMat.Write, ResultCsv.Write);
        var pair = WaveformPair.Of(setup, request);
        write(stream, pair.Joined() ?? throw new FieldException(null, string.Join(' ', pair.Notes)));
    }

    /// <summary>The sampled controller, as code or as coefficients, with what its user should know first.</summary>
    public static object Controller(Setup setup, ControllerRequest request)
    {
        if (setup.Loop.Sampling is null)
        {
            throw new FieldException("sampling", "The exported controller runs on a clock. Give the sampling rate.");
        }

        var name = ControllerExport.NameFrom(Path.GetFileNameWithoutExtension(request.Design.FileName));
        var export = (ExportOutcome)setup.Study.Export(request.Target, name);
        return new { export.File.FileName, export.File.Text, Warnings = export.Warnings.Select(one => one.Message) };
    }

    private static Action<Stream, T> Writer<T>(string format, Action<Stream, T> mat, Action<Stream, T> csv) =>
        format switch
        {
            "mat" => mat,
            "csv" => csv,
            _ => throw new FieldException(null, "The formats are mat and csv."),
        };
}
