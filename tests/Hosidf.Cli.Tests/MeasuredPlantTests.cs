using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Hosidf.Cli.Tests;

/// <summary>cglp-pid with its plant as a table of 2,000 points from 0.5 Hz to 50 kHz, end to end.</summary>
public sealed partial class MeasuredPlantTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("exact")]
    [InlineData("zhang")]
    [InlineData("saikumar")]
    [InlineData("df")]
    public void The_table_gives_the_closed_loop_of_the_model(string method)
    {
        var line = $"closed --method {method} --hz 20:300:12 --json";

        var model = ToolRun.Of(line, "cglp-pid");
        var table = ToolRun.Of(line, Loop("frequency (Hz);gain (dB);phase (°)"));

        var errors = Points(model).Zip(Points(table), (a, b) => Math.Abs((Peak(b) / Peak(a)) - 1)).ToList();
        Assert.Equal(12, errors.Count);
        Assert.InRange(errors.Max(), 0, 1e-4);
    }

    [Fact]
    public void The_key_that_a_message_asks_for_works_and_warnings_are_shown()
    {
        const string Header = "f;gain (dB);phase (deg)\n0;1;0";

        ToolRun.Of("open --hz 100", Loop(Header)).AssertRefused("stage.csv: 'f' states no unit");
        var run = ToolRun.Of("open --hz 100", Loop(Header, ", frequency_unit = \"Hz\"")).AssertDone();

        Assert.Contains("stage.csv: The point at 0 Hz is left out.", run.Error);
    }

    private static JsonElement[] Points(ToolRun run) =>
        [.. run.AssertDone().Json.GetProperty("points").EnumerateArray()];

    private static double Peak(JsonElement point) => point.GetProperty("peak").GetProperty("e").GetDouble();

    private string Loop(string header, string keys = "")
    {
        var rows = Enumerable.Range(0, 2000).Select(i => 0.5 * Math.Pow(1e5, i / 1999.0)).Select(hertz =>
        {
            var s = new Complex(0, Math.Tau * hertz);
            var plant = 6.615e5 / ((83.57 * s * s) + (279.4 * s) + 5.837e5);
            var (decibels, degrees) = (20 * Math.Log10(plant.Magnitude), double.RadiansToDegrees(plant.Phase));
            return FormattableString.Invariant($"{hertz};{decibels};{degrees}\r\n").Replace('.', ',');
        });
        folder.Save("stage.csv", $"{header}\r\n{string.Concat(rows)}");
        var model = ToolRun.Of("new cglp-pid").AssertDone().Out;
        return folder.Save("loop.toml", PlantLine().Replace(model, $"plant = {{ frf = \"stage.csv\"{keys} }}"));
    }

    [GeneratedRegex("^plant = .*$", RegexOptions.Multiline)]
    private static partial Regex PlantLine();
}
