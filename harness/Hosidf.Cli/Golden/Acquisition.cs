using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Results;

namespace Hosidf.Cli.Golden;

/// <summary>Runs the lab's program for one entry of a plan. No shell reads its arguments.</summary>
/// <param name="Program">A path, or a name on the PATH.</param>
/// <param name="Arguments">They go ahead of the entry's.</param>
/// <param name="TimeoutSeconds">For each entry; null for a minute more than the entry lasts.</param>
internal sealed record Acquisition(string Program, IReadOnlyList<string> Arguments, double? TimeoutSeconds)
{
    private const int PollMilliseconds = 50;

    /// <summary>Returns once the program has ended well and has written <paramref name="path"/>.</summary>
    public void Run(PlanEntry entry, string path, Invocation call)
    {
        using var process = Start(entry, path);
        var relayed = Task.WhenAll(Relay(process.StandardOutput, call), Relay(process.StandardError, call));
        process.StandardInput.Close();
        var (limit, clock) = (TimeoutSeconds ?? entry.Seconds + 60, Stopwatch.StartNew());
        while (!process.WaitForExit(PollMilliseconds))
        {
            if (call.Cancellation.IsCancellationRequested || clock.Elapsed.TotalSeconds > limit)
            {
                process.Kill(entireProcessTree: true);
                process.WaitForExit(TimeSpan.FromSeconds(2));
                call.Cancellation.ThrowIfCancellationRequested();
                throw Failure(entry, $"was stopped at the time limit of {TextTable.Plain(limit)} s. Check the rig");
            }
        }

        // Not without a limit: a server that the program left running may hold its output open.
        relayed.Wait(TimeSpan.FromSeconds(1));
        call.Cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw Failure(entry, $"ended with code {TextTable.Plain(process.ExitCode)}");
        }

        if (!File.Exists(path))
        {
            throw Failure(entry, $"did not write {path}");
        }
    }

    // On a thread of its own, since the program stalls if nobody empties its pipe.
    private static Task Relay(StreamReader output, Invocation call) => Task.Factory.StartNew(
        () =>
        {
            while (output.ReadLine() is { } line)
            {
                lock (call)
                {
                    call.Terminal.Error.WriteLine($"  {TextTable.Printable(line)}");
                }
            }
        },
        TaskCreationOptions.LongRunning);

    private static string[] ArgumentsOf(PlanEntry entry, string path)
    {
        static string Exact(double value) => value.ToString("r", CultureInfo.InvariantCulture);
        var request = entry.Request;
        return
        [
            "--name", request.Name,
            "--loop", request.Loop.Source,
            "--input", ResultNames.Of(request.Input),
            "--hz", Exact(request.Frequency.Hertz),
            "--amplitude", Exact(request.Amplitude!.Value),
            "--seconds", Exact(entry.Seconds),
            "--rate", Exact(entry.RateHz),
            "--out", Path.GetFullPath(path),
        ];
    }

    private Process Start(PlanEntry entry, string path)
    {
        if (Path.GetExtension(Program.TrimEnd(' ', '.')).ToLowerInvariant() is ".bat" or ".cmd")
        {
            throw new UsageException(
                "--acquire: Windows runs a batch file in a shell. Give the program that it calls.");
        }

        try
        {
            return Process.Start(new ProcessStartInfo(Program, [.. Arguments, .. ArgumentsOf(entry, path)])
            {
                UseShellExecute = false,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new UsageException(
                $"--acquire: '{Program}' cannot be started: {new Win32Exception(error.NativeErrorCode).Message}. "
                + "Give the program alone, and each of its arguments with --arg.");
        }
    }

    private UsageException Failure(PlanEntry entry, string what) =>
        new($"{entry.Request.Name}: '{Program}' {what}. No trace is changed.");
}
