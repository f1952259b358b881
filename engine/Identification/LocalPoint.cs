using System.Numerics;

namespace Hosidf.Engine;

/// <summary>What became of a cell of a record's spectrum.</summary>
internal enum LocalOutcome
{
    Usable,

    /// <summary>The excitation is lost in noise there, or cannot be told from leakage.</summary>
    TooWeak,

    /// <summary>The output has a tone there that the excitation does not explain.</summary>
    PickUp,

    /// <summary>It is part of a resonance that is too sharp for the record.</summary>
    Unresolved,
}

/// <summary>The estimate over a cell. Its places are in bins of the record, which are cycles in its length.</summary>
/// <param name="From">The cell's first bin.</param>
/// <param name="To">The bin after its last, which for a point between bins is the first again.</param>
/// <param name="Bin">The place that the value is for.</param>
/// <param name="Outcome">Whether the value may be used.</param>
internal sealed record LocalPoint(double From, double To, double Bin, LocalOutcome Outcome)
{
    /// <summary>A ratio with more relative uncertainty is too far from Gaussian for a standard deviation.</summary>
    public const double MostUncertainty = 0.25;

    public Complex Value { get; init; }

    public double Uncertainty { get; init; }

    /// <summary>The power of the output's noise in a bin.</summary>
    public double Noise { get; init; }

    public double Coherence { get; init; }

    /// <summary>The input over the excitation.</summary>
    public Complex InputGain { get; init; }

    /// <summary>The RMS of the excitation in a bin.</summary>
    public double Level { get; init; }

    /// <summary>The local model's response at a bin nearby.</summary>
    public Func<double, Complex> Shape { get; init; } = _ => 0;

    public bool IsUsable => Outcome == LocalOutcome.Usable;

    /// <summary>What the cell tells: its width times the digits that it knows.</summary>
    public double Information => IsUsable ? (To - From) * Math.Log(Value.Magnitude / Uncertainty) : 0;

    /// <summary>The point with one more source of error, as a share of its value.</summary>
    public LocalPoint Widened(double share) => double.Hypot(Uncertainty, share * Value.Magnitude) is var total
        && (total < MostUncertainty * Value.Magnitude || !IsUsable)
        ? this with { Uncertainty = total }
        : this with { Outcome = LocalOutcome.TooWeak };
}
