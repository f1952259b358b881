namespace Hosidf.Engine;

/// <summary>Why a frequency has no answer.</summary>
internal sealed record Failure(ResponseStatus Status, string Reason)
{
    public static Warning FitAlone { get; } = Warning.Of(
        "answer-from-fit",
        "The data give no steady state near that of their fit, so this is the fit's. Its error may be larger.");

    public static Failure Overflow { get; } = new(
        ResponseStatus.NotSolved, "The numbers overflow: the frequency is too far from the loop's dynamics.");

    public static Failure NoEigenvalues { get; } = new(
        ResponseStatus.NotSolved, "The eigenvalues of a matrix of this loop could not be found.");

    public static Failure Outgrown { get; } = new(
        ResponseStatus.NotSolved, "The reset element grows too much between two resets for an accurate answer.");

    public static Failure SilentTrigger { get; } = new(
        ResponseStatus.NotApplicable, "The trigger Cs z is zero at this frequency, so the resets have no instants.");

    public static Warning UnstableBlock { get; } = Warning.Of(
        "unstable-block", "A block is unstable: these are its describing functions, but the open loop would diverge.");

    public static Failure OutOfBand((double From, double To) band) => new(
        ResponseStatus.OutOfBand, $"The frequency is outside the measured band, {BandText(band)}.");

    /// <summary>The warning that goes with a list of harmonics that the measured band cuts short.</summary>
    public static Warning CutOffWarning((double From, double To) band) =>
        Warning.Of("harmonics-above-band", $"Harmonics above the measured band, {BandText(band)}, are left out.");

    private static string BandText((double From, double To) band) =>
        $"{Frequency.FromRadiansPerSecond(band.From)} to {Frequency.FromRadiansPerSecond(band.To)}";
}
