using System.Numerics;
using static Hosidf.Engine.PeakSearch;

namespace Hosidf.Engine;

/// <summary>The peak of the error over the amplitude of the input, as a function of the frequency.</summary>
public static class PseudoSensitivity
{
    /// <summary>Where the loop gain is below this, the error is its input to within a tenth of a decibel.</summary>
    private const double NegligibleGain = 0.01;

    /// <summary>Resets are taken to add at most so many times |T| to the base-linear error, as a share of it.</summary>
    private const double MostAdded = 3;

    /// <summary>Outside the given range, the search starts from frequencies that are this ratio apart.</summary>
    private const double Spacing = 1.15;

    /// <summary>The harmonics of a noisy table add this much raggedness to what its first harmonic shows.</summary>
    private const double Ragged = 0.02;

    /// <summary>The most crests of the base-linear error that are tried.</summary>
    private const int MostCrests = 24;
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
        CancellationToken cancellation = default) => Find(loop, frequencies, options, known, false, cancellation);

    /// <summary>
    /// As <see cref="Peak"/>, but it also looks below and above the frequencies, as far as the loop is known. That is
    /// the figure to quote for a loop.
    /// </summary>
    /// <inheritdoc cref="Peak"/>
    public static SensitivityPeak? OverallPeak(
        ResetLoop loop,
        IReadOnlyList<Frequency> frequencies,
        ClosedLoopOptions? options = null,
        IReadOnlyList<double>? known = null,
        CancellationToken cancellation = default) => Find(loop, frequencies, options, known, true, cancellation);

    /// <summary>Adds to the samples of a response's size until they hold its peak.</summary>
    /// <returns>Samples of the base-linear error, which show where to look.</returns>
    internal static SortedList<double, double> Search(
        TimeBase time, LoopInput input, SortedList<double, double> samples, Func<double, double> size, bool looksBeyond)
    {
        var asked = (From: samples.Keys[0], To: samples.Keys[^1]);
        var (from, to) = looksBeyond ? Reach(time, asked) : asked;
        var linear = BaseLinearSamples(time, input, from, to);
        void Try(IEnumerable<double> hertz)
        {
            foreach (var one in hertz.Where(one => one >= from && one <= to && !samples.ContainsKey(one)))
            {
                samples[one] = size(one);
            }
        }

        Try(Contenders(linear).SelectMany(resonance => ExcitingOrders.Select(order => Rounded(resonance / order))));
        Try(Outside(time, linear, asked, samples));
        Refine(samples, size);
        Try(Crests(linear, samples));
        Refine(samples, size);
        return linear;
    }

    private static SensitivityPeak? Find(
        ResetLoop loop, IReadOnlyList<Frequency> frequencies, ClosedLoopOptions? options, IReadOnlyList<double>? known,
        bool looksBeyond, CancellationToken cancellation)
    {
        options ??= new();
        Limits.RequireSweep(frequencies.Count, options.Harmonics);
        if (known is not null && known.Count != frequencies.Count)
        {
            throw new ArgumentException("There must be one known value for each frequency.");
        }

        var compiled = CompiledLoop.Create(loop, cancellation);
        double Size(double hertz)
        {
            cancellation.ThrowIfCancellationRequested();
            var response = ClosedLoop.Solve(loop, Frequency.FromHertz(hertz), options, cancellation);
            return response.HasAnswer ? response.PseudoSensitivity : double.NaN;
        }

        known ??= ParallelSweep.Map(frequencies, frequency => Size(frequency.Hertz), cancellation);
        SortedList<double, double> samples = [];
        foreach (var i in Enumerable.Range(0, known.Count).OrderBy(i => frequencies[i].Hertz))
        {
            samples[frequencies[i].Hertz] = known[i];
        }

        var (time, asked) = (compiled.Completed, (From: samples.Keys[0], To: samples.Keys[^1]));
        var linear = Search(time, options.Input, samples, Size, looksBeyond);
        var hasLinear = compiled.BaseLinear is { Verdict: not StabilityVerdict.Unstable, Refusal: null };
        return Highest(samples, hasLinear ? Highest(linear, null, time, asked) : null, time, asked);
    }

    /// <summary>The frequencies in Hz that hold the given ones, and all at which the feedback does anything.</summary>
    private static (double From, double To) Reach(TimeBase time, (double From, double To) asked)
    {
        double Gain(double omega) => time.LoopGain(omega).Magnitude;
        var (from, to) = time.BandOf(Gain);
        var last = AdaptiveGrid.Coarse((from, to)).Concat(time.CornerFrequencies)
            .Where(omega => omega < to && Gain(omega) > NegligibleGain).Append(from).Max();

        // The ends are rounded inwards.
        return (
            Math.Min(asked.From, Rounded(1.0001 * from / Math.Tau)),
            Math.Max(asked.To, Rounded(0.9999 * Math.Min(to, Spacing * last) / Math.Tau)));
    }

    /// <summary>Frequencies outside the given range at which the error could top the best, the nearest first.</summary>
    private static IEnumerable<double> Outside(
        TimeBase time, SortedList<double, double> linear, (double From, double To) asked,
        SortedList<double, double> samples)
    {
        var below = linear.Where(at => at.Key < asked.From).Reverse();
        foreach (var side in new[] { below, linear.Where(at => at.Key > asked.To) })
        {
            var last = side == below ? asked.From : asked.To;
            foreach (var (hertz, size) in side)
            {
                var gain = time.LoopGain(Math.Tau * hertz);
                var isDue = Math.Max(hertz / last, last / hertz) > Spacing || hertz == linear.Keys[0]
                    || hertz == linear.Keys[^1];
                if (isDue && size * (1 + MostAdded * (gain / (1 + gain)).Magnitude) > samples.Values.Max())
                {
                    yield return Rounded(last = hertz);
                }
            }
        }
    }

    /// <summary>
    /// The crests of the base-linear error that could top the best, if the resets add to them what they add beside
    /// them. Noise gives a table one at every other point, and no grid meets the highest.
    /// </summary>
    private static IEnumerable<double> Crests(SortedList<double, double> linear, SortedList<double, double> samples)
    {
        static int Next(SortedList<double, double> list, double hertz) => Math.Min(
            list.Count - 1, Array.BinarySearch([.. list.Keys], hertz) is var found && found < 0 ? ~found : found);
        double Added(int i) => samples.Values[i] / linear.Values[Next(linear, samples.Keys[i])];
        double Expected(int crest) => Next(samples, linear.Keys[crest]) is var i
            ? linear.Values[crest] * double.MaxNumber(Added(i), Added(Math.Max(0, i - 1)))
            : 0;

        return Summits(linear.Values).Take(4 * MostCrests)
            .Select(crest => (Hertz: linear.Keys[crest], Size: Expected(crest)))
            .OrderByDescending(crest => crest.Size).Take(MostCrests)
            .TakeWhile(crest => crest.Size > (1 - Ragged) * samples.Values.Max()).Select(crest => Rounded(crest.Hertz));
    }

    /// <summary>The size of the base-linear error, sampled so densely that no resonance is missed.</summary>
    private static SortedList<double, double> BaseLinearSamples(TimeBase time, LoopInput input, double from, double to)
    {
        Complex Error(double omega) => omega >= time.Band.From && omega <= time.Band.To
            ? time.Phasors(omega, input)[LoopSignal.Error]
            : Complex.NaN;

        SortedList<double, double> samples = [];
        foreach (var at in AdaptiveGrid.Sample(Error, Math.Tau * from, Math.Tau * to, time.CornerFrequencies) ?? [])
        {
            samples[at.Omega / Math.Tau] = at.Value.Magnitude;
        }

        Refine(samples, hertz => Error(Math.Tau * hertz).Magnitude);
        return samples;
    }

    private static SensitivityPeak? Highest(
        SortedList<double, double> samples, SensitivityPeak? baseLinear, TimeBase time, (double From, double To) asked)
    {
        if (Contenders(samples) is not [var hertz, ..])
        {
            return null;
        }

        var (at, place) = (Frequency.FromHertz(hertz), samples.IndexOfKey(hertz));
        var isAtEnd =
            !samples.Values.Skip(place + 1).Any(double.IsFinite) || !samples.Values.Take(place).Any(double.IsFinite);
        return new(at, samples[hertz])
        {
            IsComplete = !samples.Any(one => double.IsNaN(one.Value) && one.Key >= asked.From && one.Key <= asked.To),
            BaseLinear = baseLinear,
            Warnings =
                isAtEnd && time.IsMeasured && !time.ReachesNyquist(1.01 * at.RadiansPerSecond)
                    ? [Warning.Of("peak-at-band-edge", $"The error is still rising at {at}, where the measured band "
                        + "leaves no more answers. Its peak may lie beyond, and be higher. Measure further.")]
                : hertz < asked.From * (1 - 1e-9) || hertz > asked.To * (1 + 1e-9)
                    ? [Warning.Of(
                        "peak-outside-band", $"The error peaks at {at}, outside the band that was asked for.")]
                : [],
        };
    }
}
