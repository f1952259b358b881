using Hosidf.Engine;
using Hosidf.Formats.Results;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>The simulator's answers in the records that the engine's answers take.</summary>
internal static class SimulatedResult
{
    /// <summary>The error of a Padé approximant at the highest harmonic that earns a warning, in degrees.</summary>
    private const double NoticeablePhase = 1;

    /// <summary>An order this near to the Nyquist frequency, relative to it, lies on it.</summary>
    private const double OnNyquist = 1e-9;

    private static readonly Warning PadeError = Warning.Of(
        "pade-error", "At the highest harmonics the Pade approximant misses the delay by more than 1 degree.");

    private static readonly Warning LongRun = Warning.Of(
        "not-periodic", "The samples do not repeat within a short time, so the figures are those of a long run.");

    public static string Status(Outcome outcome) => outcome switch
    {
        Outcome.Completed => ResultNames.Ok,
        Outcome.Diverged => ResultNames.Of(ResponseStatus.Unstable),
        Outcome.Chattering => ResultNames.Of(ResponseStatus.Chattering),
        Outcome.IllPosed => ResultNames.Of(ResponseStatus.NotApplicable),
        Outcome.Subharmonic => ResultNames.Subharmonic,
        _ => ResultNames.Of(ResponseStatus.NoSteadyState),
    };

    public static string? Sentence(string clause) =>
        clause.Length == 0 ? null : $"{char.ToUpperInvariant(clause[0])}{clause[1..]}.";

    public static PadeNote? Pade(DelayApproximation delay, Frequency frequency) => delay.Order == 0
        ? null
        : new(delay.Order, frequency, double.RadiansToDegrees(delay.PhaseError(frequency.Hertz)));

    /// <summary>The highest order that is wanted and, under a clock, lies below the Nyquist frequency.</summary>
    public static int LastOrder(int harmonics, Frequency frequency, StageSettings? stage) => stage is null
        ? 2 * harmonics - 1
        : (int)Math.Min(2 * harmonics - 1, stage.RateHz / 2 / frequency.Hertz * (1 - OnNyquist));

    /// <param name="signals">Picks the signals to report.</param>
    public static ResultPoint Point(
        Frequency frequency,
        SteadyStateResult result,
        int lastOrder,
        Sampling? sampling,
        Func<SteadyState, (string Key, PeriodicSignal Signal)[]> signals)
    {
        var point = new ResultPoint(frequency, Status(result.Outcome)) { Reason = Sentence(result.Reason) };
        if (!result.HasState)
        {
            return point;
        }

        var state = result.State;
        int[] orders = [.. Enumerable.Range(1, lastOrder).Where(order => order % 2 == 1 || !state.IsHalfWaveSymmetric)];
        var missedDegrees = double.RadiansToDegrees(result.Delay.PhaseError(lastOrder * frequency.Hertz));
        return point with
        {
            Periods = state.Periods > 1 ? state.Periods : null,
            Orders = orders,
            ResetPhases = state.ResetPhases,
            ResetSamples = state.Samples > 0 ? state.ResetSamples : null,
            Sampling = sampling,
            Signals = [.. signals(state).Select(named => Signal(named.Key, named.Signal, frequency, orders))],
            Warnings = missedDegrees > NoticeablePhase ? [PadeError]
                : sampling is not null && state.Samples == 0 && state.ResetPhases.Length > 0 ? [LongRun]
                : [],
            ErrorEstimate = state.ErrorEstimate,
            Pade = Pade(result.Delay, frequency),
        };
    }

    private static ResultSignal Signal(string key, PeriodicSignal signal, Frequency frequency, int[] orders) =>
        new(Array.ConvertAll(orders, signal.Harmonic), signal.Peak, signal.Rms, signal.Mean)
        {
            Key = key,
            At = phase => signal.At(phase / frequency.RadiansPerSecond),
        };
}
