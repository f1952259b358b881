using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>
/// Follows a loop with true delays by the method of steps, beside the same loop with Padé approximants, until the two
/// agree. They share their slow modes, so that takes only a few delays. The result is their difference.
/// </summary>
internal sealed class MethodOfSteps
{
    /// <summary>The part of a signal's peak to which each step is resolved, and at which the run ends.</summary>
    public const double Accuracy = 1e-13;

    /// <summary>A difference that has stopped falling below this part of the peak is rounding error.</summary>
    private const double RoundingFloor = 1e-10;

    private const int MostSteps = 40_000;

    /// <summary>A step that is longer than a delay feeds itself, and is repeated at most so often.</summary>
    private const int MostRounds = 8;

    private readonly LoopNetwork exact;
    private readonly Realisation model;
    private readonly DelayStepper stepper;
    private readonly int signals;

    /// <summary>The signals and then the inputs of the delays, in either loop.</summary>
    private readonly double[][] exactRows;
    private readonly double[][] modelRows;

    /// <summary>For a signal the difference so far, and for a delay what has gone into it.</summary>
    private readonly List<Panel>[] panels;
    private readonly List<bool> breaks = [];
    private readonly double[] peaks;
    private double[] exactState = [];
    private double[] modelState = [];
    private double triggerStart = double.PositiveInfinity;
    private int steps;

    private MethodOfSteps(LoopNetwork exact, Realisation model)
    {
        (this.exact, this.model, signals) = (exact, model, exact.Signals.Length);
        stepper = new DelayStepper(exact, model.Network);
        exactRows = [.. exact.Signals, .. exact.Delays.Select(delay => delay.Input)];
        modelRows = [.. model.Network.Signals, .. model.Network.Delays.Select(delay => delay.Input)];
        panels = Array.ConvertAll(exactRows, _ => new List<Panel>());
        peaks = new double[exactRows.Length];
    }

    private double Longest => exact.Delays.Max(delay => delay.Seconds);

    /// <summary>What the approximants miss when one variable is set to 1 at rest, or null if that never ends.</summary>
    /// <param name="exact">The loop with its delays left open.</param>
    /// <param name="model">The loop with approximants.</param>
    /// <param name="variableOf">Picks a state, for a jump, or an input, for a step.</param>
    public static DelayCorrection? Run(LoopNetwork exact, Realisation model, Func<LoopNetwork, int> variableOf) =>
        new MethodOfSteps(exact, model).Run(variableOf(exact), variableOf(model.Network));

    private DelayCorrection? Run(int exactVariable, int modelVariable)
    {
        exactState = Matrix.UnitVector(exact.Rates.Size, exactVariable);
        modelState = Matrix.UnitVector(model.Network.Rates.Size, modelVariable);
        var lastPeak = Math.Max(Longest, Math.Min(model.Memory, 1 / Math.Max(0, model.Growth)));
        for (var time = Longest / 8; time < lastPeak; time *= 2)
        {
            NotePeaks(stepper.ModelAfter(time, modelState));
        }

        var kinks = new KinkSchedule(exact, exactVariable);
        var roundTrip = exact.Delays.Sum(delay => delay.Seconds);
        var (now, earlierLevel) = (0.0, double.PositiveInfinity);
        while (steps < MostSteps)
        {
            var first = breaks.Count;
            for (var end = now + roundTrip * (1 - 1e-9); now < end && steps < MostSteps;)
            {
                var next = kinks.Next(now + Longest);
                Advance(now, next);
                (now, breaks[^1]) = (next, true);
            }

            var level =
                Enumerable.Range(0, signals).Max(i => panels[i][first..].Max(x => x.Bound) / (peaks[i] + 1e-300));
            var hasEnded = level < Accuracy || (level < RoundingFloor && level > earlierLevel / 2);
            if (hasEnded && first > 0 && steps < MostSteps)
            {
                Pulse[] pulses = [.. panels[..signals].Select((x, i) => new Pulse(x, breaks, Accuracy * peaks[i]))];
                return new(pulses, peaks[..signals], Math.Max(Accuracy, level), Math.Min(triggerStart, now));
            }

            earlierLevel = level;
        }

        return null;
    }

    private void Advance(double from, double to)
    {
        if (steps++ < MostSteps && !TryStep(from, to))
        {
            Advance(from, (from + to) / 2);
            Advance((from + to) / 2, to);
        }
    }

