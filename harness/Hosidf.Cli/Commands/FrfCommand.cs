using System.CommandLine;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Commands;

internal sealed class FrfCommand : ToolCommand
{
    private const int MostSamples = 100_000_000;

    private readonly MeasurementArgument source = new();
    private readonly Flag from = new("--from", "CHANNEL", "The input of the system.") { Required = true };
    private readonly Flag to = new("--to", "CHANNEL", "The output of the system.") { Required = true };
    private readonly Flag period = new("--period", "SAMPLES", "One period. It is found if it repeats three times.");
    private readonly Flag skip = new("--skip", "PERIODS", "The transient to leave out. The default is 1.");
    private readonly Flag fromUnit = new("--from-unit", "UNIT", "The input's unit, in place of the file's.");
    private readonly Flag toUnit = new("--to-unit", "UNIT", "The output's unit, in place of the file's.");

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
        : base("frf", "A response with its uncertainty, from noise, a chirp, a multisine, a hammer or a step.") =>
        Takes(
            [source, from, to, excitation, addExcitation, period, skip, threshold, .. output.All,
                .. source.OfTime, fromUnit, toUnit, .. source.OfText]);

    public override ExitCode Run(Invocation call)
    {
        call.Require(period, skip);
        FrfRequest request = new(call.Value(from)!, call.Value(to)!)
        {
            Excitation = call.Value(excitation),
            AddsExcitation = call.Value(addExcitation),
            Period = period.Count(call, MostSamples, "samples"),
            Skip = skip.Count(call, MostSamples, "periods", least: 0) ?? 1,
            Threshold = threshold.Positive(call) is not > 1 and var share
                ? share
                : throw new UsageException($"{threshold.Name}: a share is at most 1."),
            FromUnit = call.Value(fromUnit),
            ToUnit = call.Value(toUnit),
        };
        output.Out.Check(call, [call.Value(source)!]);
        return output.Show(call, source.Read(call).Estimate(request, call.Cancellation));
    }
}
