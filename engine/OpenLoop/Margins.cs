namespace Hosidf.Engine;

/// <summary>A frequency at which |L_1 C4| passes through 1.</summary>
public sealed class GainCrossover
{
    internal GainCrossover(Frequency frequency, double margin) => (Frequency, PhaseMarginDegrees) = (frequency, margin);

    /// <summary>The crossover frequency.</summary>
    public Frequency Frequency { get; }

    /// <summary>180° plus the phase, from -180° to 180°.</summary>
    public double PhaseMarginDegrees { get; }
}

/// <summary>A frequency at which the phase of L_1 C4 passes through -180°.</summary>
public sealed class PhaseCrossover
{
    internal PhaseCrossover(Frequency frequency, double margin) =>
        (Frequency, GainMarginDecibels) = (frequency, margin);

    /// <summary>The crossover frequency. It is 0 Hz where the gain at rest is negative.</summary>
    public Frequency Frequency { get; }

    /// <summary>The change of gain that would bring the magnitude to 1. It is negative where that is a fall.</summary>
    public double GainMarginDecibels { get; }
}

/// <summary>The margins of the first harmonic. They guide a design, but do not prove a reset loop stable.</summary>
public sealed class Margins
{
    internal Margins(GainCrossover[] gain, PhaseCrossover[] phase, (double From, double To) band, Warning[] warnings)
    {
        (GainCrossovers, PhaseCrossovers, CodedWarnings) = (gain, phase, warnings);
        (From, To) = (Frequency.FromRadiansPerSecond(band.From), Frequency.FromRadiansPerSecond(band.To));
    }

    /// <summary>The phase crossover that a rising gain brings to -1 first, or null if there is none.</summary>
    public PhaseCrossover? GainMarginUp =>
        PhaseCrossovers.Where(at => at.GainMarginDecibels >= 0).MinBy(at => at.GainMarginDecibels);

    /// <summary>The phase crossover that a falling gain brings to -1 first, or null if there is none.</summary>
    public PhaseCrossover? GainMarginDown =>
        PhaseCrossovers.Where(at => at.GainMarginDecibels < 0).MaxBy(at => at.GainMarginDecibels);

    /// <summary>The gain crossover that lies nearest to -1, or null if there is none.</summary>
    public GainCrossover? PhaseMargin => GainCrossovers.MinBy(at => Math.Abs(at.PhaseMarginDegrees));

    /// <summary>The least distance of L_1 C4 from -1 in the band, or null if it could not be followed.</summary>
    public double? ModulusMargin { get; internal init; }

    /// <summary>The frequency of the <see cref="ModulusMargin"/>.</summary>
    public Frequency? ModulusFrequency { get; internal init; }

    /// <summary>
    /// The least further delay that turns a gain crossover to -1, or null if there is no crossover. For a loop that is
    /// unstable and has a negative phase margin, it is the negative delay that would restore it.
    /// </summary>
    public double? DelayMarginSeconds { get; internal init; }

    /// <summary>The gain crossovers, rising. There may be none.</summary>
    public IReadOnlyList<GainCrossover> GainCrossovers { get; }

    /// <summary>The phase crossovers, rising. There may be none.</summary>
    public IReadOnlyList<PhaseCrossover> PhaseCrossovers { get; }

    /// <summary>The lower end of the band that was searched.</summary>
    public Frequency From { get; }

    /// <summary>The upper end of the band that was searched.</summary>
    public Frequency To { get; }

    /// <summary>Where the search was incomplete.</summary>
    public IReadOnlyList<string> Warnings => field ??= Warning.Messages(CodedWarnings);

    /// <summary>The same warnings, each with its code.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; }
}
