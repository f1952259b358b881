using System.Numerics;

namespace Hosidf.Engine;

/// <summary>A response that was estimated from an <see cref="Experiment"/>.</summary>
public sealed class ResponseEstimate
{
    internal ResponseEstimate(EstimatedPoint[] points, int? periods, Warning[] warnings) =>
        (Points, Periods, CodedWarnings) = (points, periods, warnings);

    /// <summary>One for each excited frequency, rising. Their errors are independent.</summary>
    public IReadOnlyList<EstimatedPoint> Points { get; }

    /// <summary>The number of periods that were averaged, or null if the excitation is not periodic.</summary>
    public int? Periods { get; }

    /// <summary>What may bias the estimate.</summary>
    public IReadOnlyList<string> Warnings => field ??= Warning.Messages(CodedWarnings);

    /// <summary>The same warnings, each with its code.</summary>
    public IReadOnlyList<Warning> CodedWarnings { get; }

    /// <summary>The estimate as a block of a loop, with its uncertainty.</summary>
    /// <exception cref="ArgumentException">There is only one point.</exception>
    public MeasuredResponse ToResponse() => EstimatedPoint.ToResponse(Points);
}

/// <summary>The estimate at one frequency.</summary>
public sealed class EstimatedPoint
{
    internal EstimatedPoint(double hertz, Complex value, double uncertainty, double coherence) =>
        (Frequency, Value, Uncertainty, Coherence) = (Frequency.FromHertz(hertz), value, uncertainty, coherence);

    /// <summary>The frequency.</summary>
    public Frequency Frequency { get; }

    /// <summary>The output over the input.</summary>
    public Complex Value { get; }

    /// <summary>The standard deviation of <see cref="Value"/>, as a distance in the complex plane.</summary>
    public double Uncertainty { get; }

    /// <summary>The share of the output's power that follows the excitation, from 0 to 1.</summary>
    public double Coherence { get; }

    internal double RelativeUncertainty => Uncertainty / Value.Magnitude;

    /// <summary>The input over the excitation.</summary>
    internal Complex InputGain { get; init; }

    internal static MeasuredResponse ToResponse(IReadOnlyList<EstimatedPoint> points) => new(
        points.Select(point => point.Frequency),
        points.Select(point => point.Value),
        points.Select(point => point.Uncertainty));
}
