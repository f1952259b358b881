using System.CommandLine;
using Hosidf.Cli.Options;
using Hosidf.Engine;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Results;

namespace Hosidf.Cli.Golden;

/// <summary>The flags that say of one file what an entry of a plan says.</summary>
internal sealed class RequestFlags(MeasurementArgument file)
{
    private readonly Flag loop = new("--loop", "LOOP", "The loop that the rig ran: a file or a bundled name.");
    private readonly InputOption input = new();
    private readonly Flag hz = new("--hz", "HZ", "The frequency that the rig was set to.");
    private readonly Flag amplitude =
        new("--amplitude", "SIZE", "The amplitude that it was set to, as a check of units.");
    private readonly Flag resolution = new("--resolution", "STEP", "The sensor's step in the loop's unit, or 0.");
    private readonly Flag skip = new("--skip", "SECONDS", "The transient to drop. The default is the first half.");
    private readonly Flag name = new("--name", "NAME", "The trace's name. The default is LOOP-INPUT-HZ.");
    private readonly DriftOption drift = new("The default is 0.05.");

    private readonly Flag controllerRate = new(
        "--controller-rate", "HZ", "The controller's sample rate, if it is not the recording's.");

    private readonly Flag delay = new(
        "--delay", "SECONDS", "The delay that the loop leaves out, with the hold. The default is the hold alone.");

    private readonly (string Key, Flag Channel, Flag Unit)[] channels =
    [
        Channel(TraceRequest.ExcitationKey, "the sine"),
        Channel("e", "the error"),
        Channel("y", "the plant's output"),
        Channel("u", "the controller's output"),
    ];

    public Option[] All =>
    [
        loop, input, hz, .. channels.Select(flags => flags.Channel), resolution, delay, controllerRate,
        drift, amplitude, skip, name, .. channels.Select(flags => flags.Unit), .. file.OfTime, .. file.OfText,
    ];

    public TraceRequest Read(Invocation call)
    {
        var loaded = LoopFile.Load(loop.Needed(call));
        var frequency = UsageException.Guard(() => Frequency.FromHertz(NumberText.Positive(hz.Name, hz.Needed(call))));
        resolution.Needed(call);
        return new()
        {
            Name = Name(call, $"{loaded.Id}-{ResultNames.Of(input.Choice(call))}-{TextTable.Plain(frequency.Hertz)}"),
            Loop = loaded,
            Input = input.Choice(call),
            Frequency = frequency,
            Channels = Channels(call),
            Resolution = resolution.NotNegative(call)!.Value,
            Amplitude = amplitude.Positive(call),
            DelaySeconds = delay.NotNegative(call),
            ControllerRateHz = controllerRate.Positive(call),
            Drift = drift.Read(call) ?? RigSettings.UsualDrift,
            SkipSeconds = skip.NotNegative(call),
            Timing = file.Read(call).Timing,
            Reading = file.Read(call).Options,
        };
    }

    private static (string, Flag, Flag) Channel(string key, string meaning) => (
        key,
        new($"--{key}", "CHANNEL", $"The channel that holds {meaning}."),
        new($"--{key}-unit", "UNIT", $"The unit of {meaning}, or a factor to the loop's unit."));

    private string Name(Invocation call, string usual) =>
        (call.Value(name) ?? usual.ToLowerInvariant().Replace(' ', '-')) is var chosen
        && GoldenTrace.NameFault(chosen) is { } fault
            ? throw new UsageException($"{Spelling.Quote(chosen)} cannot name a trace. {fault} Give {name.Name}.")
            : chosen;

    private ChannelRequest[] Channels(Invocation call)
    {
        ChannelRequest[] chosen =
        [
            .. from flags in channels
               where flags.Key == TraceRequest.ExcitationKey || call.IsGiven(flags.Channel) || call.IsGiven(flags.Unit)
               select new ChannelRequest(flags.Key, flags.Channel.Needed(call), call.Value(flags.Unit)),
        ];
        return chosen.Length > 1
            ? chosen
            : throw new UsageException("Name a channel with --e, --y or --u. 'hosidf inspect FILE' lists them.");
    }
}
