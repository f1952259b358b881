using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>A sampled loop of models with its hardware, from rest, one stretch of samples at a time.</summary>
internal sealed class LoopRunner
{
    /// <summary>Past this size an error has diverged beyond doubt, and its square would soon overflow.</summary>
    private const double Runaway = 1e100;

    private readonly SampledElement element;
    private readonly JumpCondition condition;
    private readonly AntiWindup?[] antiWindup;
    private readonly double[] elementState;
    private readonly (double Low, double High) limits;
    private readonly double resolution;
    private readonly bool jumps;

    /// <summary>
    /// From the plant's states and its older and newer input, to its next states and its next output.
    /// </summary>
    private readonly double[] plant;
    private readonly double[] forces;
    private double[] plantState, nextState;
    private FilterRunner c1, c2, c3, c4, cs;
    private int oldestForce;
    private long sample;

    /// <param name="controller">The controller.</param>
    /// <param name="held">The plant.</param>
    /// <param name="output">Its C and D give y.</param>
    /// <param name="hardware">The encoder and the limit.</param>
    /// <param name="antiWindup">The scheme of each block, or none.</param>
    /// <param name="jumps">Whether the element's states jump when its law says so.</param>
    public LoopRunner(
        SampledController controller, HeldModel held, StateSpace output, Hardware hardware, AntiWindup?[] antiWindup,
        bool jumps)
    {
        (element, this.antiWindup, this.jumps) = (controller.Element, antiWindup, jumps);
        (condition, elementState) = (element.Law.Start(), new double[element.StateCount]);
        (c1, c2, c3) = (new(controller.C1), new(controller.C2), new(controller.C3));
        (c4, cs) = (new(controller.C4), new(controller.Cs));
        (limits, resolution) = (hardware.Saturation ?? (double.MinValue, double.MaxValue), hardware.Resolution);

        var order = held.System.Order;
        double[] Column(ReadOnlySpan<double> next, double through) =>
            [.. next, Matrix.Dot(output.C, next) + through];
        plant =
        [
            .. Enumerable.Range(0, order).SelectMany(state => Column(held.Step.Column(state), 0)),
            .. Column(held.Older, 0),
            .. Column(held.Newer, output.D),
        ];
        (plantState, nextState, forces) = (new double[order + 2], new double[order + 2], new double[held.Delay + 1]);
    }

    /// <summary>The true r - y at each sample of the last stretch.</summary>
    public double[] Error { get; } = new double[ScenarioInputs.Stretch];

    /// <summary>The force after its limit at each sample of the last stretch.</summary>
    public double[] Force { get; } = new double[ScenarioInputs.Stretch];

    /// <summary>The places in the last stretch at which the element's law fired.</summary>
    public List<int> Resets { get; } = [];

    /// <summary>The places in the last stretch at which the limit cut the force.</summary>
    public List<int> Saturated { get; } = [];

    public double Resolution => resolution;

    public bool HasOverflowed { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ScenarioInputs inputs)
    {
        var (reference, disturbance, noise) = (inputs.Signals[0], inputs.Signals[1], inputs.Signals[2]);
        var (state, next, order, count) = (plantState, nextState, plantState.Length - 2, inputs.Count);
        var hasElement = elementState.Length > 1;
        Resets.Clear();
        Saturated.Clear();
        for (var k = 0; k < count; k++)
        {
            var y = state[order];
            var seen = resolution > 0 ? resolution * Math.Round((y + noise[k]) / resolution) : y + noise[k];
            var e = reference[k] - c4.Step(seen);
            var z = c1.Step(e);
            var trigger = cs.Step(z);
            element.Advance(elementState, z);
            if (!(trigger * condition.QuietSign > 0) && hasElement && condition.Fires(sample + k, trigger))
            {
                Reset(k, trigger);
            }

            var sum = element.OutputOf(elementState) + c2.Step(z);
            var force = c3.Step(sum) + inputs.Feedforward[k];
            if (force < limits.Low || force > limits.High)
            {
                force = Limit(k, force, e, z, sum);
            }

            (Error[k], Force[k]) = (reference[k] - y, force);
            (state[order], forces[oldestForce]) = (forces[oldestForce], force + disturbance[k]);
            oldestForce = oldestForce + 1 == forces.Length ? 0 : oldestForce + 1;
            state[order + 1] = forces[oldestForce];
            Matrix.Combine(plant, state, next.AsSpan(0, order + 1));
            (state, next) = (next, state);
        }

        (plantState, nextState, sample) = (state, next, sample + count);
        foreach (ref var value in plantState.AsSpan())
        {
            value = FilterRunner.Flushed(value);
        }

        foreach (ref var value in elementState.AsSpan())
        {
            value = FilterRunner.Flushed(value);
        }

        foreach (var filter in (ReadOnlySpan<FilterRunner>)[c1, c2, c3, c4, cs])
        {
            filter.Flush();
        }

        HasOverflowed |= !(Math.Abs(Error[count - 1]) + Math.Abs(Force[count - 1]) < Runaway);
    }

    private void Reset(int place, double trigger)
    {
        if (condition.IsReset(elementState[0], trigger))
        {
            Resets.Add(place);
        }

        if (jumps)
        {
            element.Law.Apply(elementState, trigger);
        }
    }

    private double Limit(int place, double wanted, double e, double z, double sum)
    {
        var force = Math.Clamp(wanted, limits.Low, limits.High);
        ReadOnlySpan<double> Gains(int block, double input) =>
            antiWindup.ElementAtOrDefault(block) is { } scheme && scheme.Holds(input, wanted - force)
                ? scheme.Gains : [];

        Saturated.Add(place);
        c1.Subtract(Gains(0, e), e);
        Matrix.AddScaled(elementState.AsSpan(0, Gains(1, z).Length), -z, Gains(1, z));
        c2.Subtract(Gains(2, z), z);
        c3.Subtract(Gains(3, sum), sum);
        return force;
    }
}
