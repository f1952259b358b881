using System.CommandLine;
using Hosidf.Formats.Golden;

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
}
