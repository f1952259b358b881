using System.Reflection;
using System.Text.Json;
using System.Xml.Linq;

namespace Hosidf.Cli.Tests;

/// <summary>The simulator is a witness for the engine, so the two may share no code of ours.</summary>
public class ProjectReferenceTests
{
    [Theory]
    [InlineData("engine", "Hosidf.Engine")]
    [InlineData("reference-sim", "Hosidf.ReferenceSim")]
    public void It_depends_on_no_other_project_and_compiles_only_its_own_files(string folder, string name)
    {
        var home = Checkout.PathOf(folder);
        var project = XDocument.Load(Directory.GetFiles(home, $"{name}.?sproj").Single());
        var locked = JsonDocument.Parse(File.ReadAllText(Path.Combine(home, "packages.lock.json"))).RootElement;

        Assert.Empty(project.Descendants("ProjectReference"));
        Assert.DoesNotContain(project.Descendants("Compile").Attributes("Include"), file => file.Value.Contains(".."));
        Assert.DoesNotContain(
            locked.At("dependencies").EnumerateObject().SelectMany(framework => framework.Value.EnumerateObject()),
            dependency => dependency.Value.At("type").GetString() == "Project");
        Assert.DoesNotContain(
            Assembly.Load(name).GetReferencedAssemblies(),
            reference => reference.Name!.StartsWith("Hosidf", StringComparison.Ordinal));
    }
}
