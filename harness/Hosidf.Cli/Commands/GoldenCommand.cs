using System.CommandLine;
using Hosidf.Cli.Golden;

namespace Hosidf.Cli.Commands;

internal sealed class GoldenCommand : Command
{
    public GoldenCommand()
        : base("golden", "Golden traces: record them from a rig, check the engine against them, list them.")
    {
        Add(new RecordCommand());
        Add(new MoveCommand());
        Add(new GoldenCheckCommand());
        Add(new ListCommand());
    }
}
