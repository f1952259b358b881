using System.CommandLine;
using Hosidf.Formats.Golden;
using Hosidf.Verification;
using Hosidf.Verification.Golden;

namespace Hosidf.Cli.Golden;

/// <summary><c>--traces</c>: a folder of golden traces in place of the bundled set.</summary>
internal sealed class TracesOption : Option<string>
{
    public TracesOption(string description = "A folder of golden traces, in place of the bundled ones.")
        : base("--traces") => (HelpName, Description) = ("DIR", description);

    public TraceSet Load(Invocation call) =>
        call.Value(this) is not { } folder ? TraceSet.Bundled
        : TraceSet.Load(folder) is { Traces.Count: > 0 } set ? set
        : throw new UsageException($"{Name}: there are no traces (.toml files) in {folder}.");

    /// <summary>
    /// The golden checks of <c>verify</c>, which fall to its first shard. The bundled traces belong to the whole gate,
    /// not to a run on chosen loops or frequencies.
    /// </summary>
    public CheckResult[] Checks(Invocation call, GateOptions options, bool isWholeGate) =>
        options.Shard == 1
        && (call.IsGiven(this) || (isWholeGate && options is { Frequencies: null, IsRecording: false }))
            ? GoldenChecks.Run(Load(call), options.Checks, call.Cancellation)
            : [];
}
