using System.Numerics;
using Hosidf.Engine;

namespace Hosidf.Formats.Results;

/// <summary>The steady state at one frequency under an input of amplitude 1, or the reason why there is none.</summary>
public sealed record ResultPoint(Frequency Frequency, string Status)
{
    /// <summary>Whether the point has numbers: it is ok, or a subharmonic.</summary>
    public bool HasAnswer => Status is ResultNames.Ok or ResultNames.Subharmonic;

    public string? Reason { get; init; }

    /// <summary>The periods of the input after which a subharmonic repeats. Null for any other point.</summary>
    public int? Periods { get; init; }

    public IReadOnlyList<int> Orders { get; init; } = [];

    /// <summary>The phases ωt of the resets until the response repeats, in radians.</summary>
    public IReadOnlyList<double> ResetPhases { get; init; } = [];

    /// <summary>The samples at which a sampled loop resets, from 0 within the common period.</summary>
    public IReadOnlyList<int>? ResetSamples { get; init; }

    /// <summary>One for each of <see cref="ResultTable.Signals"/>, or none if the point has no answer.</summary>
    public IReadOnlyList<ResultSignal> Signals { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The Γ of the paper's Theorem 2.</summary>
    public double? Gamma { get; init; }

    /// <summary>The estimated relative error of a truncated series kernel, or of the simulator.</summary>
    public double? ErrorEstimate { get; init; }

    /// <summary>The RMS that the higher harmonics add to e, over that of its first.</summary>
    public double? Sigma2 { get; init; }

    /// <summary>How far the resets lie from the zero of the trigger's first harmonic, over half a period.</summary>
    public double? ResetShift { get; init; }

    /// <summary>How near the trigger comes to further zeros. Extra resets begin at 1.</summary>
    public double? ResetRisk { get; init; }

    /// <summary>How the simulator stood in for a delay.</summary>
    public PadeNote? Pade { get; init; }

    /// <summary>The harmonic of this order, or null if the point does not know it.</summary>
    public Complex? Harmonic(int signal, int order)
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
    public double? Uncertainty(int signal, int order) =>
        HasAnswer && IndexOf(order) is { } index ? Signals[signal].Uncertainty?.Harmonics[index] : null;

    /// <summary>The point with those of these rising orders that it knows, and no others.</summary>
    public ResultPoint WithOrders(IReadOnlyList<int> orders)
    {
        int[] known = [.. orders.Where(order => Harmonic(0, order) is not null)];
        ResultSignal Chosen(ResultSignal signal, int i) => signal with
        {
            Harmonics = Array.ConvertAll(known, order => Harmonic(i, order)!.Value),
            Uncertainty = signal.Uncertainty is { Peak: var peak }
                ? new(Array.ConvertAll(known, order => Uncertainty(i, order) ?? 0), peak)
                : null,
        };
        return this with { Orders = known, Signals = [.. Signals.Select(Chosen)] };
    }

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

/// <summary>A periodic signal: predicted, simulated or recorded. A size that is not known is NaN.</summary>
public sealed record ResultSignal(IReadOnlyList<Complex> Harmonics, double Peak, double Rms, double Mean)
{
    /// <summary>The value at a phase ωt. A sweep leaves it out, since it keeps the whole solution in memory.</summary>
    public Func<double, double>? At { get; init; }

    /// <summary>The mean period of a recording. Point i of n lies at the phase ωt = 2πi / n.</summary>
    public IReadOnlyList<double> Waveform { get; init; } = [];

    /// <summary>What the uncertainty of measured blocks, or the scatter of a recording, does to the signal.</summary>
    public SignalSpread? Uncertainty { get; init; }

    public static ResultSignal OfHarmonics(IReadOnlyList<Complex> harmonics) =>
        new(harmonics, double.NaN, double.NaN, double.NaN);

    public static ResultSignal Recorded(Complex[] harmonics, double[] standardErrors, double[] waveform) =>
        OfHarmonics(harmonics) with { Uncertainty = new(standardErrors, double.NaN), Waveform = waveform };
}

/// <summary>Standard deviations: of each harmonic as a distance in the complex plane, and of the peak.</summary>
public sealed record SignalSpread(IReadOnlyList<double> Harmonics, double Peak);

/// <summary>The order of a Padé approximant, and its phase error at a frequency.</summary>
public sealed record PadeNote(int Order, Frequency Frequency, double PhaseErrorDegrees);
