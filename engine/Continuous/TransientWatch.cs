using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>Watches a transient from period to period: whether it repeats, settles, wanders, fades or grows.</summary>
/// <remarks>
/// A pattern is a number of half periods after which the resets come again. Its drift is by how much they miss.
/// </remarks>
internal sealed class TransientWatch(Kernel kernel, Transient transient)
{
    /// <summary>The panels that one transient may use.</summary>
    private const long MostWork = 1_500_000;

    /// <summary>Subharmonics are sought up to this pattern, which is 64 periods.</summary>
    private const int LongestPattern = 128;

    /// <summary>The long patterns cost more to measure, so that is done once in so many periods.</summary>
    private const int PeriodsBetweenLongLooks = 8;

    /// <summary>
    /// A drift below this is a guess for Newton's method. A longer pattern must be as much better again.
    /// </summary>
    private const double Repeating = 0.05;

    /// <summary>A drift below this is rounding error.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// A drift that stops falling below this is rounding error too, made larger by a grazing trigger.
    /// </summary>
    private const double MagnifiedRounding = 1e-9;

    /// <summary>A drift above this is real.</summary>
    private const double Wandering = 1e-6;

    /// <summary>With a drift below this, a transient may still be spiralling in on an orbit that attracts.</summary>
    private const double FarFromCandidate = 1e-2;

    /// <summary>The drift has stopped falling if it has had no new low for so many periods.</summary>
    private const int PeriodsOfStall = 20;

    /// <summary>The swing of the trigger over so many periods is the one against which growth is judged.</summary>
    private const int EarlyPeriods = 256;

    /// <summary>A swing that passes the highest one by this factor is a new height.</summary>
    private const double Rise = 1.02;

    /// <summary>Growth by this factor is divergence at any time.</summary>
    private const double SureGrowth = 1e12;

    /// <summary>Growth by this factor is divergence once the start has been forgotten.</summary>
    private const double LateGrowth = 1e3;

    /// <summary>After so many periods and the loop's memory, resets that still drift will go on doing so.</summary>
    private const int PeriodsOfPatience = 1000;

    /// <summary>Beside an orbit that attracts, a wandering transient may still be caught, so it gets longer.</summary>
    private const int PeriodsBesideCandidate = 10_000;

    /// <summary>Extra resets in so many periods in a row, after the start has faded, are there to stay.</summary>
    private const int PeriodsOfExtraResets = 32;

    /// <summary>A transient that is still fading after so many periods is followed no further.</summary>
    private const int PeriodsOfFading = 4096;

    private static readonly Failure Chattering = new(
        ResponseStatus.Chattering,
        "The resets accumulate at one instant, or pass the limit of 10,000 resets a period.");

    private static readonly Failure Divergence = new(ResponseStatus.Unstable, "The response grows without bound.");

    private readonly List<(int HalfPeriods, double Drift)> patterns = [];
    private int reviewed;
    private int nextAttempt;
    private int nextLongAttempt;
    private long resets;
    private double periodDrift;
    private double leastDrift = double.PositiveInfinity;
    private int lastGain;
    private int nextSwing = EarlyPeriods;
    private double earlySwing = double.PositiveInfinity;
    private double lastSwing;
    private bool isFading;
    private int lastPlain;
    private double highestSwing;
    private int lastRise;

    public bool IsReviewDue => transient.Period > reviewed || transient.Work > MostWork;

    /// <summary>The shortest pattern that has stopped changing, if there is one.</summary>
    public int? SettledPattern { get; private set; }

    /// <summary>Whether the loop goes on resetting more than twice a period, whatever its pattern will be.</summary>
    public bool KeepsResetting => reviewed - lastPlain >= PeriodsOfExtraResets && Elapsed > kernel.System.Memory;

    /// <summary>Whether the trigger has lately reached a new height, so that the response may yet diverge.</summary>
    public bool IsRising => lastRise > reviewed / 2;

    /// <summary>Whether there have been more extra resets so far than a start alone would bring.</summary>
    public bool HasExtraResetsOnAverage => reviewed >= PeriodsOfPatience && resets > 2.1 * reviewed;

    private double Elapsed => reviewed * 2 * kernel.HalfPeriod;

    private bool IsStalled => reviewed - lastGain >= PeriodsOfStall;

