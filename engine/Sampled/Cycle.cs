using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Some samples of one channel, given the first and their number.</summary>
internal delegate double[] SampleTrace(int channel, long first, int count);

/// <summary>
/// The samples over which a sampled loop's response repeats, or over which its long-run mean is taken.
/// </summary>
/// <param name="Period">The input's phase at each sample.</param>
/// <param name="First">The first of the samples.</param>
/// <param name="Repetitions">The number of the clock's common periods that they cover.</param>
/// <param name="Jumps">The resets among them.</param>
/// <param name="Sizes">The sizes of the signals that were asked for, by channel.</param>
/// <param name="Trace">Works out the samples themselves, which are too many to keep.</param>
internal sealed record Cycle(
    CommonPeriod Period, long First, long Repetitions, JumpRecord Jumps, Dictionary<int, SampleSizes> Sizes,
        SampleTrace Trace)
{
    /// <summary>
    /// The longest subharmonic, in periods, that is looked for where input and clock share no period.
    /// </summary>
    private const int LongestSubharmonic = 16;

    /// <summary>The clock alone moves a reset by up to this many samples from one period to the next.</summary>
    private const double Jitter = 2;

    /// <summary>Even lines below this share of the jumps are what is left of the start.</summary>
    private const double LeastAsymmetry = 1e-10;

    /// <summary>
    /// Past this many phases of the clock, a sample misses a sinusoid's crest by less than 1e-8 of it.
    /// </summary>
    private const long LongestLinearCycle = 1 << 15;

    public bool Repeats { get; init; } = true;

    /// <summary>What is left of the start in the jumps, relative to their size, if it has not died away.</summary>
    public double Unsettled { get; init; }

    /// <summary>Whether the jumps come from the finite sum, and not from the run.</summary>
    public bool IsSolved { get; init; }

    /// <inheritdoc cref="LoopStepper.Switches"/>
    public JumpRecord? Switches { get; init; }

    /// <summary>What a result lists as resets.</summary>
    public JumpRecord Resets => Switches ?? Jumps;

    public long Length => Repetitions * Period.Samples;

    /// <summary>
    /// The error of the jumps' lines, relative to their sum: zero if the response repeats exactly. Where only some
    /// periods have extra resets, their share is known to one period.
    /// </summary>
    public double Scatter => Unsettled + (!Repeats ? 1 / Math.Sqrt(Repetitions * Period.Periods)
        : Period.IsExact ? 0
        : Math.Tau * Jitter / Period.Samples
            + (Switches is not null || Jumps.Count % (2 * Period.Periods) == 0 ? 0 : 1.0 / Period.Periods));

    /// <summary>The cycle of a loop that does not reset.</summary>
    public static Cycle OfSinusoids(double ratio, double phase, Complex[] phasors, int[] channels)
    {
        var period = CommonPeriod.Of(ratio, LongestLinearCycle, LongestLinearCycle, 0) with { Start = phase };
        double[] Trace(int channel, long first, int count)
        {
            var values = new double[count];
            period.Fill(values, phasors[channel], first);
            return values;
        }

        var sizes =
            channels.ToDictionary(channel => channel, channel => SampleSizes.OfSinusoid(phasors[channel], period));
        return new(period, 0, 1, new(0), sizes, Trace);
    }

    /// <summary>2 if the even harmonics vanish, and otherwise 1.</summary>
    public int StepOfOrders(int states) => Enumerable.Range(0, states).All(state =>
    {
        var lines = Jumps.Lines(Period, state, 1, 4);
        var even = Math.Max(lines[1].Magnitude, lines[3].Magnitude);
        return even <= (LeastAsymmetry + 2 * Scatter) * Jumps.Total(state);
    }) ? 2 : 1;

    /// <summary>The periods of the input after which a subharmonic repeats, or else 1.</summary>
    public int PeriodsOfResponse()
    {
        var periods = Repetitions * Period.Periods;
        if (!Repeats || Period.IsExact)
        {
            return Repeats && Repetitions > 1 ? (int)periods : 1;
        }

        // The sizes of the jumps may follow the clock closely, so it is their instants that tell a subharmonic.
        var instants = new JumpRecord(1);
        for (var i = 0; i < Resets.Count; i++)
        {
            instants.Add(Resets.Samples[i], [i % 2 == 0 ? 1 : -1]);
        }

        bool HasLine(int divisor) => periods % divisor == 0
            && instants.Lines(Period with { Samples = divisor * Period.Samples }, 0, 1, 1)[0].Magnitude
                > Jitter * Period.Angle / divisor * instants.Count;
        return Enumerable.Range(2, LongestSubharmonic - 1).LastOrDefault(HasLine, 1);
    }

    /// <summary>The harmonics J_n = (2j/N) Σ δ e^(-jnθk) of the train of jumps, for each reset state.</summary>
    public Complex[][] Trains(int states, int step, int count) =>
    [
        .. Enumerable.Range(0, states).Select(state =>
            Array.ConvertAll(Jumps.Lines(Period, state, step, count), line => line * new Complex(0, 2.0 / Length))),
    ];

    /// <summary>
    /// The samples of the resets in so many periods of the input. Their number may differ from one period to the next,
    /// so these are the periods in which they come thickest.
    /// </summary>
    public long[] BusiestResets(int periods)
    {
        var samples = Resets.Samples.ToArray();
        long Numbered(int index) => samples[index % samples.Length] + index / samples.Length * Length;

        // The trigger's sign comes back, so resets come in pairs, unless a dwell leaves most of them out.
        var mean = (double)samples.Length * periods / (Repetitions * Period.Periods);
        var count = (int)(mean < 2 * periods ? Math.Ceiling(mean) : 2 * Math.Ceiling(mean / 2));
        var (best, shortest) = (0, long.MaxValue);
        for (var first = 0; first < samples.Length; first++)
        {
            var span = Numbered(first + count) - Numbered(first);
            (best, shortest) = span + 1 < shortest ? (first, span) : (best, shortest);
        }

        return [.. Enumerable.Range(best, count).Select(Numbered)];
    }
}
