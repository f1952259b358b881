using Hosidf.Cli.Options;
using Hosidf.Library.Results;

namespace Hosidf.Cli.Commands;

internal sealed class InspectCommand : ToolCommand
{
    private readonly MeasurementArgument source = new();
    private readonly ResultOutput output = new("the channels");

    public InspectCommand()
        : base("inspect", "The channels of a measurement file.") => Takes([source, .. output.All, .. source.Flags]);

    public override ExitCode Run(Invocation call)
    {
        using var file = source.Open(call);
        return output.Show(call, new ChannelsOutcome(file));
    }
}
