using Hosidf.Cli.Options;
using Hosidf.Engine;
using static Hosidf.Engine.ClosedLoopMethod;

namespace Hosidf.Cli.Commands;

internal sealed class ClosedCommand : ToolCommand
{
    private readonly LoopArgument loop = new();
    private readonly InputOption input = new();
    private readonly SweepOptions sweep = new();

    private readonly ChoiceOption<ClosedLoopMethod> method = new(
        "--method",
        "The exact steady state, the paper's Theorem 2, the method of Saikumar et al., or the describing function.",
        [Exact, Zhang, Saikumar, DescribingFunction],
        ResultNames.Of);

    public ClosedCommand()
        : base("closed", "The closed-loop harmonics, peak and RMS of e, y and u, and the pseudo-sensitivity.") =>
        Takes([loop, method, input, .. sweep.All]);

    public override ExitCode Run(Invocation call)
    {
        var request = new ClosedRequest { Method = method.Choice(call), Input = input.Choice(call) };
        return sweep.Run(call, loop.Load(call, sweep.Files), request);
    }
}
