using System.Xml.Linq;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Tests;

public sealed class VerifyCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_prints_errors_beside_tolerances_and_writes_both_files()
    {
        var run = ToolRun.Of(
            "verify cglp-pid --hz 100 --junit", folder.PathOf("gate.xml"), "--out", folder.PathOf("gate.json"));

        Assert.Matches(@"cglp-pid +open +passed +\w+ +1 +[\d.]+e-1\d +1e-[89]", run.AssertDone().Out);
        Assert.EndsWith("PASSED: 12 passed, 0 failed, 0 could not run, 0 did not apply.\n", run.Out);
        Assert.Equal(12, XElement.Load(folder.PathOf("gate.xml")).Descendants("testcase").Count());
        Assert.Equal("passed", folder.Json("gate.json").At("verdict").GetString());
    }

    [Fact]
    public void A_miss_exits_1_and_its_commands_run()
    {
        var strict = folder.Save("strict.toml", "version = 1\n[open]\nharmonics = 1e-30");

        var run = ToolRun.Of("verify cglp-pid --hz 20,100 --json --tolerances", strict);

        var finding = run.Json.List("checks")[0].List("findings")[0];
        var again = finding.List("reproduce")
            .Select(command => ToolRun.Of(command.GetString()!["hosidf ".Length..].Replace("'", ""))).ToArray();
        Assert.Equal(1, run.Code);
        Assert.Equal([1, 0, 0], again.Select(repeat => repeat.Code));
        Assert.Contains(finding.At("message").GetString()!, again[0].Out);
    }

    [Fact]
    public void A_loop_that_diverges_does_not_pass()
    {
        var loop = folder.Save("wrong.toml", BundledLoops.Text("cglp-pid").Replace("kp = 35.7", "kp = -35.7"));

        var run = ToolRun.Of("verify --hz 10,100", loop);

        Assert.Equal(1, run.Code);
        Assert.Contains("it settles nowhere", run.Out);
    }

    [Fact]
    public void A_measured_loop_passes_through_its_fit_and_shows_what_the_data_move()
    {
        var run = ToolRun.Of("verify --hz 13.34,100 --json", Checkout.PathOf("examples/field/noisy-stage.toml"));

        var data = run.AssertDone().Json.List("checks").Single(check => check.At("name").GetString() == "data");
        Assert.Contains("a model fitted to noisy-stage.csv", data.At("reason").GetString());
        Assert.Matches(@"move S_1 by \d+% in the median, and by \d+% at", data.At("reason").GetString());
        Assert.Equal("passed", data.At("verdict").GetString());
    }

    [Theory]
    [InlineData("verify sore --check zhang --hz 100")]
    [InlineData("verify pid --hz 100 --shard 9/9")]
    public void A_run_that_compares_nothing_exits_1(string line)
    {
        var run = ToolRun.Of(line);

        Assert.Equal(1, run.Code);
        Assert.Contains("nothing was checked", run.Out);
    }

    [Fact]
    public void A_recorded_model_error_passes_until_it_grows()
    {
        var text = BundledLoops.Text("cglp-pid");
        var loop = folder.Save("mine.toml", text.Replace("gamma = 0", "gamma = 0.5"));
        var tolerances = folder.Save("limits.toml", "version = 1\n# Ours.\n[sweep]\npoints = 3\n");

        ToolRun.Of("verify --record --tolerances", tolerances, loop).AssertDone();
        var held = ToolRun.Of("verify --check model-df --tolerances", tolerances, loop);
        folder.Save("mine.toml", text);
        var grown = ToolRun.Of("verify --check model-df --tolerances", tolerances, loop);

        Assert.Contains("# Ours.", File.ReadAllText(tolerances));
        Assert.Equal((0, 1), (held.Code, grown.Code));
        Assert.Contains("FAILED: model-df", grown.Out);
    }

    [Fact]
    public void Nothing_is_recorded_from_a_run_that_fails()
    {
        const string Strict = "version = 1\n[sweep]\npoints = 2\n[open]\nharmonics = 1e-30";
        var tolerances = folder.Save("strict.toml", Strict);

        Assert.Equal(1, ToolRun.Of("verify cglp-pid --record --tolerances", tolerances).Code);
        Assert.Equal(Strict, File.ReadAllText(tolerances));
    }

    [Fact]
    public void A_random_loop_is_checked_and_can_be_saved()
    {
        var saved = folder.Save("random.toml", ToolRun.Of("verify --print-loop --seed 3").AssertDone().Out);

        Assert.Matches("engine ok, simulator ok +[5-9]", ToolRun.Of("verify --random 1 --seed 3").AssertDone().Out);
        ToolRun.Of("verify --check open --hz 100", saved).AssertDone();
    }

    [Fact]
    public void A_measured_loop_is_checked_and_its_files_repeat_it()
    {
        var run = ToolRun.Of("verify --measured 2 --seed 5 --check true-plant --save", folder.PathOf(""));

        Assert.Matches("engine certified, truth stable +1\n.*engine unstable, truth unstable +1", run.AssertDone().Out);
        Assert.Matches(@"wrong verdicts[ \d]+ 0 +0\n", run.Out);
        Assert.DoesNotContain("recordings", run.Out);
        string[] files = ["measured-5.toml", "measured-5-true.toml", "measured-6.toml", "measured-6-true.toml"];
        Assert.Equal([0, 0, 1, 1], files.Select(file => ToolRun.Of("stability", folder.PathOf(file)).Code));
        Assert.StartsWith("# Simulated", File.ReadAllText(folder.PathOf("measured-6.csv")));
    }

    [Fact]
    public void A_terminal_gets_a_progress_bar_that_is_erased()
    {
        using var error = new StringWriter();
        var terminal = new Terminal(Stream.Null, error, true);

        // A bar shows only once a run has lasted a while.
        Thread.Sleep(300);
        Tool.Run(["verify", "pid", "--hz", "100"], terminal, CancellationToken.None);

        Assert.Matches(@"\r\[#+\.+\] 1/2\r +\r$", error.ToString());
    }

    [Theory]
    [InlineData("verify --shard 0/2", "I from 1 to N")]
    [InlineData("verify --shard 3/2", "I from 1 to N")]
    [InlineData("verify --shard 2", "I from 1 to N")]
    [InlineData("verify --check exakt", "Did you mean 'exact'?")]
    [InlineData("verify --record", "--tolerances FILE")]
    [InlineData("verify --record --hz 5", "cannot be combined")]
    [InlineData("verify --tolerances missing.toml", "missing.toml")]
    [InlineData("verify --junit gate.txt", "must end in")]
    [InlineData("verify --seed 3", "--seed needs")]
    [InlineData("verify --random 5 --seed x", "a seed is a whole number")]
    [InlineData("verify --random 5 pid", "take no LOOP")]
    [InlineData("verify --random 5 --check exact", "cannot be combined")]
    [InlineData("verify --measured 5 pid", "take no LOOP")]
    [InlineData("verify --measured 5 --random 5", "cannot be combined")]
    [InlineData("verify --measured 1 --save missing-folder", "does not exist")]
    [InlineData("verify --save .", "--save needs --measured")]
    [InlineData("verify pid nothing", "no such file")]
    public void Bad_usage_is_refused(string line, string words) => ToolRun.Of(line).AssertRefused(words);
}
