using System.IO.Compression;
using static Hosidf.Measurements.Tests.TestFiles;

namespace Hosidf.Measurements.Tests.Xlsx;

public class WorkbookReaderTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>
    /// A workbook whose sheets are named S1, S2 and so on. A text that starts with > or a space is XML.
    /// </summary>
    internal static byte[] Workbook(params object?[][][] sheets)
    {
        string Each(Func<int, FormattableString> entry) =>
            string.Concat(Enumerable.Range(1, sheets.Length).Select(i => FormattableString.Invariant(entry(i))));

        var names = Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>");
        var links = Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/s{i}.xml'/>");
        return Zip(
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{names}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{links}</Relationships>"),
            ("xl/sharedStrings.xml", $"<sst xmlns='{Main}'><si><r><t>x (</t></r><r><t>nm)</t></r></si></sst>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='hh:mm:ss.000'/>"
                + "<numFmt numFmtId='165' formatCode='0.0&quot; ms&quot;'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"),
            .. sheets.Select((rows, i) => ($"xl/worksheets/s{i + 1}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>")),
        ]);
    }

    [Fact]
    public void A_sheet_is_read_like_a_text_table()
    {
        using var file = Open(Workbook(
            [["Stage log"], [], [null, "time", "x"], [null, "ms", "nm"], [null, 0, 1.125], [null, 0.1, "2,5"]]));

        Assert.Equal(("xlsx", new("x", 2, 10_000, "nm", 1.125, 2.5, false)), (file.Format, file.Channels[1]));
    }

    [Fact]
    public void Several_sheets_give_their_names_to_the_channels()
    {
        using var file = Open(Workbook([["x"], [1], [2]], [["notes"]], [["x"], [3], [4]]));

        Assert.Equal(["S1/x", "S3/x"], file.Names());
        Assert.Equal([3, 4], file.Values("S3/x"));
    }

    [Fact]
    public void A_bad_cell_is_named_with_its_row() =>
        Refused(
            "f:4: 'b' holds 'lost'",
            () => Open(Workbook([["a", "b"], [1, 1], [], [2, "lost"], [3, 1], [4, 1]])).Values("b"));

    [Fact]
    public void Shared_texts_are_joined_and_only_a_format_of_time_makes_a_date()
    {
        using var file = Open(Workbook([[" t='s'><v>0</v>"], [" s='2'><v>1.5</v>"], [" s='2'><v>2.5</v>"]]));

        Assert.Equal(new("x (nm)", 2, null, "nm", 1.5, 2.5, false), file.Channels[0]);
    }

    [Fact]
    public void Dates_hold_more_than_milliseconds()
    {
        var rows = Enumerable.Range(0, 400).Select(i => new object?[]
        {
            FormattableString.Invariant($" s='1'><v>{45352.5 + (i / 864e6):G16}</v>"), i,
        });

        Assert.Equal(10_000, Open(Workbook([["Time", "x"], .. rows])).ReadRecording(["x"]).RateHz);
    }

    [Fact]
    public void A_sheet_that_cannot_be_read_does_not_refuse_the_others()
    {
        var bytes = Workbook(
            [["f (Hz)", "re", "im"], [1, 10, 0], [2, 0, -0.1]],
            [["a", "b"], [1, 2], [1, 2], [1, 2]],
            [["a"], [" t='s'><v>99</v>"]],
            [.. Enumerable.Repeat(new object?[] { 1 }, 600), [1, 2, 3]]);

        var warnings = AssertResponse(Response(bytes)).Warnings;

        Warned("The sheet 'S3' is skipped. The workbook is damaged", warnings);
        Warned("The sheet 'S4' is skipped at row 601", warnings);
    }

    [Theory]
    [InlineData(" t='e'><v>#DIV/0!</v>", "><v>1</v>", "f:2: 're' holds '#DIV/0!'")]
    [InlineData("><f>1+1</f><v/>", "><v>1</v>", "f:2: 're' holds a formula whose result was not saved")]
    [InlineData("><f>1+1</f><v/>", "><f>1+2</f>", "'re' holds a formula whose result was not saved")]
    public void A_cell_without_a_number_is_named_for_what_it_is(string first, string second, string message) =>
        Refused(message, () => Response(Workbook([["f (Hz)", "re", "im"], [1, first, 0], [2, second, 0]])));

    [Fact]
    public void Zeros_that_a_script_wrote_for_its_formulas_are_no_results()
    {
        var bytes = Workbook([["x", "y"], [1, "><f>A2-1</f><v>0</v>"], [2, "><f>A3-2</f><v>0</v>"]]);
        var uncalculated = Changed(bytes, "</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>");

        Assert.Equal([0, 0], Open(bytes).Values("y"));
        Refused("recalculate it and save it again", () => Open(uncalculated).Values("y"));
        Refused("never calculated", () =>
            Response(File.ReadAllBytes(Checkout.PathOf("tests/data/recordings/formulas.xlsx"))));
    }

    [Theory]
    [InlineData("../xl/worksheets/")]
    [InlineData("./worksheets/")]
    [InlineData("/xl/worksheets/")]
    [InlineData("work%73heets\\")]
    public void A_sheet_is_found_by_any_path(string folder) =>
        Assert.Equal([1, 2], Open(Changed(Workbook([["x"], [1], [2]]), "worksheets/", folder)).Values("x"));

    [Theory]
    [InlineData(21)]
    [InlineData(33)]
    [InlineData(47)]
    [InlineData(56)]
    [InlineData(76)]
    public void A_built_in_format_of_time_makes_a_time(int format)
    {
        var rows = Enumerable.Range(0, 9)
            .Select(i => new object?[] { FormattableString.Invariant($" s='1'><v>{i / 86400.0}</v>"), i });
        var bytes = Changed(Workbook([["clock", "x"], .. rows]), "<xf numFmtId='164'", $"<xf numFmtId='{format}'");

        Assert.Equal(1, Open(bytes).ReadRecording(["x"]).RateHz);
    }

    [Fact]
    public void A_very_hidden_sheet_is_no_part_of_the_data() => Assert.Equal(
        [3, 4], Open(Changed(Workbook([["x"], [1], [2]], [["x"], [3], [4]]), "'S1'", "'S1' state='veryHidden'"))
            .Values("x"));

    [Fact]
    public void Other_archives_and_damaged_workbooks_are_refused()
    {
        Refused("no xlsx workbook", () => Open(Zip([("run.csv", "1,2")])));
        Refused(".ods", () => Open(Zip([("content.xml", "")])));
        Refused(".npz", () => Open(Zip([("u.npy", "")])));
        Refused("damaged", () => Open(Zip([("xl/workbook.xml", "<workbook")])));
        Refused("damaged", () => Open(Workbook([[1]])[..^30]));
    }

    private static string Row(object?[] cells, int row) => $"<row r='{row + 1}'>" + string.Concat(cells.Select(
        (cell, column) => cell is null ? "" : $"<c r='{(char)('A' + column)}{row + 1}'" + (cell is string
            ? cell is string and ['>' or ' ', ..] ? $"{cell}</c>"
            : $" t='inlineStr'><is><t>{cell}</t></is></c>"
            : FormattableString.Invariant($"><v>{cell}</v></c>")))) + "</row>";

    private static byte[] Changed(byte[] workbook, string old, string text)
    {
        using var archive = new ZipArchive(new MemoryStream(workbook));
        return Zip([.. archive.Entries.Select(entry =>
            (entry.FullName,
                new StreamReader(entry.Open()).ReadToEnd().Replace(old, text, StringComparison.Ordinal)))]);
    }

    private static byte[] Zip((string Path, string Text)[] parts)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (path, text) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path).Open());
                writer.Write(text);
            }
        }

        return stream.ToArray();
    }
}
