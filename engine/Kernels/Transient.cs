namespace Hosidf.Engine;

/// <summary>
/// Follows the loop from one reset to the next. It tells the solver how many resets to look for and roughly where,
/// and which steady state the loop reaches when there are several.
/// </summary>
internal sealed class Transient
{
    /// <summary>
    /// An excursion of the trigger below this part of its amplitude may belong to resets that accumulate.
    /// </summary>
    private const double SmallExcursion = 1e-4;

    /// <summary>An excursion below this part is about to drown in noise.</summary>
    private const double VanishingExcursion = 1e-10;

    private readonly Kernel kernel;

    /// <summary>
    /// With a delay, the corrections that still last: for each reset state, and then for the trigger.
    /// </summary>
    private readonly PulseSum[] corrections;
    private double[] state;

    /// <summary>The time within the period. Counting from the start would cost digits.</summary>
    private double time;
    private ZeroSearch search;
    private int resetsInPeriod;
    private double lastExcursion;
    private double lastRatio;
    private int shrinkingInARow;
    private bool accumulates;

    private Transient(Kernel kernel, double[] state, ZeroSearch search)
    {
        (this.kernel, this.state, this.search, Log) = (kernel, state, search, new ResetLog(kernel));
        corrections =
            kernel.Model.HasDelay ? [.. Enumerable.Range(0, kernel.ResetStates + 1).Select(_ => new PulseSum())] : [];
    }

    public ResetLog Log { get; }

    /// <summary>The number of whole periods gone by.</summary>
    public int Period { get; private set; }

    /// <summary>The number of panels evaluated, as a measure of cost that is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>The largest value of the trigger since this was last set, over its base-linear amplitude.</summary>
    public double Swing { get; set; }

    /// <summary>Whether the resets accumulate or pass the limit.</summary>
    public bool Chatters => accumulates || resetsInPeriod > Limits.ResetsPerPeriod;

    /// <summary>The loop at rest at time 0. With a delay, the model must have the correction for this input.</summary>
    public static Transient FromRest(Kernel kernel)
    {
        var rest = kernel.System.Rest(kernel.Omega, kernel.Forced.Input);
        if (!kernel.Model.HasDelay)
        {
            return new(kernel, rest, new ZeroSearch(kernel.Noise, startsAtZero: true));
        }

        var step = kernel.Model.AfterStep(kernel.Forced.Input)!;
        var leftOut = TimeModel.StartAccuracy * step.Peaks[^1] * kernel.Omega * step.Pulses[^1].End;
        var transient = new Transient(kernel, rest, new ZeroSearch(kernel.Noise + leftOut, startsAtZero: true));
        foreach (var (i, pulses) in transient.corrections.Index())
        {
            pulses.Add(TimeModel.AtStart(step, LoopSignal.State + i, kernel.Omega), 0, 1, 0);
        }

        // A trigger that the input has not reached yet is zero, and fires nothing.
        transient.MoveTo(step.TriggerStart);
        return transient;
    }

    /// <summary>The loop just after the first jump of a complete orbit.</summary>
    public static Transient From(Kernel kernel, Orbit orbit)
    {
        var first = orbit.Jumps[0];
        var shift = first.Time < 0 ? 2 * kernel.HalfPeriod : 0;
        var transient =
            new Transient(kernel, first.StateAfter!, kernel.SearchAfterReset()) { time = first.Time + shift };
        var since = first.Time - kernel.Model.CorrectionTime;
        for (var index = 0; orbit.Numbered(index) is var jump && jump.Time > since; index--)
        {
            transient.AddCorrections(jump.Time + shift, jump.Size, jump.Sign);
        }

        return transient;
    }

