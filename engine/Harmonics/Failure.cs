namespace Hosidf.Engine;

/// <summary>Why a frequency has no answer.</summary>
internal sealed record Failure(ResponseStatus Status, string Reason)
{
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

    public static Failure OutOfBand(LoopPaths paths) => new(
        ResponseStatus.OutOfBand, $"The frequency is outside the measured band, {BandText(paths)}.");

    /// <summary>The warning that goes with a list of harmonics that the measured band cuts short.</summary>
    public static Warning CutOffWarning(LoopPaths paths) =>
        Warning.Of("harmonics-above-band", $"Harmonics above the measured band, {BandText(paths)}, are left out.");

    private static string BandText(LoopPaths paths) =>
        $"{Frequency.FromRadiansPerSecond(paths.Band.From)} to {Frequency.FromRadiansPerSecond(paths.Band.To)}";
}
