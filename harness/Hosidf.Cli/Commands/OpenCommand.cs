using System.CommandLine;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class OpenCommand : ToolCommand
{
    private readonly LoopArgument loop = new();
    private readonly SweepOptions sweep = new();

    private readonly Option<bool> crossovers = new("--crossovers")
    {
        Description = "List every crossover with its margin below the table. JSON and MAT files always have them all.",
    };

    public OpenCommand()
        : base("open", "The open-loop harmonics Cr_n and L_n, and the margins.") =>
        Takes([loop, .. sweep.All, crossovers]);

    public override ExitCode Run(Invocation call) =>
        sweep.Run(call, loop.Load(call, sweep.Files), new OpenRequest(), call.Value(crossovers));
}
