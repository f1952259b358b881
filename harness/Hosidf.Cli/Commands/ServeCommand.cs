using System.CommandLine;
using System.Globalization;
using System.Net;
using Hosidf.App;
using Hosidf.Cli.Options;
using Hosidf.Formats.Loops;

namespace Hosidf.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    // A browser keeps the work for each port apart, so the default never changes.
    private const int DefaultPort = 8642;

    private readonly LoopArgument loop = new() { Arity = ArgumentArity.ZeroOrOne };

    private readonly Flag port = new(
        "--port", "N", "The port on 127.0.0.1. The default is 8642, and 0 takes any free one.");

    public ServeCommand()
        : base("serve", "The app: edit a loop and see its plots, in a browser on this machine.") => Takes(loop, port);

    public override ExitCode Run(Invocation call)
    {
        var number = call.Value(port) is { } text ? Port(text) : DefaultPort;
        using var server = AppServer.Start(call.Value(loop) is null ? null : loop.Load(call).Loaded, number);
        call.Terminal.Out.WriteLine(server.Address);
        call.Terminal.Error.WriteLine("Open this address in a browser. Ctrl+C stops the app.");
        call.Cancellation.WaitHandle.WaitOne();
        return ExitCode.Done;
    }

    private int Port(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number <= IPEndPoint.MaxPort
            ? number
            : throw new UsageException($"{port.Name}: {Spelling.Quote(text)} is not a whole number from 0 to 65535.");
}
