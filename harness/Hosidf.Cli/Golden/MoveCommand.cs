using System.CommandLine;
using System.Globalization;
using System.Security.Cryptography;
using Hosidf.Cli.Options;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Measurements;
using Hosidf.Measurements.Files;
using Hosidf.Verification;

namespace Hosidf.Cli.Golden;

internal sealed class MoveCommand : ToolCommand
{
    private readonly MeasurementArgument file = new();
    private readonly StatementFlags statement = new();
    private readonly DriftOption drift = new("The default is 5%.");
    private readonly Flag traces = new("--traces", "DIR", "The folder of traces to store it in.");
    private readonly Flag loop = new("--loop", "LOOP", "The loop file that the rig ran.");
    private readonly Flag scenario = new("--scenario", "NAME", "The scenario of that file that the rig ran.");
    private readonly Flag name = new("--name", "NAME", "The trace's name. The default is LOOP-SCENARIO.");
    private readonly Option<bool> accept = new("--accept") { Description = "Replace a trace of that name." };

    private readonly Flag start = new(
        "--start", "SECONDS", "From the first sample to the start of the feedforward or the move. The default is 0.");

    private readonly (Flag Channel, Flag Unit)[] signals =
    [
        Signal("e", "the error that the controller saw"),
        Signal("u", "the feedback alone or, with --feedforward, the whole force after its limit"),
        Signal("feedforward", "the feedforward"),
    ];

    public MoveCommand()
        : base("move", "Make a trace of a recorded move, and hold it to its loop file.") =>
        Takes(
        [
            file, loop, scenario, start, .. signals.SelectMany(signal => new[] { signal.Channel, signal.Unit }), traces,
            name, accept, drift, .. statement.All, .. file.OfTime, .. file.OfText,
        ]);

    public override ExitCode Run(Invocation call)
    {
        var (folder, trace) = (traces.Needed(call), Read(call));
        var older = Array.Find(MoveTrace.In(folder), other => other.Name == trace.Name);
        if (older?.Origin.Provenance == Provenance.Measured && trace.Origin.Provenance != Provenance.Measured)
        {
            throw new InputException(trace.PathIn(folder), "It is measured, and a simulated trace never replaces it.");
        }

        // Rounded as in its file, so that a check says the same before and after it is stored.
        var text = trace.ToToml();
        var check = MoveChecks.Check(folder, MoveTrace.Parse(text, trace.PathIn(folder)), call.Cancellation);
        call.Terminal.Out.Write(GateText.Of(new GateResult([check])));
        if (older is null || call.Value(accept))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(trace.PathIn(folder))!);
            AtomicFile.WriteText(trace.PathIn(folder), text);
        }

        call.Terminal.Out.WriteLine(older is null || call.Value(accept)
            ? $"Stored {TextTable.Printable(trace.PathIn(folder))}."
            : $"Nothing is stored. {accept.Name} replaces {TextTable.Printable(trace.PathIn(folder))}.");
        return ExitCode.Done;
    }

    private static (Flag, Flag) Signal(string key, string what) => (
        new($"--{key}", "CHANNEL", $"The channel of {what}."),
        new($"--{key}-unit", "UNIT", "Its unit in place of the file's, or the factor to the loop's unit."));

    private MoveTrace Read(Invocation call)
    {
        var (stated, loaded, path) = (statement.Read(call), LoopFile.Load(loop.Needed(call)), call.Value(file)!);
        var called = call.Value(name) ?? $"{loaded.Id}-{scenario.Needed(call)}".ToLowerInvariant();
        if (GoldenTrace.NameFault(called) is { } fault)
        {
            throw new UsageException($"{name.Name}: {fault}");
        }

        var given = Array.FindAll(signals, signal => signal == signals[0] || call.IsGiven(signal.Channel));
        using var bytes = InputFile.Open(path, SizeLimit.MeasurementFile);
        var hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        using var opened = file.Read(call).Open();
        if (stated.Provenance == Provenance.Measured && MoveChecks.IsMarked(opened, bytes))
        {
            throw new InputException(path, "The file is marked as simulated, so it cannot be recorded as measured.");
        }

        var recording =
            opened.ReadRecording([.. given.Select(signal => signal.Channel.Needed(call))], file.Read(call).Timing);
        call.Terminal.Warn([.. loaded.CodedWarnings, .. recording.Warnings.Select(LoopFile.OfMeasurementFile)]);
        var (kept, first) = MoveChecks.Excerpt(recording, loaded, scenario.Needed(call), start.NotNegative(call) ?? 0);
        double[]? Values(int signal) => Array.IndexOf(given, signals[signal]) is >= 0 and var place
            ? InLoopUnits(call, recording.Signals[place], signals[signal].Unit)[kept]
            : null;
        var date = stated.Date ?? DateOnly.FromDateTime(File.GetLastWriteTime(path));
        var refer = TraceSet.LoadOrEmpty(traces.Needed(call)).Refer(loaded);
        TraceOrigin origin = new(stated.Provenance, date, Path.GetFileName(path), hash);
        return new(called, origin, stated.Rig, refer, scenario.Needed(call), Values(0)!)
        {
            Start = first,
            Drift = drift.Read(call) ?? RigSettings.UsualDrift,
            U = Values(1),
            Feedforward = Values(2),
        };
    }

    /// <summary>A header may be a garbled "um" as well as "counts", so an unknown unit is never taken as SI.</summary>
    private static double[] InLoopUnits(Invocation call, ChannelData signal, Flag unit) =>
        double.TryParse(call.Value(unit), NumberStyles.Float, CultureInfo.InvariantCulture, out var factor)
        && double.IsNormal(factor)
            ? Array.ConvertAll(signal.Values, value => value * factor)
        : call.Value(unit) is null && signal.UnitProblem is { } problem
            ? throw new UsageException($"'{signal.Name}': {problem} Give a unit or a factor with {unit.Name}.")
        : signal.ToSi(call.Value(unit)).Values;
}
