namespace Hosidf.Cli.Tests.Golden;

public sealed class AcquisitionTests : IDisposable
{
    // After the script's own two arguments come --name NAME and, last of all, --out PATH.
    private const string Copy = "for out; do :; done; cp \"$1/$4.csv\" \"$out\"";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [UnixFact]
    public void The_program_gets_each_entry_and_its_arguments_as_typed()
    {
        var run = Acquire($"echo \"$2|$3 $4 $5 $6 $7 $8 $9 ${{10}} ${{11}} ${{12}}\"; {Copy}").AssertDone();

        Assert.Contains("$HOME; *|--name b --loop pid --input r --hz 200 --amplitude 2e-05", run.Error);
        Assert.Equal(["a:measured", "b:measured"], bench.Stored);
    }

    [UnixFact]
    public void A_run_that_failed_stores_nothing_and_resumes_where_it_stopped()
    {
        Acquire($"{Copy}; [ $4 = a ] || exit 3").AssertRefused("b: 'sh' ended with code 3");
        Assert.Empty(bench.Stored);

        Acquire("true").AssertRefused("b: 'sh' did not write");
        Acquire($"[ $4 = b ] || exit 4; {Copy}").AssertDone();
        Assert.Equal(["a:measured", "b:measured"], bench.Stored);
    }

    [UnixFact]
    public void A_refused_recording_does_not_stop_the_run_and_only_it_is_made_again()
    {
        Acquire($"{Copy}; [ $4 = b ] || cp \"$1/b.csv\" \"$out\"").AssertRefused("--skip-refused takes the other 1");
        Assert.Empty(bench.Stored);

        Acquire($"[ $4 = a ] || exit 4; {Copy}").AssertDone();
        Assert.Equal(["a:measured", "b:measured"], bench.Stored);
    }

    [UnixFact]
    public void The_time_limit_stops_the_program_and_its_children()
    {
        Acquire("sleep 600 & echo $! > \"$1/child\"; wait", "--timeout 1").AssertRefused("time limit of 1 s");

        var child = File.ReadAllText(bench.Folder.PathOf("rig/child")).Trim();
        Assert.True(SpinWait.SpinUntil(() => HasEnded(child), TimeSpan.FromSeconds(30)));
    }

    [Theory]
    [InlineData("no-such-program-of-the-lab", "cannot be started")]
    [InlineData("record.bat", "in a shell")]
    public void A_program_that_cannot_be_run_is_named(string program, string words) => bench
        .Plan($"--provenance measured --rig one --acquire {program} --recordings", bench.Folder.PathOf("raw"))
        .AssertRefused(words);

    // A process that nobody has waited for is still listed, as Z.
    private static bool HasEnded(string id)
    {
        using var ps = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo(
                "ps", ["-o", "stat=", "-p", id])
            { RedirectStandardOutput = true })!;
        return ps.StandardOutput.ReadToEnd().Trim() is "" or ['Z', ..];
    }

    private ToolRun Acquire(string script, string flags = "") => bench.Plan(
        $"--provenance measured --rig one --accept --acquire sh {flags}",
        [
            "--arg", bench.Folder.Save("acquire.sh", script), "--arg", bench.UnmarkedLogs(), "--arg", "$HOME; *",
            "--recordings", bench.Folder.PathOf("raw"),
        ]);

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() =>
            Skip = OperatingSystem.IsWindows() ? "The stand-in program is a shell script." : null;
    }
}
