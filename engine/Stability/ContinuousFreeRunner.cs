using System.Numerics;

namespace Hosidf.Engine;

/// <summary>A free run in continuous time. A delay is its Padé approximant here.</summary>
internal sealed class ContinuousFreeRunner(
    ContinuousTime model, Realisation system, Burst burst, bool hasHiddenIntegrator)
    : FreeRunner(
        burst, system.Rest(burst.Frequency.RadiansPerSecond, burst.Input), hasHiddenIntegrator ? system.A : null)
{
    /// <summary>A step may change the size by so many powers of ten, so that no zero drowns in its noise.</summary>
    private const double LargestChange = 2;

    private readonly Complex[] forced =
        model.Closed.Forced(burst.Frequency.RadiansPerSecond, burst.Input).Phasors;

    private double time;
    private double span = 1 / model.Bandwidth;
    private bool startsAtZero = true;

    protected override (double Seconds, bool HasReset, bool EndsBurst, long Cost) Step()
    {
        var (trigger, burstEnd) = (system.Rows.Length - 1, Burst.Periods / Burst.Frequency.Hertz);
        Sinusoid Driven(int signal) =>
            IsFree ? new(0, 1 / span) : new(forced[signal], Burst.Frequency.RadiansPerSecond);

        span = Math.Min(Math.Abs(LastChange) > LargestChange ? span / 4 : span, 1 / Math.Max(system.Growth, 0));
        var flow = system.Flow.SuitedTo(span);
        var from = IsFree ? 0 : time;
        var to = Math.Min(from + Math.Min(span, flow.Horizon), IsFree ? double.MaxValue : burstEnd);
        var noise = ZeroSearch.RelativeNoise * system.Rows[trigger].Zip(State, (row, x) => Math.Abs(row * x)).Sum();
        var zeros = new ZeroSearch(noise, startsAtZero);
        var cursor = flow.Follow(trigger, State, Driven(trigger), from, to);
        var (panels, zero) = (0, default(double?));
        for (; zero is null && cursor.MoveNext(out var panel); panels++)
        {
            zero = zeros.Find(panel);
        }

        time = zero ?? to;
        State = flow.Exponential.Apply(time - from, State);
        (startsAtZero, span) = zero is null ? (false, 2 * span) : (!system.TriggerJumps, span);
        if (zero is not null)
        {
            double Value(int signal) => Matrix.Dot(system.Rows[signal], State) + Driven(signal).Evaluate(time).Value;
            var sizes = model.Loop.Reset.Law.Gains.Select((gain, j) => gain * Value(LoopSignal.State + j));
            foreach (var (j, size) in sizes.ToArray().Index())
            {
                Matrix.AddScaled(State, size, system.Jumps[j]);
            }
        }

        var cost = (1500 + Panel.Size * State.Length) * (panels + 4L) + 20 * State.Length * State.Length;
        return (time - from, zero is not null, !IsFree && time >= burstEnd, cost);
    }
}
