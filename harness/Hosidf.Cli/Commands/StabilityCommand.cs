using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class StabilityCommand : ToolCommand
{
    private readonly LoopArgument loop = new();
    private readonly ResultOutput output =
        new("the verdicts, or a plot of what they rest on", ".csv", ".json", ".svg");

    public StabilityCommand()
        : base("stability", "Whether the loop is stable, and each condition with its verdict.") =>
            Takes([loop, .. output.All]);

    public override ExitCode Run(Invocation call) =>
        output.Show(call, loop.Load(call, output.Out).Stability(call.Cancellation));
}