    /// <summary>Why the transient cannot go on from here, or null if it can.</summary>
    public Failure? Breakdown() =>
        transient.Chatters && transient.Swing < SureGrowth ? Chattering
        : transient.Chatters || !(transient.Swing < Math.Min(1e60, SureGrowth * earlySwing)) ? Divergence
        : null;

    /// <summary>Takes in the latest period.</summary>
    public void Review()
    {
        reviewed = transient.Period;
        (highestSwing, lastRise) =
            transient.Swing > Rise * highestSwing ? (transient.Swing, reviewed) : (highestSwing, lastRise);
        if (reviewed >= nextSwing)
        {
            earlySwing = nextSwing == EarlyPeriods ? Math.Max(1, transient.Swing) : earlySwing;
            isFading = nextSwing >= PeriodsOfFading && transient.Swing < lastSwing / 4;
            (lastSwing, transient.Swing, nextSwing) = (transient.Swing, 0, 2 * nextSwing);
        }

        lastPlain = transient.Log.Count - resets > 2 ? lastPlain : reviewed;
        var isFresh = transient.Log.Count != resets;
        (resets, periodDrift) = (transient.Log.Count, transient.Log.Drift(2, double.PositiveInfinity));
        patterns.Clear();
        var (best, longest) = (1.0, reviewed % PeriodsBetweenLongLooks == 0 ? LongestPattern : 2);
        for (var halfPeriods = 1; halfPeriods <= longest && best > MagnifiedRounding; halfPeriods++)
        {
            var drift = halfPeriods == 2 ? periodDrift : transient.Log.Drift(halfPeriods, Repeating * best);
            if (drift < Repeating * best)
            {
                patterns.Add((halfPeriods, best = drift));
            }
        }

        var least = Math.Min(periodDrift, patterns.Count > 0 ? best : periodDrift);
        (leastDrift, lastGain) = least < leastDrift ? (least, reviewed) : (leastDrift, lastGain);

        // A multiplier near -1 makes a double pattern settle long before the single one that the loop is heading for.
        var hasSettled = isFresh && (best < Rounding || (best < MagnifiedRounding && IsStalled));
        SettledPattern = hasSettled ? patterns.Find(x => x.Drift < Wandering).HalfPeriods : null;
    }

    /// <summary>
    /// The patterns that are worth solving for now, shortest first. Attempts become rarer as time goes on.
    /// </summary>
    public int[] PatternsToSolve()
    {
        var (isShortDue, isLongDue) = (reviewed >= nextAttempt, reviewed >= nextLongAttempt);
        if (patterns.Count == 0 || !(isShortDue || isLongDue || SettledPattern is not null))
        {
            return [];
        }

        int[] due =
        [
            .. patterns.Select(pattern => pattern.HalfPeriods)
                .Where(halfPeriods => SettledPattern is not null || (halfPeriods <= 2 ? isShortDue : isLongDue)),
        ];
        var next = reviewed + 1 + reviewed / 4;
        (nextAttempt, nextLongAttempt) =
            (due is [<= 2, ..] ? next : nextAttempt, due is [.., > 2] ? next : nextLongAttempt);
        return due;
    }

    /// <summary>
    /// Why following the transient further is of no use, or null. Only once it has forgotten its start can it show that
    /// it grows or never repeats. Before that it can only be too long, which is the status NotSolved.
    /// </summary>
    public Failure? ReasonToStop(bool hasCandidate)
    {
        var isSpent = transient.Work > MostWork;
        var hasForgotten = Elapsed > (isSpent ? 1 : 4) * kernel.System.Memory;

        // A loop that oscillates on its own under a slow input has few periods, each with hundreds of resets.
        var wanders = hasForgotten && (reviewed >= PeriodsOfPatience
            ? periodDrift > (hasCandidate ? FarFromCandidate : Wandering) && reviewed - lastGain > reviewed / 8
                && (!hasCandidate || reviewed >= PeriodsBesideCandidate)
            : periodDrift > Wandering && IsStalled && transient.Work > MostWork / 2);
        if (!wanders && !isSpent && (hasForgotten || !isFading))
        {
            return null;
        }

        var isTooLong = !wanders && (!hasForgotten || periodDrift < FarFromCandidate);
        return hasForgotten && transient.Swing > LateGrowth * earlySwing ? Divergence : new(
            isTooLong ? ResponseStatus.NotSolved : ResponseStatus.NoSteadyState,
            Invariant($"The resets did not settle into a pattern within {reviewed} periods."));
    }
}
