using System.Text;
using Hosidf.Library.Svg;

namespace Hosidf.Reports.Pages;

/// <summary>A Markdown page with its plots. Pass the user's text through <see cref="Plain"/>.</summary>
internal sealed class Page(string name, string title)
{
    private readonly StringBuilder text = new($"# {title}\n");
    private readonly List<ReportFile> plots = [];

    public string FileName => $"{name}.md";

    public string Title => title;

    /// <summary>What the page found, for the index.</summary>
    public List<string> Findings { get; } = [];

    /// <summary>What limits the whole report, for the top of the index.</summary>
    public List<string> Cautions { get; } = [];

    public IEnumerable<ReportFile> Files => [new(FileName, text.ToString()), .. plots];

    /// <summary>Text that Markdown shows as it is, on one line.</summary>
    public static string Plain(string words) => string.Concat(words.Select(letter =>
        char.IsControl(letter) ? " " : "\\`*_[]<>|&#~$".Contains(letter) ? $"\\{letter}" : $"{letter}"));

    public void Heading(string heading) => Say($"## {heading}");

    public void Say(string paragraph) => text.Append('\n').Append(paragraph).Append('\n');

    public void List(IEnumerable<string> items)
    {
        if (string.Join('\n', items.Select(item => $"- {item}")) is { Length: > 0 } list)
        {
            Say(list);
        }
    }

    public void Table(string[] header, IEnumerable<string[]> rows) => Say(string.Join(
        '\n',
        rows.Prepend([.. header.Select(_ => "---")]).Prepend(header).Select(row => $"| {string.Join(" | ", row)} |")));

    /// <summary>Shows a figure in a file named after its subject, unless it has nothing to show.</summary>
    /// <param name="caption">Markdown that stands below it.</param>
    public void Show(string subject, Figure figure, string? caption = null)
    {
        if (FigureSvg.IsEmpty(figure))
        {
            Say($"There is nothing to plot for \"{Plain(figure.Title)}\".");
            return;
        }

        var stem = $"{name}-" + string.Concat(
            subject.Take(80).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-'));
        var file = Enumerable.Range(1, plots.Count + 1)
            .Select(number => number == 1 ? $"{stem}.svg" : $"{stem}-{Digits.Whole(number)}.svg")
            .First(candidate => plots.All(plot => plot.Name != candidate));
        plots.Add(new(file, FigureSvg.Of(figure)));
        Say($"![{Plain(figure.Title)}]({file})" + (caption is null ? "" : $"\n\n{caption}"));
    }
}
