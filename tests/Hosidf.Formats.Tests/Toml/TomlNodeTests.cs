using Hosidf.Formats.Toml;
using Hosidf.Measurements.Files;

namespace Hosidf.Formats.Tests.Toml;

public class TomlNodeTests
{
    [Fact]
    public void The_tables_of_an_array_may_stand_apart()
    {
        var limits = Parse("""
            [[tune.limits]]
            max = 1
            [blocks]
            [[tune.limits]]
            max = 2
            [tune.vary]
            [[ tune.limits ]]
            max = 3
            [other]
            [tune.limits.band]
            to = 4
            """).Entries["tune"].Entries["limits"];

        Assert.Equal([1, 2, 3], limits.Items.Select(limit => limit.Entries["max"].Finite));
        Assert.Equal("tune.limits[2].band.to", limits.Items[2].Entries["band"].Entries["to"].Key);
    }

    [Theory]
    [InlineData("a = [{ b = 1 }]\n[c]\n[[a]]\nb = 2")]
    [InlineData("a = [1]\na = [2]")]
    [InlineData("[[a]]\nb = 1\n[c]\n[a]\nb = 2")]
    public void A_list_that_is_given_twice_is_refused(string toml) =>
        Assert.Contains("already set", Assert.Throws<InputException>(() => Parse(toml)).Message);

    private static TomlNode Parse(string toml) => TomlNode.Parse(toml, (line, _, problem) => new("f", line, problem));
}
