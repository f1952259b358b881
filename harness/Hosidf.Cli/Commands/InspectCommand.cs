using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class InspectCommand : ToolCommand
{
    private readonly MeasurementArgument source = new();
    private readonly ResultOutput output = new("the channels");

    public InspectCommand()
        : base("inspect", "The channels of a measurement file.") => Takes([source, .. output.All, .. source.OfText]);

    public override ExitCode Run(Invocation call) => output.Show(call, source.Read(call).Inspect());
}
