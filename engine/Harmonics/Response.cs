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

    /// <summary>The response stays bounded, but does not repeat.</summary>
    NoSteadyState,

    /// <summary>The resets accumulate, or pass 10,000 a period.</summary>
    Chattering,

    /// <summary>A measured block does not cover the frequencies that the answer needs.</summary>
    OutOfBand,

    /// <summary>There may be a steady state, but the solver did not find it.</summary>
    NotSolved,

    /// <summary>There is an answer, which repeats only after several periods of the input.</summary>
    Subharmonic,
}

/// <summary>The steady state at one frequency, or the reason why there is none.</summary>
public abstract class Response
{
    private readonly Failure? failure;
    private readonly ISteadyState? state;
    private readonly int count;

    private protected Response(Frequency frequency, Failure failure) =>
        (Frequency, this.failure) = (frequency, failure);

    private protected Response(Frequency frequency, ISteadyState state, int count) =>
        (Frequency, this.state, this.count) = (frequency, state, count);

    /// <summary>The frequency of the input.</summary>
    public Frequency Frequency { get; }

    /// <summary>The kind of answer, or why there is none.</summary>
    public ResponseStatus Status => failure?.Status ?? (Periods > 1 ? ResponseStatus.Subharmonic : ResponseStatus.Ok);

    /// <summary>Whether there is an answer, which may be a subharmonic. Without one, signals throw.</summary>
    public bool HasAnswer => failure is null;

    /// <summary>The periods of the input after which the response repeats: 1 unless it is a subharmonic.</summary>
    public int Periods => state?.Periods ?? 1;

    /// <summary>Why there is no answer, or null if there is one.</summary>
    public string? Reason => failure?.Reason;

    /// <summary>The orders of the harmonics: odd ones, or all if the two half periods differ.</summary>
    public IReadOnlyList<int> Orders =>
        field ??= [.. Enumerable.Range(0, count).Select(index => 1 + index * state!.Step)];

    /// <summary>ωt of each reset until the response repeats, rising, from 0 to below 2π × periods.</summary>
    public IReadOnlyList<double> ResetPhases => field ??= [.. state?.ResetPhases() ?? []];

    /// <summary>
    /// The samples at which a sampled loop resets, counted from 0 within the common period of the input and the clock.
    /// It is null in continuous time, and where there is no such period.
    /// </summary>
    public IReadOnlyList<int>? ResetSamples => field ??= state?.ResetSamples()?.AsReadOnly();

    /// <summary>What limits the answer. One cause has the same text at every frequency.</summary>
    public IReadOnlyList<string> Warnings => field ??= Warning.Messages(CodedWarnings);

    /// <summary>The same warnings, each with its code.</summary>
    public IReadOnlyList<Warning> CodedWarnings => field ??= [.. FindWarnings?.Invoke() ?? []];

    /// <summary>
    /// A bound on the relative error from what the method leaves out, or null where it leaves out nothing: harmonics
    /// above a measured band, the end of a delay's correction, or the rest of a sampled loop's long-run mean. The
    /// noise of a measurement comes on top.
    /// </summary>
    public double? TruncationError => EstimateTruncation?.Invoke();

    // Both can cost more than the harmonics, so they wait until they are read.
    internal Func<IEnumerable<Warning>>? FindWarnings { private get; init; }

    internal Func<double?>? EstimateTruncation { private get; init; }

    private protected ISteadyState? State => state;

    private protected T Require<T>(T? part)
        where T : class =>
        part ?? throw new InvalidOperationException($"There is no answer at {Frequency}. {Reason}");
}
