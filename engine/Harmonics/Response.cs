namespace Hosidf.Engine;

/// <summary>Whether a frequency has an answer, and if not, why.</summary>
public enum ResponseStatus
{
    /// <summary>There is an answer.</summary>
    Ok,

    /// <summary>The method does not apply to this loop or frequency.</summary>
    NotApplicable,

    /// <summary>The response grows without bound.</summary>
    Unstable,

    /// <summary>The response does not settle to the period of the input.</summary>
    NoSteadyState,

    /// <summary>The resets accumulate, or pass 10,000 a period.</summary>
    Chattering,

    /// <summary>A measured block does not cover the frequencies that the answer needs.</summary>
    OutOfBand,

    /// <summary>There may be a steady state, but the solver did not find it.</summary>
    NotSolved,
}

/// <summary>The steady state at one frequency, or the reason why there is none.</summary>
public abstract class Response
{
    private readonly Failure? failure;
    private readonly Orbit? orbit;
    private readonly int count;

    private protected Response(Frequency frequency, Failure failure) =>
        (Frequency, this.failure) = (frequency, failure);

    private protected Response(Frequency frequency, Orbit orbit, int count) =>
        (Frequency, this.orbit, this.count) = (frequency, orbit, count);

    /// <summary>The frequency of the input.</summary>
    public Frequency Frequency { get; }

    /// <summary>Whether there is an answer. Without one, reading a signal throws.</summary>
    public ResponseStatus Status => failure?.Status ?? ResponseStatus.Ok;

    /// <summary>Why there is no answer, or null if there is one.</summary>
    public string? Reason => failure?.Reason;

    /// <summary>The orders of the harmonics: odd ones, or all if the two half periods differ.</summary>
    public IReadOnlyList<int> Orders =>
        field ??= [.. Enumerable.Range(0, count).Select(index => 1 + index * orbit!.Step)];

    /// <summary>ωt of each reset in a whole period, rising, from 0 to below 2π.</summary>
    public IReadOnlyList<double> ResetPhases => field ??= [.. orbit?.Phases() ?? []];

    /// <summary>What limits the answer. One cause has the same text at every frequency.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings?.Invoke() ?? []];

    /// <summary>
    /// An estimate of the relative error from cutting off the kernel's Fourier series, or null where none is cut off.
    /// </summary>
    public double? TruncationError => EstimateTruncation?.Invoke();

    // Both can cost more than the harmonics, so they wait until they are read.
    internal Func<IEnumerable<string>>? FindWarnings { private get; init; }

    internal Func<double?>? EstimateTruncation { private get; init; }

    private protected Signal Require(Signal? signal) =>
        signal ?? throw new InvalidOperationException($"There is no answer at {Frequency}. {Reason}");
}
