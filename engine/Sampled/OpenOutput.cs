using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The output y of a sampled open loop at its samples, from the spectrum of the jumps. Behind an integrator, the mean
/// and the slow beats of the clock are drift, and are left out.
/// </summary>
internal sealed class OpenOutput(SampledPaths paths, IEnumerable<double> corners)
{
    /// <summary>The longest cycle, in samples.</summary>
    public const long LongestCycle = 1 << 17;

    /// <summary>The fewest phases of the clock over which a peak is taken.</summary>
    public const long FewestPhases = 1 << 11;

    private const long MostPhases = 1 << 15;

    /// <summary>The bound on the error that the phases aim at. The error is mostly under a tenth of it.</summary>
    private const double Aim = 2e-2;

    private const int Channel = LoopSignal.Output;

    private readonly double? constantGain = paths.ConstantGain();

    /// <summary>The gain from m to y, at angles that include the crest of every resonance.</summary>
    private (double Angle, double Gain)[] Gains => field ??=
    [
        .. AdaptiveGrid.Coarse((CirclePoint.NearZero, Math.PI)).Concat(corners.Where(angle => angle < Math.PI))
            .Select(angle => (Angle: angle, Gain: paths.BehindElement(angle).Magnitude))
            .Where(at => double.IsFinite(at.Gain)),
    ];

    /// <summary>
    /// The cycle of y, or null if it is too long. Without a common period, also a bound on the relative error of the
    /// sizes. The jumps are then run again on a finer clock, if their jitter rings a mode for long.
    /// </summary>
    /// <param name="jumps">The cycle of the jumps.</param>
    /// <param name="finer">Runs it again with at least so many phases.</param>
    /// <param name="forced">The phasor of y when nothing resets.</param>
    public (Cycle? Cycle, double? Error) Of(Cycle jumps, Func<long, Cycle?> finer, Complex forced)
    {
        if (jumps.Length > LongestCycle)
        {
            return default;
        }

        var (cycle, ringing) = Filter(jumps, forced);
        if (jumps.Period.IsExact)
        {
            return (cycle, null);
        }

        var wanted = Math.Min(MostPhases, cycle.Length * ringing / Aim);
        if (wanted > cycle.Length && finer((long)wanted) is { Length: <= LongestCycle } better)
        {
            (cycle, ringing) = Filter(better, forced);
        }

        // The phases also miss a crest by up to their spacing.
        return (cycle, Math.Tau / jumps.Period.Samples + ringing + jumps.Unsettled);
    }

    /// <summary>
    /// The cycle of y, and how much of its RMS the jitter that a near common period gets wrong can make. That
    /// is the high orders, which fold onto any frequency and are most of m's lines. So it is twice m's median line
    /// at the frequency where y is most sensitive.
    /// </summary>
    private (Cycle Cycle, double Ringing) Filter(Cycle cycle, Complex forced)
    {
        var transform = new ChirpTransform((int)cycle.Length);
        var isSymmetric = cycle.StepOfOrders(paths.ResetStates) == 2;
        var mean = isSymmetric ? 0 : (constantGain ?? 0) * cycle.Sizes[LoopSignal.Element].Mean;
        var (spectrum, median) = Spectrum(cycle, transform, isSymmetric && cycle.Length % 2 == 0 ? 2 : 1);
        var ofJumps = transform.Sums(spectrum);
        var values = new double[cycle.Length];
        cycle.Period.Fill(values, forced, 0);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] += ofJumps[k].Real + mean;
        }

        var sizes = new SampleSizes().Add(values);
        var output = cycle with
        {
            Sizes = new() { [Channel] = sizes },
            Trace = (_, first, count) => FiniteSum.Repeated(values, first, count),
        };

        // The point just below the input's angle stands for that angle.
        var lowest = constantGain is null ? cycle.Period.Angle / 1.11 : 0;
        var gain = Gains.Where(at => at.Angle >= lowest).Select(at => at.Gain).DefaultIfEmpty().Max();
        return (output, median * gain == 0 ? 0 : 2 * median * gain / sizes.Rms);
    }

    /// <summary>
    /// What the jumps add to each bin of y up to Nyquist, or only to the odd ones, with its mirror image. Also the
    /// median of what they add to m.
    /// </summary>
    private (Complex[] Lines, double Median) Spectrum(Cycle cycle, ChirpTransform transform, int step)
    {
        var (length, jumps) = (transform.Length, cycle.Jumps);
        var lines = new Complex[paths.ResetStates][];
        for (var state = 0; state < lines.Length; state++)
        {
            var train = new Complex[length];
            for (var i = 0; i < jumps.Count; i++)
            {
                train[jumps.Samples[i] % length] = jumps.SizeOf(i)[state];
            }

            lines[state] = transform.Sums(train);
        }

        var (spectrum, ofElement) = (new Complex[length / 2 + 1], new List<double>());
        var lowest = constantGain is null && !cycle.Period.IsExact ? (int)cycle.Period.Periods : 1;
        for (var bin = lowest; bin < spectrum.Length; bin += step)
        {
            var (responses, m) = (paths.FromJumps(Math.Tau * bin / length), Complex.Zero);
            for (var state = 0; state < lines.Length; state++)
            {
                var line = Complex.Conjugate(lines[state][bin]) * ((2 * bin == length ? 1.0 : 2.0) / length);
                spectrum[bin] += responses[state][Channel] * line;
                m += responses[state][LoopSignal.Element] * line;
            }

            ofElement.Add(m.Magnitude);
        }

        return (spectrum, Quantiles.Of([.. ofElement.DefaultIfEmpty()], 0.5));
    }
}
