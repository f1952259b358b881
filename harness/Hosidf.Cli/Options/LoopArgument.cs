using System.CommandLine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary><c>LOOP</c>: a path, or the name of a bundled loop.</summary>
internal sealed class LoopArgument : Argument<string>
{
    public LoopArgument()
        : base("LOOP") => Description = "A loop file, or the name of a bundled loop such as cglp-pid.";

    /// <param name="outputs">The files that the command writes, which may not be the loop's own.</param>
    public Study Load(Invocation call, params OutOption[] outputs)
    {
        var study = Study.Load(call.Value(this)!);
        call.Terminal.Warn(study.Warnings);
        Array.ForEach(outputs, output => output.Check(call, LoopFile.Inputs(study.Loaded)));
        return study;
    }
}
