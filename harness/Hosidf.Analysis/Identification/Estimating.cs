using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Measurements;
using Hosidf.Measurements.Files;

namespace Hosidf.Analysis.Identification;

/// <summary>How a response is to be estimated from a recording.</summary>
public sealed record EstimateRequest
{
    /// <summary>The samples in one period of the excitation, or null for noise or a chirp.</summary>
    public int? Period { get; init; }

    /// <summary>The periods of transient to leave out.</summary>
    public int Skip { get; init; } = 1;

    /// <summary>The share of the strongest line or level from which a frequency counts as excited.</summary>
    public double? Threshold { get; init; }

    /// <summary>Whether the input was logged before the excitation was added to it.</summary>
    public bool AddsExcitation { get; init; }
}

/// <summary>An estimate with what it is of.</summary>
/// <param name="Title">The output over the input, with their units.</param>
/// <param name="Warnings">Those of the file and of the estimate. Each names the file.</param>
public sealed record EstimateResult(
    string Title, double RateHz, double Seconds, ResponseEstimate Estimate, IReadOnlyList<Warning> Warnings);

/// <summary>From a recording to a response.</summary>
public static class Estimating
{
    /// <param name="recording">Its signals are the input, the output and, if there is a third, the excitation.</param>
    /// <exception cref="InputException">The recording gives no response in the way that is asked.</exception>
    public static EstimateResult Estimate(Recording recording, EstimateRequest request, CancellationToken cancellation)
    {
        var (input, output) = (recording.Signals[0], recording.Signals[1]);
        var excitation = recording.Signals.ElementAtOrDefault(2)?.Values;
        ResponseEstimate estimate;
        try
        {
            var experiment = new Experiment
            {
                Rate = Frequency.FromHertz(recording.RateHz),
                Input = request.AddsExcitation ? [.. input.Values.Zip(excitation!, (u, w) => u + w)] : input.Values,
                Output = output.Values,
                Excitation = excitation,
            };
            estimate = request.Period is { } period
                ? ResponseEstimator.FromPeriods(experiment, period, request.Skip, request.Threshold)
                : ResponseEstimator.FromRecord(experiment, request.Threshold, cancellation);
        }
        catch (ArgumentException error) when (error.GetType() == typeof(ArgumentException))
        {
            var hint = request.Period is null ? " For a periodic excitation, give --period." : "";
            throw new InputException(recording.File, WithFlags(error.Message) + hint);
        }

        var units = input.Unit is null && output.Unit is null
            ? ""
            : $" in {output.Unit ?? "1"} per {input.Unit ?? "1"}";
        return new(
            $"{output.Name} / {input.Name}{units}",
            recording.RateHz,
            input.Values.Length / recording.RateHz,
            estimate,
            [
                .. recording.Warnings.Select(LoopFile.OfMeasurementFile),
                .. estimate.CodedWarnings.Select(one =>
                    Warning.Of(one.Code, $"{recording.File}: {WithFlags(one.Message)}")),
            ]);
    }

    /// <summary>The engine knows no flags, so its advice gets them here.</summary>
    private static string WithFlags(string message) => message
        .Replace("ame the excitation", "ame the injected signal with --excitation")
        .Replace(
            "the period, or skip more of the transient", "--period, or leave out more of the transient with --skip")
        .Replace("give its period", "give --period")
        .Replace("not the plant.", "not the plant. Log their sum, or give --add-excitation.");
}
