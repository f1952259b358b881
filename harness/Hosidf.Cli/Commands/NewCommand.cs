using System.CommandLine;

namespace Hosidf.Cli.Commands;

internal sealed class NewCommand : ToolCommand
{
    private readonly Argument<string?> template = new("TEMPLATE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "basic (the default), matrices, measured, tune, or the name of a bundled loop.",
    };

    public NewCommand()
        : base("new", "Print a commented loop file to start from.") => Takes(template);

    public override ExitCode Run(Invocation call)
    {
        call.Terminal.Out.Write(Study.Template(call.Value(template) ?? Study.Templates[0]));
        return ExitCode.Done;
    }
}
