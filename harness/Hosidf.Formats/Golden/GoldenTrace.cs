using Hosidf.Engine;
using Hosidf.Formats.Results;

namespace Hosidf.Formats.Golden;

/// <summary>Where a recording came from. There is no default: whoever records it says which.</summary>
public enum Provenance
{
    Simulated = 1,
    Measured = 2,
}

/// <summary>The steady state of a rig under one sine, with where it came from.</summary>
/// <param name="Name">The file's name without <c>.toml</c>.</param>
/// <param name="Origin">Show its provenance wherever the trace shows.</param>
/// <param name="Rig">How the loop was run.</param>
/// <param name="Loop">The loop that the rig ran.</param>
/// <param name="Excitation">The sine, as fitted.</param>
/// <param name="Signals">
/// Some of e, y and u, in that order, divided by the amplitude. Each has the orders 1, 2, 3 and so on with their
/// standard errors, and its mean period.
/// </param>
public sealed record GoldenTrace(
    string Name,
    TraceOrigin Origin,
    RigSettings Rig,
    TraceLoop Loop,
    TraceExcitation Excitation,
    IReadOnlyDictionary<string, ResultSignal> Signals)
{
    /// <summary>The signals that a trace may have.</summary>
    public static IReadOnlyList<string> SignalKeys { get; } = ["e", "y", "u"];

    /// <summary>A stretch of the controller's own samples, or null if the recording had none.</summary>
    public ControllerSamples? Samples { get; init; }

    public bool IsMeasured => Origin.Provenance == Provenance.Measured;

    /// <summary>The name with the provenance, as in "pid-r-100 (simulated)".</summary>
    public string Label => $"{Name} ({NameOf(Origin.Provenance)})";

    /// <summary>The word for a provenance in files, flags and reports.</summary>
    public static string NameOf(Provenance provenance) => provenance switch
    {
        Provenance.Simulated => "simulated",
        Provenance.Measured => "measured",
        _ => throw new ArgumentOutOfRangeException(nameof(provenance)),
    };

    /// <summary>Why a text cannot name a trace and its file on every system, or null if it can.</summary>
    public static string? NameFault(string name) =>
        name is [not ('.' or '-'), ..] and { Length: <= 80 }
        && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || "-_.".Contains(letter))
            ? null
            : "A trace's name has up to 80 of a-z, 0-9, '-', '_' and '.', and does not start with '-' or '.'.";
}

/// <param name="Provenance">Measured or simulated.</param>
/// <param name="Date">The day of the recording.</param>
/// <param name="SourceFile">The recording's file name, without its folder.</param>
/// <param name="SourceHash">SHA-256 of the recording's bytes.</param>
public sealed record TraceOrigin(Provenance Provenance, DateOnly Date, string SourceFile, string SourceHash);

/// <param name="Name">The user's text: escape it.</param>
/// <param name="RateHz">The sample rate of the recording.</param>
/// <param name="Resolution">The sensor's step, in the unit of y.</param>
/// <param name="DelaySeconds">The delay ahead of the plant that the loop file leaves out, the hold's included.</param>
public sealed record RigSettings(string Name, double RateHz, double Resolution, double DelaySeconds)
{
    /// <summary>The sample rate of the controller. Unless it is set, that of the recording.</summary>
    public double ControllerRateHz { get; init; } = RateHz;

    /// <summary>How far the plant may be from the loop file's, as a share of its response.</summary>
    public double Drift { get; init; } = UsualDrift;

    /// <summary>Whether the log has the controller's rate, but for the rounding of its time stamps.</summary>
    public bool LogsEverySample => Math.Abs(RateHz / ControllerRateHz - 1) < 1e-4;

    /// <summary>About what temperature, load and an amplifier's tolerance do to a stage.</summary>
    public static double UsualDrift => 0.05;

    /// <summary>Why a number cannot be a drift, or null if it can.</summary>
    public static string? DriftFault(double drift) =>
        drift is >= 0 and < 1 ? null : "The drift is a share from 0 to below 1: write 0.05 for 5%.";
}

/// <param name="Reference">The name of a bundled loop, or a path from the folder of the trace.</param>
/// <param name="IsFile">Whether it is a path.</param>
/// <param name="Hash">The <see cref="LoopHash"/> at the time of the recording.</param>
public sealed record TraceLoop(string Reference, bool IsFile, string Hash);

/// <param name="Input">Where the sine enters.</param>
/// <param name="Frequency">By the recording's clock.</param>
/// <param name="Amplitude">In the loop's unit for that input.</param>
/// <param name="Periods">The number of periods that were averaged.</param>
public sealed record TraceExcitation(LoopInput Input, Frequency Frequency, double Amplitude, int Periods)
{
    /// <summary>w t at the first sample of those periods, in radians. A trace of version 1 does not have it.</summary>
    public double? Phase { get; init; }
}

/// <summary>The controller's input and output at the same consecutive samples, divided by the amplitude.</summary>
public sealed record ControllerSamples(IReadOnlyList<double> E, IReadOnlyList<double> U);
