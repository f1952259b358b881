using System.Numerics;
using static Hosidf.Engine.PeakSearch;

namespace Hosidf.Engine;

/// <summary>The peak of the error over the amplitude of the input, as a function of the frequency.</summary>
public static class PseudoSensitivity
{
    /// <summary>
    /// The largest value from the lowest to the highest of the frequencies, refined between them. The resonances of the
    /// base-linear loop are tried too, however narrow they are.
    /// </summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequencies">The grid from which the search starts, in any order.</param>
    /// <param name="options">The method and the input. The default is the exact method under a reference.</param>
    /// <param name="known">
    /// The value at each frequency, if a sweep has given them already, with NaN where there is no answer.
    /// </param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>The peak, or null if no frequency has an answer.</returns>
    /// <exception cref="ArgumentException">A limit is passed, or the two lists differ in length.</exception>
    /// <example>
    /// <code>
    /// var grid = Frequency.LogSpaced(Frequency.FromHertz(1), Frequency.FromHertz(1000), 40);
    /// var peak = PseudoSensitivity.Peak(loop, grid);
    /// Console.WriteLine($"{peak?.Value} at {peak?.Frequency}; without resets {peak?.BaseLinear?.Value}");
    /// </code>
    /// </example>
    public static SensitivityPeak? Peak(
        ResetLoop loop,
        IReadOnlyList<Frequency> frequencies,
        ClosedLoopOptions? options = null,
        IReadOnlyList<double>? known = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        Limits.RequireSweep(frequencies.Count, options.Harmonics);
        if (known is not null && known.Count != frequencies.Count)
        {
            throw new ArgumentException("There must be one known value for each frequency.");
        }

        double Size(double hertz) =>
            ClosedLoop.Sweep(loop, [Frequency.FromHertz(hertz)], options, cancellation)[0] is { HasAnswer: true } found
                ? found.PseudoSensitivity
                : double.NaN;

        known ??= ParallelSweep.Map(frequencies, frequency => Size(frequency.Hertz), cancellation);
        SortedList<double, double> samples = [];
        foreach (var i in Enumerable.Range(0, known.Count).OrderBy(i => frequencies[i].Hertz))
        {
            samples[frequencies[i].Hertz] = known[i];
        }

        var (from, to) = (samples.Keys[0], samples.Keys[^1]);
        var linear = BaseLinearSamples(loop, options.Input, from, to, cancellation);
        foreach (var resonance in Summits(linear))
        {
            foreach (var hertz in ExcitingOrders.Select(order => Rounded(resonance / order)))
            {
                if (hertz > from && hertz < to && !samples.ContainsKey(hertz))
                {
                    samples[hertz] = Size(hertz);
                }
            }
        }

        Refine(samples, Size, cancellation);
        return Highest(samples, Highest(linear, null));
    }

    /// <summary>The size of the base-linear error, sampled so densely that no resonance is missed.</summary>
    private static SortedList<double, double> BaseLinearSamples(
        ResetLoop loop, LoopInput input, double from, double to, CancellationToken cancellation)
    {
        var (linear, options) = (loop.WithoutResets(), new ClosedLoopOptions { Input = input, Harmonics = 1 });
        Complex Error(double omega)
        {
            cancellation.ThrowIfCancellationRequested();
            var response = ClosedLoop.Solve(linear, Frequency.FromRadiansPerSecond(omega), options, cancellation);
            return response.HasAnswer ? response.Error.Harmonic(1) : Complex.NaN;
        }

        SortedList<double, double> samples = [];
        var corners = CompiledLoop.Create(linear, cancellation).Completed.CornerFrequencies;
        foreach (var (omega, value) in AdaptiveGrid.Sample(Error, Math.Tau * from, Math.Tau * to, corners) ?? [])
        {
            samples[omega / Math.Tau] = value.Magnitude;
        }

        Refine(samples, hertz => Error(Math.Tau * hertz).Magnitude, cancellation);
        return samples;
    }

    private static SensitivityPeak? Highest(SortedList<double, double> samples, SensitivityPeak? baseLinear) =>
        Summits(samples) is [var hertz, ..]
            ? new(Frequency.FromHertz(hertz), samples[hertz])
            {
                IsComplete = !samples.Values.Any(double.IsNaN),
                BaseLinear = baseLinear,
            }
            : null;
}
