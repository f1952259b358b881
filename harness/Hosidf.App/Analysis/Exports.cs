using Hosidf.Formats.Results;

namespace Hosidf.App.Analysis;

/// <summary>The data behind a plot, written as the command line writes it.</summary>
internal static class Exports
{
    public static void Curves(Study study, CurvesRequest request, string format, Stream stream)
    {
        var write = Writer<ResultTable>(format, ResultMat.Write, ResultCsv.Write);
        write(stream, request.IsOpenLoop
            ? ResultTable.Open(study.Loaded, study.Grid, study.Harmonics, study.Cancellation)
            : ResultTable.Closed(study.Loaded, study.Grid, request.Options(study.Harmonics), study.Cancellation));
    }

    public static void Waveform(Study study, WaveformRequest request, string format, Stream stream)
    {
        var write = Writer<ResultTrace>(format, ResultMat.Write, ResultCsv.Write);
        var comparison = new Comparison(study, request);
        write(stream, comparison.Joined() ?? throw new ArgumentException(string.Join(' ', comparison.Notes)));
    }

    private static Action<Stream, T> Writer<T>(string format, Action<Stream, T> mat, Action<Stream, T> csv) =>
        format switch
        {
            "mat" => mat,
            "csv" => csv,
            _ => throw new ArgumentException("The formats are mat and csv."),
        };
}
