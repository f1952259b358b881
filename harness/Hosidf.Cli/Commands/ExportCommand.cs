using Hosidf.Analysis.Export;
using Hosidf.Cli.Options;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly LoopArgument loop = new();

    private readonly ChoiceOption<ExportTarget> target = new(
        "--to",
        "C99, Structured Text for a PLC, a MATLAB function for Simulink, or the coefficients. --out tells it too.",
        [ExportTarget.C, ExportTarget.St, ExportTarget.Matlab, ExportTarget.Json],
        choice => choice.ToString().ToLowerInvariant());

    private readonly Flag name = new(
        "--name", "NAME", "What the function is called after. The default is the name of --out, or of the loop file.");

    private readonly OutOption output = new("--out", "the controller", ".h", ".c", ".st", ".m", ".json");
    private readonly OutOption vectors = new("--vectors", "inputs with the forces that the code must give", ".csv");

    private readonly ChoiceOption<bool> isSingle = new(
        "--precision",
        "The numbers that the code computes with.",
        [false, true],
        single => single ? "single" : "double");

    public ExportCommand()
        : base("export", "Write the controller of a sampled loop as code.") =>
        Takes(loop, target, isSingle, name, output, vectors);

    public override ExitCode Run(Invocation call)
    {
        var (study, path) = (loop.Load(call, output), call.Value(output));
        vectors.Check(call, LoopFile.Inputs(study.Loaded));
        var to = TargetOf(call, path);
        var typed = call.Value(name)
            ?? (path is null ? null : ControllerExport.NameFrom(Path.GetFileNameWithoutExtension(path), to));
        var export = study.Export(to.ToString().ToLowerInvariant(), typed, isSingle.Choice(call));
        call.Terminal.Warn(export.Warnings);
        call.Terminal.Out.Write(output.Save(call, export) ? "" : export.Value);
        vectors.Save(call, export);
        export.Notes.ToList().ForEach(call.Terminal.Error.WriteLine);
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
