using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class ResetsCommand : ToolCommand
{
    private const int DefaultPoints = 200;

    private readonly LoopArgument loop = new();
    private readonly InputOption input = new();
    private readonly HzOption hz = new();
    private readonly ResultOutput output = new("the regions", ".csv", ".json", ".mat");

    public ResetsCommand()
        : base("resets", "The frequency ranges with more than two resets a period.") =>
        Takes([loop, input, hz, .. output.All]);

    public override ExitCode Run(Invocation call)
    {
        var study = loop.Load(call, output.Out);
        var grid = hz.Frequencies(call, study.Loaded.Band, DefaultPoints);
        return output.Show(call, study.Resets(grid, input.Choice(call), call.Cancellation));
    }
}
