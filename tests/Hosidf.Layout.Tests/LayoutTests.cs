using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Hosidf.Layout.Tests;

/// <summary>Holds the code to the table of projects and folders in docs/architecture.md.</summary>
public partial class LayoutTests
{
    private static readonly string[] Solvers = ["Engine", "ReferenceSim"];

    /// <summary>Each project with its folders, both in the order in which they may be used.</summary>
    private static readonly OrderedDictionary<string, string[]> Order = new(
        Row().Matches(File.ReadAllText(Checkout.PathOf("docs/architecture.md"))).Select(row =>
            KeyValuePair.Create(
                row.Groups["project"].Value, row.Groups["folders"].Value.Replace("`", "").Split(", "))));

    public static TheoryData<string> Projects => [.. Order.Keys];

    [Fact]
    public void The_table_has_every_project() => Assert.Equal(
        Directory.GetDirectories(Checkout.PathOf("harness"), "Hosidf.*").Select(path => Path.GetExtension(path)[1..])
            .Concat(Solvers).Order(),
        Order.Keys.Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_those_above_it(string name) =>
        Assert.Empty(new Project(name).Uses().Except(Order.Keys.Take(Order.IndexOf(name))));

    [Fact]
    public void The_app_asks_everything_through_the_library() =>
        Assert.Empty(new Project("App").Uses().Intersect(["ReferenceSim", "Verification", "Reports"]));

    [Theory]
    [InlineData("Engine")]
    [InlineData("ReferenceSim")]
    public void The_engine_and_its_witness_share_no_code(string name)
    {
        var project = new Project(name);

        Assert.Empty(project.Uses());
        Assert.Empty(project.File.Descendants("ProjectReference"));
        Assert.DoesNotContain(project.File.Descendants("Compile").Attributes("Include"), file =>
            file.Value.Contains(".."));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_before_it(string name)
    {
        var (project, order) = (new Project(name), Order[name]);

        // An F# file can use only those that are compiled before it, so there the order of the files is the proof.
        string[] compiled =
            [.. project.File.Descendants("Compile").Attributes("Include").Select(x => Project.FolderOf(x.Value))];
        if (compiled.Length > 0)
        {
            Assert.Equal(order, compiled.Where((folder, i) => i == 0 || folder != compiled[i - 1]));
            Assert.Distinct(order);
            return;
        }

        var folders = project.Types().ToDictionary();
        int Rank(string type) => Array.IndexOf(order, folders[type]);
        var uses =
            project.Dependencies().Where(x => folders.ContainsKey(x.User) && folders.ContainsKey(x.Used)).ToArray();
        Assert.Equal(order.Order(), folders.Values.Distinct().Order());
        Assert.NotEmpty(uses);
        Assert.Equal("", string.Join(", ", uses.Where(x => Rank(x.Used) > Rank(x.User))));
    }

    [Fact]
    public void No_name_means_two_things()
    {
        // The simulator writes its own version of what the engine has, under the same name where it is the same thing.
        var types =
            Order.Keys.Except(["ReferenceSim"]).SelectMany(name => new Project(name).Types().Select(x => x.Type));

        Assert.Equal("", string.Join(", ", types.CountBy(type => type).Where(x => x.Value > 1).Select(x => x.Key)));
    }

    [GeneratedRegex(@"^\| `Hosidf\.(?<project>\w+)` \|.*\| (?<folders>`[^|]*`) \|$", RegexOptions.Multiline)]
    private static partial Regex Row();
}
