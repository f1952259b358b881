using Hosidf.Cli.Gating;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Golden;

internal sealed class ListCommand : ToolCommand
{
    private readonly Flag traces = new VerifyOptions().Traces;
    private readonly ResultOutput output = new("the traces");

    public ListCommand()
        : base("list", "The traces, each with where it came from.") => Takes([traces, .. output.All]);

    public override ExitCode Run(Invocation call) => output.Show(call, GoldenTraces.List(call.Value(traces)));
}
