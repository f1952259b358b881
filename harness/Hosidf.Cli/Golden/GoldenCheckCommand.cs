using System.CommandLine;
using Hosidf.Cli.Gating;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Golden;

internal sealed class GoldenCheckCommand : ToolCommand
{
    private readonly Flag traces = new VerifyOptions().Traces;
    private readonly DriftOption drift = new("The default is what each trace states.");
    private readonly GateOutput output = new();

    private readonly Argument<string[]> names = new("TRACE")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Names of traces, to see each harmonic with its band. The default is every trace.",
    };

    public GoldenCheckCommand()
        : base("check", "Compare the engine with each trace, and with the paper's measured peaks.") =>
        Takes([names, traces, drift, .. output.All]);

    public override ExitCode Run(Invocation call)
    {
        output.Check(call, []);
        return output.Show(
            call, GoldenTraces.Check(call.Value(traces), call.Value(names), drift.Read(call), call.Cancellation));
    }
}
