using Hosidf.Engine;

namespace Hosidf;

/// <summary>The steady states of one loop over a sweep, from the engine or from the simulator.</summary>
public sealed record ResultTable
{
    internal ResultTable(string loopName, string method, LoopInput? input, IEnumerable<ResultPoint> points) =>
        (LoopName, Method, Input, Points) = (loopName, method, input, points);

    /// <summary>One for each frequency, in the order in which they were asked for.</summary>
    public IEnumerable<ResultPoint> Points { get; internal init; }

    /// <summary>How the numbers came about, such as through a fit in place of measured data.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The margins of L_1 C4, in the engine's open loop.</summary>
    public Margins? Margins => FindMargins?.Value;

    /// <summary>The peak of the pseudo-sensitivity, for eight or more frequencies under a reference.</summary>
    public SensitivityPeak? Peak => FindPeak?.Invoke(Points.Select(PeakError));

    /// <summary>The user's text: escape it.</summary>
    internal string LoopName { get; }

    /// <summary>One of the words of <see cref="ResultNames"/>.</summary>
    internal string Method { get; }

    /// <summary>Null in open loop.</summary>
    internal LoopInput? Input { get; }

    internal Sampling? Sampling { get; init; }

    /// <summary>Whether the signals carry the uncertainty of measured blocks.</summary>
    internal bool HasUncertainty { get; init; }

    internal Lazy<Margins>? FindMargins { get; init; }

    /// <summary>Searches for <see cref="Peak"/>, starting from the <see cref="PeakError"/> of each point.</summary>
    internal Func<IEnumerable<double>, SensitivityPeak?>? FindPeak { get; init; }

    internal IReadOnlyList<SignalName> Signals => ResultNames.Signals(Input);

    internal bool IsSimulated => Method == ResultNames.Simulated;

    internal static double PeakError(ResultPoint point) => point.HasAnswer ? point.Signals[0].Peak : double.NaN;

    /// <summary>The table with only these rising orders, and nothing that keeps the others.</summary>
    internal ResultTable WithOrders(IReadOnlyList<int> orders) =>
        this with { Points = Points.Select(point => point.WithOrders(orders).Evaluated()) };

    /// <summary>
    /// The table with every point solved and kept, and with one search for its peak. Until then, points are solved
    /// each time they are read, so that a sweep of any length is written in little memory.
    /// </summary>
    internal ResultTable Solved()
    {
        var solved = this with { Points = [.. Points] };
        var peak = new Lazy<SensitivityPeak?>(() => solved.Peak);
        return solved with { FindPeak = _ => peak.Value };
    }
}
