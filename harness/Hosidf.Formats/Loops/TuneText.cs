namespace Hosidf.Formats.Loops;

/// <summary>
/// The <c>[tune]</c> section, as text. It has one goal: <see cref="Minimise"/> or <see cref="Maximise"/>.
/// </summary>
public sealed record TuneText
{
    public CriterionText? Minimise { get; init; }

    /// <summary><c>crossover</c>, <c>phaseMargin</c> or <c>slack</c>.</summary>
    public string? Maximise { get; init; }

    public IReadOnlyList<CriterionText> Limits { get; init; } = [];

    /// <summary>The least distance from the base-linear Nyquist curve to -1, or null for the default.</summary>
    public string? BaseMargin { get; init; }

    public IReadOnlyList<RangeText> Vary { get; init; } = [];

    /// <summary>Each case gives other values, by the name of a parameter or of a block.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, BlockText>> Cases { get; init; } = [];
}

/// <summary>
/// A goal or a limit. It names one of <see cref="Peak"/>, <see cref="Rms"/>, <see cref="Metric"/> and
/// <see cref="Scenario"/>.
/// </summary>
public sealed record CriterionText
{
    /// <summary>The signal: e, y or u.</summary>
    public string? Peak { get; init; }

    /// <summary>The signal: e, y or u.</summary>
    public string? Rms { get; init; }

    /// <summary>sigma2, resets, resetRisk, crossover, phaseMargin or slack.</summary>
    public string? Metric { get; init; }

    /// <summary>The name of one of the loop's scenarios.</summary>
    public string? Scenario { get; init; }

    /// <summary>What is read from the scenario, such as rmsError or settling.</summary>
    public string? Figure { get; init; }

    /// <summary>r, d or n. The default is r.</summary>
    public string? Input { get; init; }

    /// <summary>One frequency, or the two ends of a range. The default is the loop's band.</summary>
    public IReadOnlyList<string>? Hz { get; init; }

    /// <summary>An expression in s, whose gain multiplies the value.</summary>
    public string? Weight { get; init; }

    public string? Min { get; init; }

    public string? Max { get; init; }
}

/// <summary>An entry of <c>[tune.vary]</c>: a parameter, or gamma, crossover_hz, lead_deg or corner_hz.</summary>
public sealed record RangeText(string Name, string From, string To);
