using Hosidf.Analysis.Identification;
using Hosidf.Library.Results;
using Hosidf.Measurements;
using Hosidf.Measurements.Responses;

namespace Hosidf;

/// <summary>
/// A measurement file: delimited text, xlsx, LVM, TDMS or MAT. Its properties say what the file may leave open, as the
/// flags of the same names do. Each is found from the file when it is null.
/// </summary>
/// <param name="path">Where it is. Each method reads it anew.</param>
public sealed class DataFile(string path)
{
    /// <summary>tab, space, comma, semicolon or any one character.</summary>
    public string? Separator { get; init; }

    /// <summary>point or comma.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The code page of a text file, such as shift_jis or 850.</summary>
    public string? Encoding { get; init; }

    /// <summary>Samples a second, in place of what the file says.</summary>
    public double? RateHz { get; init; }

    /// <summary>The channel that holds the time, or none to ignore the file's.</summary>
    public string? TimeChannel { get; init; }

    /// <summary>The unit of the time channel: s, ms, us or ns.</summary>
    public string? TimeUnit { get; init; }

    internal Timing Timing => new() { RateHz = RateHz, TimeChannel = TimeChannel, TimeUnit = TimeUnit };

    internal ReadOptions Options => new() { Separator = Separator, DecimalMark = DecimalMark, Encoding = Encoding };

    /// <summary>Its channels, as <c>hosidf inspect</c> lists them.</summary>
    public StudyResult Inspect()
    {
        using var file = Open();
        return new ChannelsOutcome(file);
    }

    /// <summary>The frequency response in a recording, with its uncertainty, as <c>hosidf frf</c> gives it.</summary>
    public StudyResult<ResponseEstimate> Estimate(FrfRequest request, CancellationToken cancellation = default)
    {
        using var file = Open();
        return new EstimateOutcome(request.Estimate(file, Timing, cancellation), path);
    }

    /// <summary>A model with a delay, fitted to the response in the file, as <c>hosidf fit</c> gives it.</summary>
    /// <param name="options">The order and the band. By default the data decide.</param>
    /// <param name="keys">How to read the columns, as the keys beside <c>frf</c> in a loop file say it.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public StudyResult<FittedModel> Fit(
        FitOptions? options = null,
        IReadOnlyDictionary<string, string>? keys = null,
        CancellationToken cancellation = default)
    {
        (string Key, string? Value)[] ofText =
            [("separator", Separator), ("decimal", DecimalMark), ("encoding", Encoding)];
        var all = ofText.Where(one => one.Value is not null).Select(one => KeyValuePair.Create(one.Key, one.Value!));
        var file = ResponseFile.Read(path, (keys ?? all).UnionBy(all, one => one.Key).ToDictionary(), asFlags: true);
        return new FitOutcome(Fitting.Fit(file.Response, path, options, cancellation), file.Warnings);
    }

    internal MeasurementFile Open() => MeasurementFile.Open(path, Options);
}
