using System.CommandLine;

namespace Hosidf.Cli;

/// <summary>
/// A command of the tool. Every command is constructed at every start, so keep the types of the simulator, the
/// reports and the app out of its fields and its constructor: they would be loaded each time.
/// </summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description)
        : base(name, description)
    {
    }

    /// <summary>
    /// Does the work. A <see cref="BadInputException"/> becomes a message and exit code 2. Any other exception is
    /// reported as a fault of the tool.
    /// </summary>
    public abstract ExitCode Run(Invocation call);

    /// <summary>Adds arguments and options, in the order of the help.</summary>
    protected void Takes(params Symbol[] symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Option option)
            {
                Options.Add(option);
            }
            else
            {
                Arguments.Add((Argument)symbol);
            }
        }

        Arguments.OfType<IHasFlags>().SelectMany(argument => argument.Flags).ToList().ForEach(Options.Add);
    }
}

/// <summary>An argument with flags of its own, which a command takes with it, and only beside it.</summary>
internal interface IHasFlags
{
    Option[] Flags { get; }
}
