using System.CommandLine;
using Hosidf.Analysis.Identification;
using Hosidf.Cli.Options;
using Hosidf.Library.Results;
using Hosidf.Measurements;

namespace Hosidf.Cli.Commands;

internal sealed class FrfCommand : ToolCommand
{
    private const int MostSamples = 100_000_000;

    private readonly MeasurementArgument source = new();
    private readonly Flag from = new("--from", "CHANNEL", "The input of the system.") { Required = true };
    private readonly Flag to = new("--to", "CHANNEL", "The output of the system.") { Required = true };
    private readonly Flag period = new("--period", "SAMPLES", "One period. Leave it out for noise or a chirp.");
    private readonly Flag skip = new("--skip", "PERIODS", "The transient to leave out. The default is 1.");
    private readonly Flag fromUnit = new("--from-unit", "UNIT", "The input's unit, in place of the file's.");
    private readonly Flag toUnit = new("--to-unit", "UNIT", "The output's unit, in place of the file's.");
    private readonly TimingOptions timing = new();

    private readonly Flag excitation = new(
        "--excitation", "CHANNEL", "The injected signal. Name it for any experiment in closed loop.");

    private readonly Option<bool> addExcitation = new("--add-excitation")
    {
        Description = "The input was logged before the excitation was added to it, in the same unit.",
    };

    private readonly Flag threshold = new(
        "--threshold", "SHARE", "Keep the frequencies at which the excitation is above this share of its strongest.");

    private readonly ResultOutput output = new("the response, or a plot of it", ".csv", ".json", ".mat", ".svg");

    public FrfCommand()
        : base("frf", "A measured response, with its uncertainty, from a multisine, noise or a chirp.") => Takes(
            [source, from, to, excitation, addExcitation, period, skip, threshold, .. output.All,
                .. timing.Flags, fromUnit, toUnit, .. source.Flags]);

    public override ExitCode Run(Invocation call)
    {
        var (request, clock) = (Request(call), timing.Read(call));
        output.Out.Check(call, [call.Value(source)!]);
        using var file = source.Open(call);
        var recording =
            file.ReadRecording([.. new[] { from, to, excitation }.Select(call.Value).OfType<string>()], clock);

        // The excitation's scale cancels, unless it is added to the input.
        Flag?[] units = [fromUnit, toUnit, request.AddsExcitation ? fromUnit : null];
        recording = recording with
        {
            Signals =
                [.. recording.Signals.Zip(units, (signal, unit) => unit is null ? signal : InSi(call, signal, unit))],
        };
        if (request.AddsExcitation && recording.Signals[0].Unit != recording.Signals[2].Unit)
        {
            throw new UsageException(
                $"{addExcitation.Name}: the input and the excitation differ in unit. Give {fromUnit.Name} for both.");
        }

        var result = Estimating.Estimate(recording, request, call.Cancellation);
        return output.Show(call, new EstimateOutcome(result, call.Value(source)!));
    }

    private EstimateRequest Request(Invocation call)
    {
        foreach (var (option, needed) in new (Option, Flag)[] { (skip, period), (addExcitation, excitation) })
        {
            if (call.IsGiven(option) && !call.IsGiven(needed))
            {
                throw new UsageException($"{option.Name} needs {needed.Name}.");
            }
        }

        return new()
        {
            Period =
                call.Value(period) is { } text ? NumberText.Count(period.Name, text, MostSamples, "samples") : null,
            Skip = NumberText.Finite(skip.Name, call.Value(skip) ?? "1") is >= 0 and <= MostSamples and var periods
                && double.IsInteger(periods)
                    ? (int)periods
                    : throw new UsageException($"{skip.Name}: the number of periods is a whole number from 0."),
            Threshold = threshold.Positive(call) is not > 1 and var share
                ? share
                : throw new UsageException($"{threshold.Name}: a share is at most 1."),
            AddsExcitation = call.Value(addExcitation),
        };
    }

    // A header may be garbled "um" as well as "counts", so an unknown unit is never taken as SI.
    private static ChannelData InSi(Invocation call, ChannelData signal, Flag unit) =>
        call.IsGiven(unit) || signal.Unit is null || signal.HasKnownUnit
            ? signal.ToSi(call.Value(unit))
            : throw new UsageException(
                $"{signal.UnitProblem} "
                + $"Give one such as {unit.Name} um, or {unit.Name} 1 to use the numbers as they are.");
}
