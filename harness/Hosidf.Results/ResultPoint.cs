using System.Numerics;
using Hosidf.Engine;

namespace Hosidf;

/// <summary>
/// The steady state at one frequency under a sine of amplitude 1, from the engine or from the simulator, or the reason
/// why there is none. What costs more than the harmonics is worked out when it is first read.
/// </summary>
public sealed record ResultPoint
{
    internal ResultPoint(Frequency frequency, string status) => (Frequency, Status) = (frequency, status);

    /// <summary>The frequency of the input.</summary>
    public Frequency Frequency { get; }

    /// <summary>The word that JSON has, such as <c>ok</c>, <c>subharmonic</c> or <c>unstable</c>.</summary>
    public string Status { get; }

    /// <summary>Whether the point has numbers: it is ok, or a subharmonic.</summary>
    public bool HasAnswer => Status is ResultNames.Ok or ResultNames.Subharmonic;

    /// <summary>Why there is no answer.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The periods of the input after which a subharmonic repeats. Null for any other point.</summary>
    public int? Periods { get; internal set; }

    /// <summary>The orders of the harmonics: odd ones, or all if the two half periods differ.</summary>
    public IReadOnlyList<int> Orders { get; internal init; } = [];

    /// <summary>e, y and u in closed loop, cr and l in open loop, or none if the point has no answer.</summary>
    public IReadOnlyList<ResultSignal> Signals { get; internal set; } = [];

    /// <summary>The phases ωt of the resets until the response repeats, in radians.</summary>
    public IReadOnlyList<double> ResetPhases { get => field ?? Source?.ResetPhases ?? []; internal set; }

    /// <summary>The samples at which a sampled loop resets, from 0 within the common period.</summary>
    public IReadOnlyList<int>? ResetSamples { get => field ?? Source?.ResetSamples; internal set; }

    /// <summary>What limits the answer.</summary>
    public IReadOnlyList<Warning> Warnings { get => field ?? Source?.CodedWarnings ?? []; internal init; }

    /// <summary>The estimated relative error of the method, or of the simulator.</summary>
    public double? ErrorEstimate { get => field ?? Source?.TruncationError; internal set; }

    /// <summary>The RMS that the higher harmonics add to e, over that of its first.</summary>
    public double? Sigma2 { get => field ?? Closed?.Sigma2; internal set; }

    /// <summary>How far the resets lie from the zero of the trigger's first harmonic, over half a period.</summary>
    public double? ResetShift { get => field ?? Closed?.ResetShift; internal set; }

    /// <summary>How near the trigger comes to further zeros. Extra resets begin at 1.</summary>
    public double? ResetRisk { get => field ?? Closed?.ResetRisk; internal set; }

    /// <summary>The engine's own statement of the peak of e, which the gate checks too.</summary>
    internal double? PseudoSensitivity { get => field ?? Closed?.PseudoSensitivity; set; }

    /// <summary>The Γ of the paper's Theorem 2.</summary>
    internal double? Gamma { get; init; }

    /// <summary>The simulator's approximation of a delay.</summary>
    internal PadeNote? Pade { get; init; }

    /// <summary>The clock of a sampled loop, whose signals have values only at its samples.</summary>
    internal Sampling? Sampling { get; init; }

    /// <summary>The engine's answer, which has the members that are not given.</summary>
    internal Response? Source { get; init; }

    private ClosedLoopResponse? Closed => Source as ClosedLoopResponse;

    /// <summary>The signal of this name.</summary>
    /// <param name="key">Such as <c>e</c>.</param>
    /// <exception cref="InvalidOperationException">The point has no answer, or no such signal.</exception>
    public ResultSignal this[string key] => Signals[IndexOf(key)];

    /// <summary>The harmonic of a signal, or null if the point has no answer or does not know this order.</summary>
    /// <param name="key">Such as <c>e</c>.</param>
    /// <param name="order">The multiple n of the input's frequency.</param>
    public Complex? Harmonic(string key, int order) => HasAnswer ? Harmonic(IndexOf(key), order) : null;

    internal Complex? Harmonic(int signal, int order)
    {
        if (Orders is not [.., var last] || order > last)
        {
            return null;
        }

        // A list of all odd orders leaves out the even ones because they vanish.
        return IndexOf(order) is { } index ? Signals[signal].Harmonics[index]
            : order % 2 == 0 && last == 2 * Orders.Count - 1 ? Complex.Zero
            : null;
    }

    /// <summary>The standard deviation of the harmonic of this order, or null if it has none.</summary>
    internal double? Uncertainty(int signal, int order) =>
        HasAnswer && IndexOf(order) is { } index ? Signals[signal].Uncertainty?.Harmonics[index] : null;

    /// <summary>For F#, which has no <c>with</c> for this record, and sets the members of the copy.</summary>
    internal ResultPoint Copy() => this with { };

    /// <summary>The point with every member worked out. It stands alone, and no longer keeps the solution.</summary>
    internal ResultPoint Evaluated() => this with
    {
        Source = null,
        ResetPhases = ResetPhases,
        ResetSamples = ResetSamples,
        Warnings = Warnings,
        ErrorEstimate = ErrorEstimate,
        Sigma2 = Sigma2,
        ResetShift = ResetShift,
        ResetRisk = ResetRisk,
        Signals =
        [
            .. Signals.Select(signal => new ResultSignal(signal.Harmonics, signal.Peak, signal.Rms, signal.Mean)
            {
                Key = signal.Key,
                Uncertainty = signal.Uncertainty is { } spread ? new(spread.Harmonics, spread.Peak) : null,
            }),
        ],
    };

    /// <summary>The point with those of these rising orders that it knows, and no others.</summary>
    internal ResultPoint WithOrders(IReadOnlyList<int> orders) =>
        OnOrders([.. orders.Where(order => Harmonic(0, order) is not null)]);

    /// <summary>The point with just these rising orders. One that it does not know is zero.</summary>
    internal ResultPoint OnOrders(int[] orders)
    {
        ResultSignal Chosen(ResultSignal signal, int i) => signal with
        {
            Harmonics = Array.ConvertAll(orders, order => Harmonic(i, order) ?? 0),
            Uncertainty = null,
            FindUncertainty = () => signal.Uncertainty is { } spread
                ? spread with { Harmonics = Array.ConvertAll(orders, order => Uncertainty(i, order) ?? 0) }
                : null,
        };
        return this with { Orders = orders, Signals = [.. Signals.Select(Chosen)] };
    }

    private int IndexOf(string key) =>
        Signals.Select(signal => signal.Key).ToList().IndexOf(key) is >= 0 and var index
            ? index
            : throw new InvalidOperationException(HasAnswer
                ? $"The signals are {string.Join(", ", Signals.Select(signal => signal.Key))}."
                : $"There is no answer at {Frequency}. {Reason}");

    private int? IndexOf(int order)
    {
        var (index, end) = (0, Orders.Count - 1);
        while (index < end)
        {
            var middle = (index + end) / 2;
            (index, end) = Orders[middle] < order ? (middle + 1, end) : (index, middle);
        }

        return index < Orders.Count && Orders[index] == order ? index : null;
    }
}

/// <summary>The order of a Padé approximant, and its phase error at a frequency.</summary>
internal sealed record PadeNote(int Order, Frequency Frequency, double PhaseErrorDegrees);
