using System.Globalization;
using System.Numerics;

namespace Hosidf.Cli.Tests.Commands;

public sealed class TuneCommandTests : IDisposable
{
    private const string Loop = """
        # Bench 3
        band_hz = [0.1, 2]

        [params]
        kp   = 1   # a first guess

        [reset]
        base = "1/(s/2 + 1)"
        gamma = 0.5

        [blocks]
        c3 = "kp * (s/2 + 1)/(s/20 + 1)"
        plant = "1/(s*(s + 1))"

        [tune]
        minimise = { peak = "e", input = "d" }
        limits = [{ peak = "e", max = 1.6 }]

        [tune.vary]
        kp = [0.1, 30]
        gamma = [0, 1]

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_file_gets_new_numbers_whose_limit_the_simulator_confirms()
    {
        var path = folder.Save("my.toml", Loop);

        var json = ToolRun.Of("tune --effort 0.02 --json --out", path, path).AssertDone().Json;

        var (found, limit) = (json.GetProperty("params"), json.List("limits")[0]);
        Assert.Equal(
            Loop.Replace("= 1   #", $"= {found.GetProperty("kp")}   #")
                .Replace("= 0.5", $"= {found.GetProperty("gamma")}"),
            File.ReadAllText(path));
        var simulated = ToolRun.Of($"simulate --json --hz {limit.GetProperty("hz")},0.1,0.2,0.3,0.4,0.5,0.7,1,2", path)
            .AssertDone().Points
            .Max(point => point.GetProperty("peak").GetProperty("e").GetDouble());
        Assert.InRange(simulated, 1.59, 1.6);
        Assert.Equal(limit.GetProperty("worst").GetDouble(), simulated, 1e-5);
        var linear = json.GetProperty("linear");
        Assert.Equal(1, linear.GetProperty("params").GetProperty("gamma").GetDouble());
        Assert.True(json.GetProperty("cost").GetDouble() <= linear.GetProperty("cost").GetDouble());
    }

    [Fact]
    public void Without_a_file_the_loop_is_printed_and_the_summary_stands_apart()
    {
        var run =
            ToolRun.Of("tune --effort 0.01", folder.Save("my.toml", Loop + "[sampling]\nrate_hz = 50\n")).AssertDone();

        Assert.StartsWith("# Bench 3\n", run.Out);
        Assert.Contains("gamma = 1", run.Error);
    }

    [Fact]
    public void A_measured_plant_is_still_found_from_another_folder()
    {
        var rows = Enumerable.Range(0, 300).Select(i => 0.005 * Math.Pow(1.04, i)).Select(hertz =>
        {
            var plant = 1 / (new Complex(0, Math.Tau * hertz) * new Complex(1, Math.Tau * hertz));
            return string.Create(CultureInfo.InvariantCulture, $"{hertz},{plant.Real},{plant.Imaginary}\n");
        });
        folder.Save("plant.csv", "frequency (Hz),real,imag\n" + string.Concat(rows));
        var path = folder.Save("my.toml", Loop.Replace("\"1/(s*(s + 1))\"", "{ frf = \"plant.csv\" }"));
        var tuned = Path.Combine(Directory.CreateDirectory(folder.PathOf("out")).FullName, "tuned.toml");

        ToolRun.Of("tune --effort 0.01 --out", tuned, path).AssertDone();

        Assert.Contains("{ frf = \"../plant.csv\" }", File.ReadAllText(tuned));
        Assert.All(
            ToolRun.Of("closed --json --hz 0.1:2:30", tuned).AssertDone().Points,
            point => Assert.InRange(point.GetProperty("peak").GetProperty("e").GetDouble(), 0, 1.6));
    }

    [Fact]
    public void Without_a_feasible_design_the_limit_is_named_and_nothing_is_written()
    {
        var path = folder.Save("my.toml", Loop.Replace("max = 1.6", "max = 0.5"));

        var run = ToolRun.Of("tune --effort 0.01 --out", folder.PathOf("tuned.toml"), path);

        Assert.Equal(1, run.Code);
        Assert.Contains("In the way: peak e under r is to be at most 0.5", run.Error);
        Assert.False(File.Exists(folder.PathOf("tuned.toml")));
    }

    [Fact]
    public void The_rival_is_a_linear_loop_that_passes_the_check_with_its_cost()
    {
        var rival = folder.PathOf("rival.toml");

        var json =
            ToolRun.Of("tune --effort 0.05 --json --rival", rival, folder.Save("my.toml", Loop)).AssertDone().Json;

        var cost = json.Number("rival", "cost");
        Assert.DoesNotContain("[reset]", File.ReadAllText(rival));
        Assert.Contains("lowpass(", json.At("rival", "expression").GetString());
        Assert.Equal(cost, ToolRun.Of("check --json", rival).AssertDone().Json.Number("cost"));
        Assert.Equal(
            cost,
            ToolRun.Of($"simulate --json --input d --hz {json.At("rival", "costHz")}", rival)
                .Points[0].Number("peak", "e"),
            1e-6 * cost);
        Assert.True(cost < 0.9 * json.Number("cost"));
        Assert.StartsWith("Reset is not worth it here", json.List("notes")[^1].GetString());
    }

    [Fact]
    public void A_loop_without_an_element_is_tuned_once_and_then_has_nothing_to_gain()
    {
        var path = folder.Save("my.toml", """
            band_hz = [0.01, 10]
            params = { k = 0.5 }
            blocks = { c3 = "k", plant = "1/(s*(s + 1))" }
            tune = { maximise = "crossover", limits = [{ metric = "phaseMargin", min = 45 }], vary = { k = [0.1, 1] } }
            """);

        var first = ToolRun.Of("tune --effort 0.1 --out", path, path).AssertDone();
        var second = ToolRun.Of("tune --effort 0.1 --json", path).AssertDone().Json;

        Assert.DoesNotMatch("(?i)reset|gamma|rival|base-linear", first.Out + first.Error);
        Assert.Equal(1, second.Number("params", "k"));
        Assert.False(second.At("improved").GetBoolean());
        Assert.StartsWith("Nothing better than the start", second.List("notes")[0].GetString());
    }

    [Fact]
    public void A_feedforward_gain_is_tuned_to_the_mass()
    {
        var path = folder.Save("my.toml", """
            band_hz = [5, 500]
            params = { ff = 2 }
            blocks = { c3 = "4e5 * lead(30, 300)", plant = "1/(5*s^2)" }
            sampling = { rate_hz = 8000 }

