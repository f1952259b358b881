using System.Numerics;

namespace Hosidf.Engine;

/// <summary>A free run on a clock, a stride of samples at a time.</summary>
internal sealed class SampledFreeRunner(
    SampledTime loop, LoopRecursion recursion, Burst burst, Matrix? drift, double angle)
    : FreeRunner(burst, recursion.StartOf(angle, 0, burst.Input), drift)
{
    /// <summary>At rest, the trigger is a difference that leaves this share of the sine as rounding error.</summary>
    private const double Rounding = 1e-10;

    private readonly Complex[] forced = loop.Closed.Forced(angle, burst.Input);
    private readonly long burstEnd = (long)Math.Round(burst.Periods * Math.Tau / angle);
    private readonly double[] triggers = new double[recursion.Stride];
    private readonly JumpLaw law = loop.Closed.Controller.Element.HomogeneousLaw;
    private readonly JumpCondition condition = loop.Closed.Controller.Element.HomogeneousLaw.Start();
    private long sample;

    protected override (double Seconds, bool HasReset, bool EndsBurst, long Cost) Step()
    {
        var (trigger, first) = (loop.Closed.Trigger, sample);
        double Driven(int signal, long at) => IsFree ? 0 : new Sinusoid(forced[signal], angle).Evaluate(at).Value;

        Array.Clear(triggers);
        for (var i = 0; i < State.Length; i++)
        {
            Matrix.AddScaled(triggers, State[i], recursion.Outlook[trigger][i]);
        }

        var count = IsFree ? triggers.Length : (int)Math.Min(triggers.Length, burstEnd - sample);
        var (deadZone, hasReset) = (IsFree ? 0 : Rounding * forced[trigger].Magnitude, false);
        for (; sample < first + count && !hasReset; sample++)
        {
            var value = triggers[sample - first] + Driven(trigger, sample);
            hasReset = !(value * condition.QuietSign > 0)
                && condition.Fires(sample, Math.Abs(value) > deadZone ? value : 0);
        }

        var (last, jumps) = ((int)(sample - first - 1), hasReset ? law.States.Length : 0);
        var (next, there) = (recursion.Powers[last].Apply(State), triggers[last] + Driven(trigger, sample - 1));
        for (var j = 0; j < jumps; j++)
        {
            var before = Driven(LoopSignal.State + j, sample - 1);
            for (var i = 0; i < State.Length; i++)
            {
                before += recursion.Outlook[LoopSignal.State + j][i][last] * State[i];
            }

            hasReset = condition.IsReset(before, there);
            Matrix.AddScaled(next, law.After(j, before, there) - before, recursion.Jumps[j].Next);
        }

        State = next;
        var cost = 500 + State.Length * (State.Length + triggers.Length);
        return ((sample - first) / loop.Rate, hasReset, !IsFree && sample == burstEnd, cost);
    }
}
