using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Hosidf.Cli.Tests;

/// <summary>The examples of the README and the manual, run as written. .ci/packages runs the C# ones.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
    [
        "README.md",
        .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(),
    ];

    public static TheoryData<string> AllPages => [.. Pages];

    public static TheoryData<string> PagesWith(string language) =>
        [.. Pages.Where(page => Blocks(page, language).Length > 0)];

    [Theory]
    [MemberData(nameof(PagesWith), "console")]
    public void Each_command_succeeds_and_prints_what_is_shown(string page)
    {
        using var folder = new ScratchFolder();
        var examples = Blocks(page, "console").SelectMany(block => block.Split("$ hosidf ")[1..]);
        foreach (var example in examples.Select(text => text.Split('\n', 2)))
        {
            var (command, shown) = (example[0].Split(" > "), example[1].Trim());
            var printed = DotNet(folder, [Built("Hosidf.Cli.dll"), .. command[0].Split(' ')]);
            if (command is [_, var file])
            {
                folder.Save(file, printed);
            }
            else if (shown.Length > 0)
            {
                Assert.Equal(shown, printed.Trim(), ignoreLineEndingDifferences: true);
            }
        }
    }

    [Theory]
    [MemberData(nameof(PagesWith), "fsharp")]
    public void Each_FSharp_example_prints_what_the_page_says(string page)
    {
        using var folder = new ScratchFolder();
        var script = folder.Save("example.fsx", string.Concat(Blocks(page, "fsharp")));
        string[] libraries = ["Hosidf.Engine.dll", "Hosidf.ReferenceSim.dll", "MathNet.Numerics.dll"];

        var printed = DotNet(folder, ["fsi", .. libraries.Select(library => $"-r:{Built(library)}"), script]);

        Assert.Contains($"`{printed.Trim()}`", Text(page));
    }

    [Fact]
    public void Each_loop_file_can_be_analysed()
    {
        using var folder = new ScratchFolder();
        var loops = Pages.SelectMany(page => Blocks(page, "toml")).Where(text => text.Contains("[blocks]")).ToArray();

        Assert.NotEmpty(loops);
        Assert.All(loops, text => ToolRun.Of("open --hz 10", folder.Save("example.toml", text)).AssertDone());
    }

    [Theory]
    [MemberData(nameof(AllPages))]
    public void Each_link_leads_to_a_file_and_a_heading(string page)
    {
        foreach (Match link in Link().Matches(Text(page)))
        {
            var (file, anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
            var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            Assert.True(Path.Exists(Checkout.PathOf(target)), $"{page} links to {file}, which does not exist.");
            Assert.True(anchor.Length == 0 || Anchors(target).Contains(anchor), $"{target} has no heading {anchor}.");
        }
    }

    private static string Text(string page) => File.ReadAllText(Checkout.PathOf(page));

    private static string Built(string file) => Path.Combine(AppContext.BaseDirectory, file);

    private static string[] Blocks(string page, string language) =>
        [.. Text(page).Split($"```{language}\n")[1..].Select(rest => rest.Split("```")[0])];

    private static IEnumerable<string> Anchors(string page) =>
        Text(page).Split('\n').Where(line => line.StartsWith('#')).Select(line => string.Concat(
            line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
                .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    private static string DotNet(ScratchFolder folder, string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1", ["DOTNET_NOLOGO"] = "1" },
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', arguments)} failed: {output}{errors.Result}");
        return output;
    }

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link();
}
