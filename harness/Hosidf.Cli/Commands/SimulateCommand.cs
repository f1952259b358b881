using System.CommandLine;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private const int MostResets = 10_000;
    private const int MostSamples = 2_000_000;
    private const int HighestPadeOrder = 40;

    private readonly LoopArgument loop = new();
    private readonly InputOption input = new();
    private readonly SweepOptions sweep = new();
    private readonly DriveOptions drive = new();
    private readonly Option<bool> open = new("--open") { Description = "Open the loop, and apply the input at e." };
    private readonly Option<bool> step = new("--step") { Description = "Apply a step of 1. It needs --seconds." };

    private readonly Flag resetAt = new(
        "--reset-at",
        "DEGREES",
        "Reset at these phases of the input over a full period, such as 30,210, and not on the trigger.");

    private readonly Flag seconds = new(
        "--seconds", "T", "Give the response from rest over this time, in place of the steady state.");

    private readonly Flag samples = new(
        "--samples", "N", "The number of evenly spaced samples over --seconds. The default is 2001.");

    private readonly Flag pade = new(
        "--pade", "ORDER", "Put a Pade approximant of this order in place of each delay.");

    public SimulateCommand()
        : base("simulate", "The steady state from the time-domain simulator, or its response from rest.") =>
        Takes([loop, open, input, .. sweep.All, resetAt, seconds, step, samples, pade, drive.File,
            .. drive.OfFile, .. drive.OfSensor]);

    public override ExitCode Run(Invocation call)
    {
        CheckFlags(call);
        var study = loop.Load(call, sweep.Files);
        CheckTimeBase(call, study);
        var request = new SimulationRequest
        {
            Input = call.Value(open) ? null : input.Choice(call),
            ResetPhases = call.Value(resetAt) is { } phases ? Radians(phases.Split(',')) : null,
            PadeOrder = pade.Count(call, HighestPadeOrder, "Pade states") ?? 0,
        };
        return IsFromRest(call)
            ? FromRest(call, study, new() { Input = request.Input, PadeOrder = request.PadeOrder })
            : sweep.Run(call, study, request);
    }

    private static void Refuse(Invocation call, Option[] flags, string reason)
    {
        if (Array.Find(flags, call.IsGiven) is { } flag)
        {
            throw new UsageException($"{flag.Name} {reason}");
        }
    }

    private bool IsFromRest(Invocation call) => call.IsGiven(seconds) || call.IsGiven(drive.File);

    private void CheckFlags(Invocation call)
    {
        call.Exclude(open, input);
        call.Exclude(step, sweep.Hz);
        call.Exclude(seconds, resetAt, sweep.Harmonics);
        call.Exclude(drive.File, seconds, step, samples, resetAt, sweep.Hz, sweep.Harmonics);
        if (!call.IsGiven(seconds) && (call.Value(step) || call.IsGiven(samples)))
        {
            throw new UsageException("--step and --samples need the length of the response, as in --seconds 0.05.");
        }

        Refuse(call, call.IsGiven(drive.File) ? [] : drive.OfFile, "says how to read the file of --drive.");
        Refuse(call, IsFromRest(call) ? [] : drive.OfSensor, "needs --drive or --seconds.");
    }

    private void CheckTimeBase(Invocation call, Study study)
    {
        if (study.Loop.Sampling is null)
        {
            Refuse(call, [drive.File, .. drive.OfSensor], "needs a sampled loop. Add [sampling] with its rate_hz.");
        }
        else
        {
            Refuse(call, [resetAt, samples, pade], "is for continuous time, and this loop has [sampling].");
        }
    }

    private double[] Radians(string[] degrees) => degrees.Length <= MostResets
        ? Array.ConvertAll(degrees, text => double.DegreesToRadians(NumberText.Finite(resetAt.Name, text)))
        : throw new UsageException($"{resetAt.Name}: the list is past the limit of 10,000 resets a period.");

    private ExitCode FromRest(Invocation call, Study study, TransientRequest request)
    {
        call.Exclude(sweep.Output.Out, sweep.Trace);
        Array.ForEach(sweep.Files, file => file.Check(call, call.Value(drive.File) is { } path ? [path] : []));
        request = drive.Read(call, study, request) with
        {
            Seconds = seconds.Positive(call) ?? 0,
            Samples = samples.Count(call, MostSamples, "samples") ?? request.Samples,
            Sine = call.Value(step) || call.IsGiven(drive.File) ? null
                : sweep.Hz.Frequencies(call, study.Loaded.Band, 2) is [var frequency] ? frequency
                : throw new UsageException("--seconds needs one frequency, as in --hz 100, or --step."),
        };
        var result = study.Transient(request, call.Cancellation);
        return sweep.Output.Show(call, result, isSaved: sweep.Trace.Save(call, result));
    }
}