    /// <summary>Takes a step, unless one panel cannot hold some signal over it.</summary>
    private bool TryStep(double from, double to)
    {
        var shortest = exact.Delays.Min(delay => delay.Seconds) * (1 + 1e-9);
        var isShortEnough = to - from <= Math.Min(shortest, 1 / model.FastestRate);
        var modelStates = stepper.ModelOver(to - from, modelState);
        Array.ForEach(modelStates, NotePeaks);
        var approximate =
            Array.ConvertAll(modelRows[..signals], row => DelayStepper.Through(from, to, row, modelStates));
        if (!isShortEnough && !Resolves(approximate, modelRows, modelState))
        {
            return false;
        }

        Panel[] real = [];
        double[][] exactStates;
        for (var round = 0; ; round++)
        {
            var before = real;
            var forcing = exact.Delays.Select((_, delay) => Forcing(delay, from, to, before)).ToArray();
            exactStates = stepper.ExactOver(to - from, exactState, forcing);
            real = Array.ConvertAll(exactRows, row => DelayStepper.Through(from, to, row, exactStates));
            if (to - from <= shortest || (round > 0 && Agree(before, real)))
            {
                break;
            }

            if (round == MostRounds)
            {
                return false;
            }
        }

        var arriving = exact.Delays.Select((delay, i) => Sent(i, from - delay.Seconds));
        double[] start = [.. exactState[..exact.VariableOfDelay(0)], .. arriving];
        if (!isShortEnough && !Resolves(real, exactRows, start))
        {
            return false;
        }

        triggerStart = real[signals - 1].Bound > 0 ? Math.Min(triggerStart, from) : triggerStart;
        for (var i = 0; i < real.Length; i++)
        {
            if (i < signals)
            {
                Matrix.AddScaled(real[i].Terms, -1, approximate[i].Terms);
            }

            panels[i].Add(real[i]);
        }

        breaks.Add(false);
        (exactState, modelState) = (exactStates[^1], modelStates[^1]);
        return true;
    }

    /// <summary>What comes out of a delay during a step. A part from the step itself is its latest estimate.</summary>
    private Panel Forcing(int delay, double from, double to, Panel[] estimate)
    {
        var values = Panel.NodesOf(from, to);
        foreach (ref var value in (Span<double>)values)
        {
            var time = value - exact.Delays[delay].Seconds;
            value = time < from ? Sent(delay, time) : estimate.Length > 0 ? estimate[signals + delay].At(time) : 0;
        }

        return Panel.Through(from, to, values);
    }

    /// <summary>What went into a delay just after an earlier time.</summary>
    private double Sent(int delay, double time)
    {
        var (history, after) = (panels[signals + delay], time + KinkSchedule.Coincidence * (Math.Abs(time) + Longest));
        return after < 0 || history.Count == 0 ? 0 : Curve.PanelAt(CollectionsMarshal.AsSpan(history), after).At(time);
    }

    /// <summary>
    /// The last terms show a panel that is too wide. Its first value shows a burst before its first node.
    /// </summary>
    private bool Resolves(Panel[] candidates, double[][] rows, double[] start) => candidates.Index().All(x =>
        Math.Abs(x.Item.Terms[^1]) + Math.Abs(x.Item.Terms[^2]) <= Accuracy * peaks[x.Index]
        && Math.Abs(x.Item.Ends.First - Matrix.Dot(rows[x.Index], start)) <= 100 * Accuracy * peaks[x.Index]);

    private bool Agree(Panel[] before, Panel[] after) => Enumerable.Range(0, after.Length).All(i =>
    {
        var change = after[i];
        Matrix.AddScaled(change.Terms, -1, before[i].Terms);
        return change.Bound <= Accuracy * peaks[i];
    });

    /// <summary>
    /// A signal that is a small difference of large terms counts as a part of them, for their rounding.
    /// </summary>
    private void NotePeaks(double[] state)
    {
        for (var i = 0; i < peaks.Length; i++)
        {
            var parts = 0.0;
            for (var k = 0; k < state.Length; k++)
            {
                parts += Math.Abs(modelRows[i][k] * state[k]);
            }

            peaks[i] = Math.Max(peaks[i], Math.Max(Math.Abs(Matrix.Dot(modelRows[i], state)), parts / 10));
        }
    }
}

/// <summary>The true response of a loop with delays to one jump or step, less that with approximants.</summary>
/// <param name="Pulses">The difference in each <see cref="LoopSignal"/>.</param>
/// <param name="Peaks">About how large each signal becomes.</param>
/// <param name="CutOff">The part of the peaks at which the pulses were ended.</param>
/// <param name="TriggerStart">The time until which the true trigger is zero.</param>
internal sealed record DelayCorrection(Pulse[] Pulses, double[] Peaks, double CutOff, double TriggerStart);
