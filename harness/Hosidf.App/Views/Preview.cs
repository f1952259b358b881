using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Measurements;
using Hosidf.Measurements.Files;
using Hosidf.Measurements.Responses;

namespace Hosidf.App.Views;

/// <summary>The head of a measurement file, and the choices by which it is read as a response.</summary>
/// <param name="Finding">What the response covers, or why there is none yet.</param>
internal sealed record Preview(
    IReadOnlyList<PreviewColumn> Columns, IReadOnlyList<PreviewChoice> Choices, string Finding, bool IsReadable)
{
    private const int Rows = 4;

    /// <summary>A file with more channels is a log, and the lists of choices still name them all.</summary>
    private const int MostColumns = 16;

    /// <summary>The options in the dialog's order, with their usual values. Null stands for the columns.</summary>
    private static readonly (string Option, string[]? Values)[] Options =
    [
        ("frequency", null), ("frequency_unit", ["Hz", "kHz", "rad/s"]),
        ("magnitude", null), ("magnitude_unit", ["dB", "abs"]),
        ("phase", null), ("phase_unit", ["deg", "rad"]),
        ("real", null), ("imag", null), ("response", null), ("uncertainty", null), ("coherence", null),
        ("averages", ["4", "8", "10", "16", "20", "32", "50", "64", "100"]),
        ("unstable_poles", ["0", "1", "2", "3", "4"]),
        ("separator", ["comma", "semicolon", "tab", "space"]),
        ("decimal", ["point", "comma"]),
        ("encoding", ["utf-8", "windows-1252", "shift_jis", "gb2312", "850"]),
    ];

    public static string Describe(ResponseFile file) =>
        string.Join(' ',
            [$"Measured {Display.Where(file.Response.Frequencies)}.", .. file.Warnings.Select(Evaluation.InFormWords)]);

    /// <exception cref="FieldException">The server has no such upload.</exception>
    public static Preview Of(BlockFields fields, Uploads uploads)
    {
        if (!uploads.Has(fields.Upload))
        {
            throw Evaluation.Missing("", fields);
        }

        var given = fields.ToMeasured().Options;
        var columns = ColumnsOf(uploads.Open(fields.Upload), fields.File, given);
        PreviewChoice[] Choices(IReadOnlyDictionary<string, string> found, QuestionException? question) =>
        [
            .. Options.Select(one => new PreviewChoice(
                one.Option,
                [
                    .. (one.Option == question?.Option ? question.Choices : [])
                        .Union(one.Values ?? columns.Select(column => column.Name)),
                ],
                given.ContainsKey(one.Option) ? null : found.GetValueOrDefault(one.Option),
                IsAsked: one.Option == question?.Option,
                IsRare: one.Option != question?.Option && !given.ContainsKey(one.Option) && (found.Count > 0
                    ? !found.ContainsKey(one.Option)
                    : one.Option.Split('_')[0] is not ("frequency" or "magnitude" or "phase")))),
        ];

        var shown = columns[..Math.Min(columns.Length, MostColumns)];
        try
        {
            var file = uploads.Response(fields.Upload, fields.ToMeasured());
            return new(shown, Choices(file.Chosen, null), Here(Describe(file)), IsReadable: true);
        }
        catch (InputException error)
        {
            var question = error as QuestionException;
            var choices = Choices(new Dictionary<string, string>(), question);
            return new(shown, choices, question?.Problem ?? Here(error.Message), IsReadable: false);
        }
    }

    /// <summary>The dialog is what Columns opens.</summary>
    private static string Here(string message) => Evaluation.InFormWords(message).Replace(" under Columns", " here");

    /// <summary>None if the file cannot be listed. Reading it as a response then gives the cause.</summary>
    private static PreviewColumn[] ColumnsOf(Stream content, string name, IReadOnlyDictionary<string, string> given)
    {
        try
        {
            using var file = MeasurementFile.Open(content, name, new ReadOptions
            {
                Separator = given.GetValueOrDefault("separator"),
                DecimalMark = given.GetValueOrDefault("decimal"),
                Encoding = given.GetValueOrDefault("encoding"),
            });
            return
            [
                .. file.Channels.Zip(file.Preview(Rows), (channel, values) => new PreviewColumn(
                    channel.Name,
                    channel.IsComplex ? "real part" : channel.Name.Contains(channel.Unit ?? "") ? null : channel.Unit,
                    Array.ConvertAll(values, value => double.IsFinite(value) ? Display.Number(value, 6) : "–"))),
            ];
        }
        catch (InputException)
        {
            return [];
        }
    }
}

internal sealed record PreviewColumn(string Name, string? Unit, IReadOnlyList<string> Values);

/// <param name="Option">One of <see cref="ResponseFile.OptionKeys"/>.</param>
/// <param name="Found">What the reader took without being told.</param>
/// <param name="IsAsked">Whether the file cannot be read without it.</param>
/// <param name="IsRare">Whether it can stay folded away.</param>
internal sealed record PreviewChoice(
    string Option, IReadOnlyList<string> Values, string? Found, bool IsAsked, bool IsRare);