    /// <summary>Moves to the next reset, or on by at most a period. Returns whether there was a reset.</summary>
    public bool Advance()
    {
        var end = time + Math.Min(2 * kernel.HalfPeriod, kernel.Flow.Horizon);
        var cursor = kernel.Flow.Follow(kernel.Trigger, state, kernel.Forced[kernel.Trigger], time, end);
        double? zero = null;
        while (zero is null && cursor.MoveNext(out var panel))
        {
            Work++;
            zero = corrections is [.., { Count: > 0 } pulses] ? FindCorrected(panel, pulses) : search.Find(panel);
        }

        MoveTo(zero ?? end);
        var excursion = search.Excursion / kernel.Forced.Trigger.Magnitude;
        Swing = Math.Max(Swing, excursion);
        if (zero is not null)
        {
            WatchForAccumulation(excursion);
            Reset();
        }

        return zero is not null;
    }

    /// <summary>
    /// The corrections are small, so they are worked out only where they could bring the trigger to zero.
    /// </summary>
    private double? FindCorrected(in Panel panel, PulseSum pulses)
    {
        Work += pulses.Count / 16;
        if (search.StaysClear(panel, pulses.BoundFrom(panel.From)) || pulses.Count == 0)
        {
            return search.Find(panel);
        }

        if (pulses.SmoothUntil(panel.From) < panel.From + panel.Width / 3)
        {
            return FindCorrected(panel.Half(right: false), pulses) ?? FindCorrected(panel.Half(right: true), pulses);
        }

        for (var from = panel.From; from < panel.To;)
        {
            var piece = pulses.Over(panel, from);
            Work += 1 + pulses.Count / 2;
            if (search.Find(piece) is { } zero)
            {
                return zero;
            }

            from = piece.To;
        }

        return null;
    }

    private void MoveTo(double later)
    {
        state = kernel.Flow.Exponential.Apply(later - time, state);
        for (time = later; time >= 2 * kernel.HalfPeriod; time -= 2 * kernel.HalfPeriod)
        {
            (Period, resetsInPeriod) = (Period + 1, 0);
            foreach (var pulses in corrections)
            {
                pulses.MoveOrigin(2 * kernel.HalfPeriod);
            }
        }
    }

    /// <summary>
    /// Resets accumulate if the excursions between them keep shrinking, and will soon drown in noise. The gentler of
    /// the last two ratios counts, from the excursion before, since one close pair of zeros is no accumulation.
    /// </summary>
    private void WatchForAccumulation(double excursion)
    {
        var ratio = excursion / lastExcursion;
        var trend = Math.Max(ratio, lastRatio);
        shrinkingInARow = ratio < 1 ? shrinkingInARow + 1 : 0;
        var foreseen = lastExcursion * trend * trend * trend;
        accumulates = shrinkingInARow >= 3 && lastExcursion < SmallExcursion && foreseen < VanishingExcursion;
        (lastExcursion, lastRatio) = (excursion, ratio);
    }

    private void Reset()
    {
        var size = new double[kernel.ResetStates];
        for (var j = 0; j < size.Length; j++)
        {
            var signal = LoopSignal.State + j;
            var deviation =
                Matrix.Dot(kernel.System.Rows[signal], state) + (corrections is [] ? 0 : corrections[j].At(time));
            size[j] = kernel.Element.Law.Gains[j] * (kernel.Forced[signal].Evaluate(time).Value + deviation);
        }

        Log.Add(Period, new Jump(time, size, kernel.Jumped(state, size)));
        AddCorrections(time, size, sign: 1);
        resetsInPeriod++;
        search = kernel.SearchAfterReset();
    }

    private void AddCorrections(double start, double[] size, int sign)
    {
        for (var i = 0; i < corrections.Length; i++)
        {
            var negligible = ZeroSearch.RelativeNoise * kernel.Forced.Phasors[LoopSignal.State + i].Magnitude;
            for (var j = 0; j < size.Length; j++)
            {
                corrections[i].Add(kernel.Model.Correction(LoopSignal.State + i, j), start, sign * size[j], negligible);
            }
        }
    }
}
