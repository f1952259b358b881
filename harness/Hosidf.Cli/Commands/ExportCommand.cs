using Hosidf.Analysis.Export;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly LoopArgument loop = new();

    private readonly ChoiceOption<ExportTarget> target = new(
        "--to",
        "A C99 header, a MATLAB function for Simulink, or the coefficients. --out tells it too.",
        [ExportTarget.C, ExportTarget.Matlab, ExportTarget.Json],
        choice => choice.ToString().ToLowerInvariant());

    private readonly Flag name = new(
        "--name", "NAME", "What the function is called after. The default is the name of --out, or of the loop file.");

    private readonly OutOption output = new("--out", "the controller", ".h", ".c", ".m", ".json");

    public ExportCommand()
        : base("export", "Write the controller of a sampled loop as code.") => Takes(loop, target, name, output);

    public override ExitCode Run(Invocation call)
    {
        var (study, path) = (loop.Load(call, output), call.Value(output));
        var typed = call.Value(name)
            ?? (path is null ? null : ControllerExport.NameFrom(Path.GetFileNameWithoutExtension(path)));
        var export = study.Export(TargetOf(call, path).ToString().ToLowerInvariant(), typed);
        call.Terminal.Warn(export.Warnings);
        call.Terminal.Out.Write(output.Save(call, export) ? "" : export.Value);
        return ExitCode.Done;
    }

    private ExportTarget TargetOf(Invocation call, string? path)
    {
        var (asked, extension) = (target.Choice(call), Path.GetExtension(path)?.ToLowerInvariant());
        var implied =
            Enum.GetValues<ExportTarget>().FirstOrDefault(to => ControllerExport.ExtensionOf(to) == extension);
        return path is null ? asked
            : !call.IsGiven(target) || asked == implied ? implied
            : throw new UsageException(
                $"With --to {call.Value(target)}, '{path}' must end in {ControllerExport.ExtensionOf(asked)}.");
    }
}
