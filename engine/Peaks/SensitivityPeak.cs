namespace Hosidf.Engine;

/// <summary>The largest peak of the error over a range of frequencies.</summary>
public sealed class SensitivityPeak
{
    internal SensitivityPeak(Frequency frequency, double value) => (Frequency, Value) = (frequency, value);

    /// <summary>The frequency of the input at which the error is largest.</summary>
    public Frequency Frequency { get; }

    /// <summary>The peak of the error there, over the amplitude of the input.</summary>
    public double Value { get; }

    /// <summary>Whether every frequency that was tried has an answer. If not, the error may be larger there.</summary>
    public bool IsComplete { get; internal init; } = true;

    /// <summary>Whether it lies outside the frequencies that were given, or at the end of a measured band.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The same for the loop without its resets. It is null if that is unstable, and within itself.</summary>
    public SensitivityPeak? BaseLinear { get; internal init; }
}
