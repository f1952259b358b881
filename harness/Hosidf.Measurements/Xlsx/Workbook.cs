using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Hosidf.Measurements.Xlsx;

/// <summary>
/// What the sheets of a workbook share (ECMA-376, part 1, section 18). The parts are read here and not by a library,
/// since those round dates to milliseconds and show an error or a formula without a result as an empty cell.
/// </summary>
/// <param name="Texts">The strings that cells refer to by number.</param>
/// <param name="ShowsDate">For each style of a cell, whether it shows a number of days as a date or a time.</param>
internal sealed partial record Workbook(
    ZipArchive Archive, List<(string Name, string Part)> Sheets, List<string> Texts, List<bool> ShowsDate)
{
    /// <summary>
    /// Whether the workbook asks to be calculated when it is opened. Scripts write that, and 0 for each formula's
    /// result.
    /// </summary>
    public bool IsUncalculated { get; private set; }

    public static Workbook Open(ZipArchive archive)
    {
        var workbook = new Workbook(archive, [], [], []);
        var links = workbook.Elements("xl/_rels/workbook.xml.rels", "Relationship").Select(link => (
            Id: Attribute(link, "Id"),
            Type: Attribute(link, "Type")?.Split('/')[^1],
            Part: Resolved(Attribute(link, "Target") ?? "")))
            .ToList();

        // Add-ins keep their data in very hidden sheets, which a user cannot see or unhide.
        foreach (var sheet in workbook.Elements("xl/workbook.xml", "sheet")
            .Where(sheet => Attribute(sheet, "state") != "veryHidden"))
        {
            var part = links.Find(link => link.Id == Attribute(sheet, "id")).Part;
            workbook.Sheets.Add(
                (Attribute(sheet, "name") ?? "", part ?? throw new XmlException("A sheet is missing.")));
        }

        string PartOf(string type) => links.Find(link => link.Type == type).Part ?? $"xl/{type}.xml";
        workbook.Texts.AddRange(workbook.Elements(PartOf("sharedStrings"), "si").Select(Text));
        var showsDate = workbook.Elements(PartOf("styles"), "numFmts").Elements().ToLookup(
            format => Attribute(format, "numFmtId"),
            format => DateCode().IsMatch(Literal().Replace(Attribute(format, "formatCode") ?? "", "")));
        workbook.ShowsDate.AddRange(workbook.Elements(PartOf("styles"), "cellXfs").Elements()
            .Select(style => Attribute(style, "numFmtId"))
            .Select(id => showsDate[id].LastOrDefault(IsBuiltInDate(Index(id)))));
        workbook.IsUncalculated = workbook.Elements("xl/workbook.xml", "calcPr")
            .Any(settings => Attribute(settings, "fullCalcOnLoad") is "1" or "true");
        return workbook;
    }

    /// <summary>Namespaces are ignored, since the strict and the transitional form differ in nothing else.</summary>
    public static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    public static int? Index(string? text) => int.TryParse(text, out var index) && index >= 0 ? index : null;

    /// <summary>The runs of a formatted text, joined, without the hints for pronouncing it.</summary>
    public static string Text(XElement text) => string.Concat(text.Descendants()
        .Where(run => run.Name.LocalName == "t" && run.Parent!.Name.LocalName != "rPh").Select(run => run.Value))
        .Replace("_x000D_", "", StringComparison.Ordinal).ReplaceLineEndings(" ");

    /// <summary>The elements of one name in a part, one at a time. A part that is not there has none.</summary>
    public IEnumerable<XElement> Elements(string part, string name)
    {
        var entry = Archive.Entries.FirstOrDefault(
            entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));
        if (entry is null)
        {
            yield break;
        }

        using var reader = XmlReader.Create(entry.Open(), new() { CloseInput = true });
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
            {
                yield return (XElement)XNode.ReadFrom(reader);
            }
            else
            {
                reader.Read();
            }
        }
    }

    /// <summary>A link's target as a path in the archive. It is relative to the workbook, and may go up.</summary>
    private static string Resolved(string target) =>
        Uri.TryCreate(new("zip://book/xl/"), target.Replace('\\', '/'), out var uri)
        ? Uri.UnescapeDataString(uri.AbsolutePath).TrimStart('/')
        : target;

    /// <summary>The formats of dates and times that need no definition, with those of East Asia and Thailand.</summary>
    private static bool IsBuiltInDate(int? id) =>
        id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58) or (>= 71 and <= 81);

    // Quoted and escaped text, and colours and conditions in brackets. [h], [m] and [s] are elapsed times.
    [GeneratedRegex("""("[^"]*")|[\\_*].|\[(?![hms]+\])[^\]]*\]""", RegexOptions.IgnoreCase)]
    private static partial Regex Literal();

    [GeneratedRegex("[ymdhs]", RegexOptions.IgnoreCase)]
    private static partial Regex DateCode();
}
