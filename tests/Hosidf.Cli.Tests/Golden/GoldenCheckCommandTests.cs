using System.Xml.Linq;

namespace Hosidf.Cli.Tests.Golden;

public sealed class GoldenCheckCommandTests : IDisposable
{
    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_gate_runs_the_bundled_traces_and_the_papers_table()
    {
        var checks = ToolRun.Of("verify --check golden,paper --json").AssertDone().Json.List("checks");
        var traces = ToolRun.Of("golden list --json").Json.List("traces");

        Assert.Equal(
            traces.Select(trace => $"{trace.GetProperty("name")} ({trace.GetProperty("provenance")})"),
            checks.SkipLast(5).Select(check => check.GetProperty("subject").GetString()));
        Assert.All(checks, check => Assert.Equal("passed", check.GetProperty("verdict").GetString()));
        Assert.Equal(12, traces.Length);
    }

    [Fact]
    public void A_trace_follows_its_loop_file_and_fails_when_the_meaning_changes()
    {
        var text = Formats.Loops.BundledLoops.Text("pid");
        bench.Folder.Save("pid", text);
        bench.Plan("--virtual --accept").AssertDone();

        bench.Folder.Save("pid", $"# A remark\r\n{text}");
        bench.Run("check").AssertDone();

        bench.Folder.Save("pid", text.Replace("35.7", "35.8"));
        var changed = bench.Run("check --junit", bench.Folder.PathOf("golden.xml"));
        Assert.Equal(1, changed.Code);
        Assert.Contains("has changed since the recording", changed.Out);
        Assert.Equal(2, XDocument.Load(bench.Folder.PathOf("golden.xml")).Descendants("failure").Count());
        Assert.Equal(1, ToolRun.Of("verify --check golden --traces", bench.Traces).Code);
    }

    [Fact]
    public void A_flag_allows_the_plant_to_drift_farther()
    {
        var log = Path.Combine(bench.VirtualLogs(), "a.csv");
        var weaker = bench.Folder.Save("weak.toml", Formats.Loops.BundledLoops.Text("pid").Replace("6.615e5", "6e5"));
        bench.Run(
            "record --hz 100 --excitation excitation --e e --u u --resolution 1e-7 --rig one --provenance simulated",
            log, "--loop", weaker).AssertDone();

        Assert.Contains("10% stronger at 100 Hz", bench.Run("check").Out);
        var verdicts =
            bench.Run("check --drift 11% --json").AssertDone().Json.List("checks")[0].GetProperty("verdicts");
        Assert.Equal("""{"controller":"passed","plant":"passed","engine":"passed"}""", verdicts.GetRawText());
        bench.Run("check --drift 5").AssertRefused("write 0.05 for 5%");
    }

    [Fact]
    public void Nothing_to_check_is_not_a_pass()
    {
        Directory.CreateDirectory(bench.Traces);

        bench.Run("check").AssertRefused("there are no traces");
        ToolRun.Of("golden check pid-r-10O").AssertRefused("Did you mean 'pid-r-100'?");
    }
}
