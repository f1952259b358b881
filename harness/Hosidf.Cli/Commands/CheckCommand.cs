using Hosidf.Cli.Options;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly LoopArgument loop = new();
    private readonly ResultOutput output = new("the result", ".json") { AlwaysPrints = true };
    private readonly OutOption junit = new("--junit", "the result as JUnit XML", ".xml");

    public CheckCommand()
        : base("check", "Hold a loop to the limits of its [tune] section, over all its cases.") =>
        Takes([loop, .. output.All, junit]);

    public override ExitCode Run(Invocation call)
    {
        var study = loop.Load(call, output.Out);
        junit.Check(call, LoopFile.Inputs(study.Loaded));
        var result = study.Check(call.Cancellation);
        junit.Save(call, result);
        return output.Show(call, result);
    }
}
