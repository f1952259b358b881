using Hosidf.App.Designs;
using Hosidf.App.Edits;
using Hosidf.Engine;

namespace Hosidf.App.Tests.Edits;

public class ParameterEditTests
{
    private static readonly Design Opened = Samples.Design("""
        [params]
        lead = 10
        lead2 = "2*lead"
        [reset]
        a = [["-lead"]]
        b = ["lead"]
        c = [1]
        gamma = 0
        [blocks]
        c3 = "1 + lead(lead, lead2)"
        plant = "2*pi*100/s"
        [tune]
        maximise = "crossover"
        vary = { lead = [1, 20] }
        """);

    [Fact]
    public void A_renamed_parameter_is_saved_beside_its_comments()
    {
        var design = Samples.Design("[params]\n# Mass\nm = 2.50 # kg\nk = 3\n[blocks]\nplant = \"k/m\"\n");

        var renamed = new Renaming(new Renaming(design, 0, "x").Apply().Design, 0, "mass").Apply().Design;

        Assert.Contains("# Mass\nmass = 2.50 # kg\nk = 3\n", renamed.ToToml());
    }

    [Fact]
    public void A_new_name_reaches_every_use_and_nothing_else()
    {
        var design = new Renaming(Opened, 0, "f").Apply().Design;

        Assert.Equal([new("f", "10"), new("lead2", "2*f")], design.Parameters);
        Assert.Equal(("-f", "f", "f"), (design.Reset.A, design.Reset.B, design.Tune.Vary.Single().Name));
        Assert.Equal("1 + lead(f, lead2)", design.Blocks["c3"].Expression);
    }

    [Theory]
    [InlineData("lead2", "already")]
    [InlineData("s", "a meaning of its own")]
    [InlineData("a b", "is no name")]
    [InlineData("", "is no name")]
    public void A_name_that_would_mix_uses_up_is_refused(string name, string words) =>
        Assert.Contains(words, Assert.Throws<FieldException>(new Renaming(Opened, 0, name).Apply).Message);

    [Fact]
    public void Filters_multiply_the_whole_block_and_start_round_the_crossover()
    {
        var design = Samples.Design("crossover_hz = 90\n[blocks]\nc3 = '1 + 1/s'\nplant = '1/s'");

        design = new FilterChoice(design, "c3", "lead").Apply(new()).Design;
        design = new FilterChoice(design, "c3", "lag").Apply(new()).Design;

        Assert.Equal("(1 + 1/s) * lead(fz, fp) * lead(fz2, fp2)", design.Blocks["c3"].Expression);
        Assert.Equal([new("fz", "30"), new("fp", "270"), new("fz2", "18"), new("fp2", "4.5")], design.Parameters);
    }

    [Fact]
    public void Every_filter_of_the_palette_passes_what_lies_outside_its_frequencies() => Assert.All(
        FilterChoice.Palette,
        filter =>
        {
            var design = new FilterChoice(new Design().With("plant", "2*pi*100/s"), "c1", filter.Kind)
                .Apply(new()).Design;
            var far = Frequency.FromHertz(filter.Kind == "integrator" ? 1e9 : 1e-6);

            Assert.Equal(0, (design.Evaluate(new()).Loop.C1.ResponseAt(far) - 1).Magnitude, 1e-6);
        });
}
