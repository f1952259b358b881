using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// A <see cref="SampledFilter"/> with each section's states beside its coefficients, which makes a long run several
/// times as fast as <see cref="SampledFilter.Step"/>. The arithmetic is the same.
/// </summary>
internal struct FilterRunner
{
    private readonly Stage[] stages;
    private readonly double gain;
    private readonly double[] line;
    private int oldest;

    public FilterRunner(SampledFilter filter)
    {
        var isGain = filter.StateCount == 0 && filter.Sections.Count == 1;
        stages = isGain ? [] : [.. filter.Sections.Select(section => new Stage(section))];
        (gain, line) = (isGain ? filter.Sections[0].B0 : double.NaN, new double[filter.DelaySamples]);
    }

    /// <summary>A state that has decayed this far is zero. Near underflow, arithmetic is many times slower.</summary>
    public static double Flushed(double state) => Math.Abs(state) < 1e-150 ? 0 : state;

    public readonly void Flush()
    {
        foreach (ref var stage in stages.AsSpan())
        {
            (stage.First, stage.Second) = (Flushed(stage.First), Flushed(stage.Second));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(double value)
    {
        if (stages.Length == 0)
        {
            return gain == 1 ? value : gain * value;
        }

        foreach (ref var stage in stages.AsSpan())
        {
            var output = stage.B0 * value + stage.First;
            stage.First = stage.B1 * value - stage.A1 * output + stage.Second;
            stage.Second = stage.B2 * value - stage.A2 * output;
            value = output;
        }

        if (line.Length > 0)
        {
            (value, line[oldest]) = (line[oldest], value);
            oldest = oldest + 1 == line.Length ? 0 : oldest + 1;
        }

        return value;
    }

    /// <summary>Takes an input times a gain for each state off the states of the first sections.</summary>
    public readonly void Subtract(ReadOnlySpan<double> gains, double input)
    {
        for (var i = 0; !gains.IsEmpty; gains = gains[stages[i++].Order..])
        {
            stages[i].First -= stages[i].Order > 0 ? gains[0] * input : 0;
            stages[i].Second -= stages[i].Order > 1 ? gains[1] * input : 0;
        }
    }

    private struct Stage(SampledSection section)
    {
        public readonly double B0 = section.B0, B1 = section.B1, B2 = section.B2, A1 = section.A1, A2 = section.A2;
        public readonly int Order = section.Order;
        public double First, Second;
    }
}