            [scenarios.move]
            reference = { distance = 0.01, velocity = 0.2, acceleration = 5, jerk = 500 }
            feedforward = { acceleration = "ff", lead = 6.25e-5 }
            seconds = 0.2

            [tune]
            minimise = { scenario = "move", figure = "rmsError" }
            vary = { ff = [1, 20] }
            """);

        var json = ToolRun.Of("tune --effort 0.1 --json", path).AssertDone().Json;

        Assert.Equal(5, json.Number("params", "ff"), 0.01);
    }

    [Fact]
    public void A_limit_on_the_slack_gives_a_design_that_is_proven_stable()
    {
        var text = Loop.Replace("1.6 }", "1.6 }, { metric = \"slack\", min = 0.3 }").Replace("[0, 1]", "[0, 0.6]");
        var path = folder.Save("my.toml", text + "[sampling]\nrate_hz = 50\n");

        var json = ToolRun.Of("tune --effort 0.01 --json --out", path, path).AssertDone().Json;

        Assert.True(json.List("limits")[1].Number("worst") >= 0.3);
        Assert.Contains("Stability is proven.", ToolRun.Of("stability", path).AssertDone().Out);
    }

    [Theory]
    [InlineData("tune cglp-pid", "hosidf new tune")]
    [InlineData("tune cglp-pid --seed 1.5", "whole number")]
    [InlineData("tune cglp-pid --effort 1000", "0.01 to 100")]
    public void Bad_input_is_refused(string line, string words) => ToolRun.Of(line).AssertRefused(words);
}
