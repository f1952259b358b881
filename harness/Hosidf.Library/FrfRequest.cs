using Hosidf.Analysis.Identification;
using Hosidf.Measurements;

namespace Hosidf;

/// <summary>How a response is estimated from a recording. Messages name each property by its flag.</summary>
/// <param name="From">The channel that holds the input of the system.</param>
/// <param name="To">The channel that holds its output.</param>
public sealed record FrfRequest(string From, string To)
{
    /// <summary>The channel of the injected signal. Name it for any experiment in closed loop.</summary>
    public string? Excitation { get; init; }

    /// <summary>Whether the input was logged before the excitation was added to it, in the same unit.</summary>
    public bool AddsExcitation { get; init; }

    /// <summary>The samples in one period of the excitation, or null for noise or a chirp.</summary>
    public int? Period { get; init; }

    /// <summary>The periods of transient to leave out. The default is 1.</summary>
    public int Skip { get; init; } = 1;

    /// <summary>The share of the strongest line or level from which a frequency counts as excited.</summary>
    public double? Threshold { get; init; }

    /// <summary>The input's unit, in place of the file's.</summary>
    public string? FromUnit { get; init; }

    /// <summary>The output's unit, in place of the file's.</summary>
    public string? ToUnit { get; init; }

    internal EstimateResult Estimate(MeasurementFile file, Timing timing, CancellationToken cancellation)
    {
        if (AddsExcitation && Excitation is null)
        {
            throw new UsageException("--add-excitation needs --excitation.");
        }

        var recording = file.ReadRecording([.. new[] { From, To, Excitation }.OfType<string>()], timing);

        // The excitation's scale cancels, unless it is added to the input.
        ChannelData[] signals =
        [
            .. recording.Signals.Select((signal, i) => i == 1 ? InSi(signal, ToUnit, "--to-unit")
                : i == 0 || AddsExcitation ? InSi(signal, FromUnit, "--from-unit")
                : signal),
        ];
        EstimateRequest request =
            new() { Period = Period, Skip = Skip, Threshold = Threshold, AddsExcitation = AddsExcitation };
        return AddsExcitation && signals[0].Unit != signals[2].Unit
            ? throw new UsageException(
                "--add-excitation: the input and the excitation differ in unit. Give --from-unit for both.")
            : Estimating.Estimate(recording with { Signals = signals }, request, cancellation);
    }

    // A header may be garbled "um" as well as "counts", so an unknown unit is never taken as SI.
    private static ChannelData InSi(ChannelData signal, string? unit, string flag) =>
        unit is not null || signal.Unit is null || signal.HasKnownUnit
            ? signal.ToSi(unit)
            : throw new UsageException(
                $"{signal.UnitProblem} Give one such as {flag} um, or {flag} 1 to use the numbers as they are.");
}
