using System.CommandLine;
using System.CommandLine.Help;
using Hosidf.Cli.Commands;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Entry;

/// <summary>The list of commands, and the one place where an exception becomes a message and an exit code.</summary>
internal static class Tool
{
    private const int BrokenPipe = 32;

    public static ExitCode Run(string[] args, Terminal terminal, CancellationToken cancellation) =>
        Run(args, terminal, null, cancellation);

    /// <param name="batch">What the earlier requests of a batch have read, or null outside one.</param>
    private static ExitCode Run(string[] args, Terminal terminal, ResponseCache? batch, CancellationToken cancellation)
    {
        try
        {
            return Dispatch(args, terminal, batch, cancellation);
        }
        catch (Exception error)
        {
            return Report(error is AggregateException many ? many.Flatten().InnerExceptions[0] : error, terminal);
        }
    }

    private static Command Root() => new("hosidf", "Frequency-domain analysis of reset control loops (HOSIDFs).")
    {
        new HelpOption(),
        new VersionOption(),
        new OpenCommand(),
        new ClosedCommand(),
        new SimulateCommand(),
        new ResetsCommand(),
        new StabilityCommand(),
        new RunCommand(),
        new CheckCommand(),
        new TuneCommand(),
        new ExportCommand(),
        new VerifyCommand(),
        new ReportCommand(),
        new GoldenCommand(),
        new NewCommand(),
        new InspectCommand(),
        new FrfCommand(),
        new FitCommand(),
        new ServeCommand(),
        new BatchCommand(Run),
    };

    private static ExitCode Dispatch(
        string[] args, Terminal terminal, ResponseCache? batch, CancellationToken cancellation)
    {
        // Without a replacer, a file whose name starts with @ is not taken for a list of arguments.
        var settings = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        var parsed = Root().Parse(args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args, settings);
        if (parsed.Action is { } builtIn && builtIn is not System.CommandLine.Invocation.ParseErrorAction)
        {
            return (ExitCode)parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
        }

        return Usage.Check(parsed).Run(new Invocation(parsed, terminal, cancellation) { Responses = batch });
    }

    internal static ExitCode Report(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case OperationCanceledException:
                terminal.Error.WriteLine("Interrupted.");
                return ExitCode.Interrupted;
            case IOException { HResult: BrokenPipe }:
                return ExitCode.PipeClosed;
            case BadInputException or IOException or UnauthorizedAccessException:
                terminal.Fail(error.Message);
                return ExitCode.BadInput;
            case OutOfMemoryException:
                terminal.Fail("There is not enough memory. Ask for fewer frequencies or harmonics.");
                return ExitCode.Failed;
            default:
                terminal.Fail(Environment.GetEnvironmentVariable("HOSIDF_DEBUG") is null
                    ? $"A fault in hosidf itself: {error.Message} Set HOSIDF_DEBUG=1 for the details to report."
                    : error.ToString());
                return ExitCode.Failed;
        }
    }
}
