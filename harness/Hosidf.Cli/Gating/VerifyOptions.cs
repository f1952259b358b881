using System.CommandLine;
using System.Globalization;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Gating;

/// <summary>The flags that choose what the gate runs, and against which tolerances.</summary>
internal sealed class VerifyOptions
{
    private const int MostShards = 1000;

    public Flag Tolerances { get; } = new(
        "--tolerances",
        "FILE",
        "Your own tolerances and model errors. What the file leaves out keeps its built-in value.");

    public Option<bool> Record { get; } = new("--record")
    {
        Description = "Write the loops' model errors into the --tolerances file, which is made if it is missing.",
    };

    public Flag Check { get; } = new("--check", "NAMES", "Run only these checks, such as open,exact.");

    public HzOption Hz { get; } = new();

    public Flag Shard { get; } = new("--shard", "I/N", "Do part I of N, for a CI matrix.");

    public Option<bool> FailFast { get; } = new("--fail-fast") { Description = "Stop at the first point that fails." };

    public Flag Traces { get; } = new("--traces", "DIR", "A folder of golden traces, in place of the bundled ones.");

    public Option[] All => [Tolerances, Record, Check, Hz, Shard, FailFast, Traces];

    /// <summary>All but the frequencies, which may depend on the loops.</summary>
    public GateRequest Read(Invocation call)
    {
        call.Exclude(Record, Check, Hz, Shard, Traces);
        return new()
        {
            Tolerances = call.Value(Tolerances),
            IsRecording = call.Value(Record),
            Checks = call.Value(Check)?.Split(','),
            Traces = call.Value(Traces),
            StopsAtFailure = call.Value(FailFast),
            Shard = (call.Value(Shard) ?? "1/1").Split('/') is [var first, var second]
                && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var part)
                    ? (part, NumberText.Count(Shard.Name, second, MostShards, "shards"))
                    : (0, 0),
            Progress = call.Terminal.ShowProgress,
        };
    }
}
