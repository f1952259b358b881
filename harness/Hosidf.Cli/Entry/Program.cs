using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Hosidf.Cli.Entry;

/// <summary>Connects <see cref="Tool"/> to the streams and the signals of the process.</summary>
internal static class Program
{
    private static readonly TimeSpan TimeToUnwind = TimeSpan.FromSeconds(3);

    /// <summary>An interrupted search still checks and writes the best design that it has.</summary>
    private static readonly TimeSpan TimeToFinishTuning = TimeSpan.FromMinutes(2);

    private static int Main(string[] args)
    {
        WarmUp.StartFor(args);
        using var encoding = ConsoleEncoding.Utf8OnWindows();
        using var interrupt = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            // The first signal lets the command remove a half-written file. A second one ends the process at once.
            signal.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
            Task.Delay(args is ["tune" or "batch", ..] ? TimeToFinishTuning : TimeToUnwind)
                .ContinueWith(_ => Environment.Exit((int)ExitCode.Interrupted));
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        var terminal = new Terminal(StandardOutput(), Console.Error, !Console.IsErrorRedirected)
        {
            In = args is ["batch", ..] ? new StreamReader(Console.OpenStandardInput()) : TextReader.Null,
        };
        return (int)Tool.Run(args, terminal, interrupt.Token);
    }

    /// <summary>The console's own stream ignores a closed pipe, so a long sweep into `head` would run on.</summary>
    private static Stream StandardOutput()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        // On a file, a FileStream keeps an offset of its own and would overwrite what others write there.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }
}
