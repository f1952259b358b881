namespace Hosidf.Cli.Tests.Golden;

public sealed class RecordCommandTests : IDisposable
{
    private const string OneFile =
        "record --loop pid --hz 100 --excitation excitation --e e --resolution 1e-7 --rig one";
    private const string Measured = "--provenance measured --rig one";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_plan_is_stored_only_when_accepted()
    {
        Assert.Contains("Add --accept", bench.Plan("--virtual").AssertDone().Out);
        Assert.Empty(bench.Stored);

        bench.Plan("--virtual --accept").AssertDone();
        Assert.Equal(["a:simulated", "b:simulated"], bench.Stored);
        Assert.Contains("b (simulated)", bench.Run("check").AssertDone().Out);
        Assert.Contains("up to date", bench.Plan("--virtual --accept").Out);
    }

    [Fact]
    public void A_file_is_added_at_once_but_replaces_only_when_accepted()
    {
        var log = Path.Combine(bench.UnmarkedLogs(), "a.csv");

        bench.Run($"{OneFile} --provenance simulated", log).AssertDone();
        Assert.Matches(@"simulated \S+ +measured \S+ +passed", bench.Run($"{OneFile} --provenance measured", log).Out);
        Assert.Equal(["pid-r-100:simulated"], bench.Stored);

        bench.Run($"{OneFile} --provenance measured --accept", log).AssertDone();
        Assert.Equal(["pid-r-100:measured"], bench.Stored);
    }

    [Fact]
    public void Provenance_has_no_default_and_a_simulated_file_cannot_be_called_measured()
    {
        var log = Path.Combine(bench.VirtualLogs(), "a.csv");
        var simulated = bench.Folder.PathOf("simulated.csv");
        ToolRun.Of("simulate pid --hz 100 --seconds 0.3 --trace", simulated).AssertDone();

        bench.Run(OneFile, log).AssertRefused("--provenance measured|simulated is missing");
        bench.Run($"{OneFile} --provenance measured", log).AssertRefused("marked as simulated");
        bench.Run($"{OneFile} --provenance measured", simulated).AssertRefused("marked as simulated");
        bench.Plan($"--virtual {Measured}").AssertRefused("cannot be combined");
        Assert.Empty(bench.Stored);
    }

    [Fact]
    public void The_virtual_stage_never_replaces_a_measured_trace()
    {
        bench.Plan($"{Measured} --only b --accept --recordings", bench.UnmarkedLogs()).AssertDone();

        bench.Plan("--virtual --accept").AssertRefused("a simulated one never replaces it");
        Assert.Equal(["b:measured"], bench.Stored);
    }

    [Fact]
    public void One_bad_recording_keeps_the_whole_set_as_it_was()
    {
        var logs = bench.UnmarkedLogs();
        bench.Plan("--virtual --accept").AssertDone();
        File.Copy(Path.Combine(logs, "a.csv"), Path.Combine(logs, "b.csv"), overwrite: true);

        bench.Plan($"{Measured} --accept --recordings", logs)
            .AssertRefused("b.csv: channel 'excitation': Wrong frequency");
        bench.Plan("--virtual --recordings", logs).AssertRefused("Another recording has this name");
        Assert.Equal(["a:simulated", "b:simulated"], bench.Stored);
    }

    [Fact]
    public void The_other_entries_are_stored_on_request_but_a_plan_with_none_left_fails()
    {
        var logs = bench.UnmarkedLogs();
        File.Delete(Path.Combine(logs, "a.csv"));

        var run = bench.Plan($"{Measured} --accept --skip-refused --recordings", logs).AssertDone();
        Assert.Matches("skipped: .*a.csv: There is no such file", run.Error);
        Assert.Equal(["b:measured"], bench.Stored);
        bench.Plan($"{Measured} --skip-refused --only a --recordings", logs).AssertRefused("No trace is changed.");
    }
}
