namespace Hosidf.Cli.Tests.Golden;

/// <summary>A folder with a plan of two entries, a and b, and what the tests do in it.</summary>
internal sealed class Bench : IDisposable
{
    public Bench() => Folder.Save("plan.toml", """
        version = 1
        [defaults]
        loop = "pid"
        input = "r"
        amplitude = 2e-5
        seconds = 0.3
        rate_hz = 10000
        resolution = 1e-7
        excitation = "excitation"
        e = "e"
        [traces.a]
        hz = 100
        [traces.b]
        hz = 200
        """);

    public ScratchFolder Folder { get; } = new();

    public string Traces => Folder.PathOf("traces");

    /// <summary>Each stored trace as name:provenance.</summary>
    public string[] Stored => Directory.Exists(Traces)
        ? [.. Run("list --json").Json.List("traces")
            .Select(trace => $"{trace.GetProperty("name")}:{trace.GetProperty("provenance")}")]
        : [];

    public ToolRun Run(string line, params string[] more) =>
        ToolRun.Of($"golden {line}", [.. more, "--traces", Traces]);

    public ToolRun Plan(string line, params string[] more) =>
        ToolRun.Of($"golden record {line}", [.. more, "--plan", Folder.PathOf("plan.toml")]);

    /// <summary>The folder of the virtual stage's logs.</summary>
    public string VirtualLogs()
    {
        Plan("--virtual --recordings", Folder.PathOf("virtual")).AssertDone();
        return Folder.PathOf("virtual");
    }

    /// <summary>A folder of logs without the mark of the virtual stage, which stand in for those of a rig.</summary>
    public string UnmarkedLogs()
    {
        var folder = Directory.CreateDirectory(Folder.PathOf("rig")).FullName;
        foreach (var path in Directory.GetFiles(VirtualLogs()))
        {
            var lines = File.ReadLines(path).Select(line => line[..line.LastIndexOf(',')]);
            File.WriteAllLines(Path.Combine(folder, Path.GetFileName(path)), lines);
        }

        return folder;
    }

    public void Dispose() => Folder.Dispose();
}
