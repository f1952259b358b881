using System.CommandLine;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Options;

/// <summary><c>LOOP</c>: a path, or the name of a bundled loop.</summary>
internal sealed class LoopArgument : Argument<string>
{
    public LoopArgument()
        : base("LOOP") => Description = "A loop file, or the name of a bundled loop such as cglp-pid.";

    public LoadedLoop Load(Invocation call)
    {
        var loop = LoopFile.Load(call.Value(this)!);
        foreach (var warning in loop.Warnings)
        {
            call.Terminal.Warn(warning);
        }

        return loop;
    }
}
