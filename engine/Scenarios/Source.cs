using System.Numerics;
using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>A part of an input of a <see cref="Scenario"/>.</summary>
public abstract class Source
{
    /// <summary>A time this near to a sample, in samples, is that sample with a rounding error.</summary>
    internal const double Rounding = 1e-7;

    private protected Source()
    {
    }

    /// <summary>The time from which it stays constant, or null if it has no such end.</summary>
    internal virtual double? End => null;

    /// <summary>Refuses a rate on which the source cannot be run.</summary>
    internal virtual void Require(double rate)
    {
    }

    private protected static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw new ArgumentException($"The {name} must be a finite number.");
}

/// <summary>A source that is a known function of time, and zero before its start.</summary>
public abstract class PlannedSource : Source
{
    private protected PlannedSource()
    {
    }

    /// <summary>The time at which it starts. The default is 0.</summary>
    /// <exception cref="ArgumentException">The time is negative or not finite.</exception>
    public double StartSeconds
    {
        get;
        init => field = Finite(value, "start") >= 0
            ? value : throw new ArgumentException("The start cannot be negative.");
    }

    /// <summary>Adds a sum of gains times its derivatives, from the source itself up, to some samples.</summary>
    /// <param name="values">The samples.</param>
    /// <param name="first">
    /// The time of the first of them, in samples, before the source's own start is taken off.
    /// </param>
    /// <param name="rate">The samples in a second.</param>
    /// <param name="gains">The gain on each derivative.</param>
    internal void AddTo(Span<double> values, double first, double rate, ReadOnlySpan<double> gains)
    {
        first -= StartSeconds * rate;
        first = Math.Abs(first - Math.Round(first)) < Rounding ? Math.Round(first) : first;
        var skipped = (int)Math.Clamp(Math.Ceiling(-first), 0, values.Length);
        AddFrom(values[skipped..], first + skipped, rate, gains);
    }

    /// <summary>The same, for a first time that is counted from the start and is not negative.</summary>
    private protected abstract void AddFrom(Span<double> values, double first, double rate, ReadOnlySpan<double> gains);

    private protected static void AddConstant(Span<double> values, double constant)
    {
        foreach (ref var value in values)
        {
            value += constant;
        }
    }
}

/// <summary>A step. Its feedforward is that of the position alone.</summary>
/// <param name="height">The height, which is not zero.</param>
public sealed class StepSource(double height) : PlannedSource
{
    /// <summary>The height.</summary>
    public double Height { get; } =
        Finite(height, "step") != 0 ? height : throw new ArgumentException("The step cannot be zero.");

    internal override double? End => StartSeconds;

    private protected override void AddFrom(
        Span<double> values, double first, double rate, ReadOnlySpan<double> gains) =>
        AddConstant(values, gains[0] * Height);
}

/// <summary>amplitude × sin(ωt), with t counted from its start.</summary>
/// <param name="frequency">The frequency ω, below half the rate.</param>
/// <param name="amplitude">The amplitude.</param>
public sealed class SineSource(Frequency frequency, double amplitude) : PlannedSource
{
    /// <summary>The frequency.</summary>
    public Frequency Frequency => frequency;

    /// <summary>The amplitude.</summary>
    public double Amplitude { get; } = Finite(amplitude, "amplitude");

    internal override void Require(double rate)
    {
        if (!(frequency.Hertz > 0 && 2 * frequency.Hertz < rate))
        {
            throw new ArgumentException(Invariant($"A sine must lie below half the rate, {rate / 2:G6} Hz."));
        }
    }

    private protected override void AddFrom(Span<double> values, double first, double rate, ReadOnlySpan<double> gains)
    {
        var gain = Complex.Zero;
        for (var order = gains.Length - 1; order >= 0; order--)
        {
            gain = gain * new Complex(0, frequency.RadiansPerSecond) + Amplitude * gains[order];
        }

        for (var k = 0; k < values.Length; k++)
        {
            var (sin, cos) = double.SinCosPi(2 * frequency.Hertz * (first + k) / rate);
            values[k] += gain.Real * sin + gain.Imaginary * cos;
        }
    }
}

/// <summary>
/// A value for each sample of the loop's clock. The last one is held, and its derivatives are central differences.
/// </summary>
public sealed class RecordedSource : PlannedSource
{
    /// <summary>The weights of the five nearest samples in each derivative.</summary>
    private static readonly double[][] Differences =
        [[0, 0, 1, 0, 0], [0, -0.5, 0, 0.5, 0], [0, 1, -2, 1, 0], [-0.5, 1, 0, -1, 0.5], [1, -4, 6, -4, 1]];

    private readonly double[] samples;

    /// <summary>The source with these samples.</summary>
    /// <param name="values">One or more finite values.</param>
    /// <param name="rate">Their rate, which must be the loop's.</param>
    /// <exception cref="ArgumentException">There are no values, or one is not finite.</exception>
    public RecordedSource(IEnumerable<double> values, Frequency rate)
    {
        (samples, Rate) = ([.. values], rate);
        if (samples is [] || !Array.TrueForAll(samples, double.IsFinite))
        {
            throw new ArgumentException("A recording needs one or more values, and all must be finite.");
        }

        var lastChange = Array.FindLastIndex(samples, value => value != samples[^1]) + 1;
        SecondsToRest = lastChange < samples.Length - 1 ? lastChange / rate.Hertz : null;
    }

    /// <summary>The samples.</summary>
    public IReadOnlyList<double> Values => samples.AsReadOnly();

    /// <summary>Their rate.</summary>
    public Frequency Rate { get; }

    internal override double? End => StartSeconds + SecondsToRest;

    private double? SecondsToRest { get; }

    internal override void Require(double rate)
    {
        if (Math.Abs(Rate.Hertz / rate - 1) > 1e-9)
        {
            throw new ArgumentException(Invariant($"A recording at {Rate} does not suit a loop at {rate:G6} Hz."));
        }
    }

    private protected override void AddFrom(Span<double> values, double first, double rate, ReadOnlySpan<double> gains)
    {
        var (whole, part) = ((long)first, first % 1);
        for (var order = 0; order < gains.Length; order++)
        {
            for (var k = 0; k < values.Length && gains[order] != 0; k++)
            {
                var (here, next) = (Difference(order, whole + k), Difference(order, whole + k + 1));
                values[k] += gains[order] * Math.Pow(rate, order) * (here + part * (next - here));
            }
        }
    }

    private double Difference(int order, long sample)
    {
        // Less the middle value, a recording that stands still has no derivatives, however far from zero it stands.
        double At(long index) => samples[Math.Clamp(index, 0, samples.Length - 1)];
        var sum = order == 0 ? At(sample) : 0;
        for (var i = 0; i < 5 && order > 0; i++)
        {
            sum += Differences[order][i] * (At(sample + i - 2) - At(sample));
        }

        return sum;
    }
}
