using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The frequency responses of a sampled loop without its resets, open or closed: from its input, and from a jump of
/// each reset state. They have each <see cref="LoopSignal"/>, and after the trigger the element's input z.
/// </summary>
internal sealed class SampledPaths(SampledController controller, HeldPlant plant, bool isClosed)
{
    private readonly int[] resets = controller.Element.Continuous.ResetStates;

    public SampledController Controller => controller;

    public HeldPlant Plant => plant;

    public int ResetStates => resets.Length;

    public int Trigger => LoopSignal.Trigger(resets.Length);

    public int ElementInput => Trigger + 1;

    public int Channels => Trigger + 2;

    /// <summary>The base-linear loop gain, C4 included.</summary>
    public Complex LoopGain(double angle) => BlocksAt(angle).Gain;

    /// <summary>The response of C3 and the plant.</summary>
    public Complex BehindElement(double angle) => controller.C3.At(new(angle)) * plant.At(new(angle));

    /// <summary>Their gain for a constant, or null if they integrate it.</summary>
    public double? ConstantGain()
    {
        var gain = BehindElement(CirclePoint.NearZero);
        return CirclePoint.Integrates(gain, BehindElement(2 * CirclePoint.NearZero)) ? null : gain.Real;
    }

    /// <summary>The phasor of each channel under the input sin(θk).</summary>
    public Complex[] Forced(double angle, LoopInput input)
    {
        var at = BlocksAt(angle);
        var sensitivity = isClosed ? 1 / (1 + at.Gain) : 1;
        var error = sensitivity * input switch
        {
            LoopInput.Reference => 1,
            LoopInput.Disturbance => -at.C4 * at.Plant,
            _ => -at.C4,
        };

        var phasors = new Complex[Channels];
        FollowError(at, error, phasors);
        phasors[LoopSignal.Control] = at.Controller * error;
        phasors[LoopSignal.Output] = at.Plant * (input == LoopInput.Disturbance ? sensitivity : at.Controller * error);
        return phasors;
    }

    /// <summary>
    /// For each reset state, the response of each channel to a unit jump. A state's own response holds the jump.
    /// </summary>
    public Complex[][] FromJumps(double angle)
    {
        var at = BlocksAt(angle);
        var paths = new Complex[resets.Length][];
        for (var j = 0; j < paths.Length; j++)
        {
            var path = paths[j] = new Complex[Channels];
            var direct = at.OutputRow[resets[j]] * at.Z.Value;
            path[LoopSignal.Control] = direct * at.C3 / (isClosed ? 1 + at.Gain : 1);
            path[LoopSignal.Output] = path[LoopSignal.Control] * at.Plant;
            FollowError(at, isClosed ? -path[LoopSignal.Output] * at.C4 : 0, path);
            path[LoopSignal.Element] += direct;
            for (var i = 0; i < resets.Length; i++)
            {
                path[LoopSignal.State + i] += at.StateRows[i][resets[j]] * at.Z.Value;
            }
        }

        return paths;
    }

    private void FollowError(Blocks at, Complex error, Complex[] phasors)
    {
        var z = phasors[ElementInput] = at.C1 * error;
        (phasors[LoopSignal.Error], phasors[LoopSignal.Element], phasors[Trigger]) = (error, at.Element * z, at.Cs * z);
        for (var i = 0; i < resets.Length; i++)
        {
            phasors[LoopSignal.State + i] = Driven(at.StateRows[i], at.Z) * z;
        }
    }

    /// <summary>From the element's input to what a row of (zI - Transition)⁻¹ reads.</summary>
    private Complex Driven(Complex[] row, CirclePoint z)
    {
        var (now, before, sum) = (controller.Element.Now, controller.Element.Before, Complex.Zero);
        for (var i = 0; i < row.Length; i++)
        {
            sum += row[i] * (now[i] * z.Value + before[i]);
        }

        return sum;
    }

    private Blocks BlocksAt(double angle)
    {
        // The closed loop is smooth across a block's undamped pole, but the formulas divide by zero on it.
        var blocks = BlocksAt(new CirclePoint(angle));
        return Complex.IsFinite(blocks.Gain) || !isClosed ? blocks : BlocksAt(new CirclePoint(angle * (1 + 1e-12)));
    }

    private Blocks BlocksAt(CirclePoint z)
    {
        var (element, order) = (controller.Element, controller.Element.Step.Size);
        var output = z.RowThrough(element.Output, element.Step);
        var states = Array.ConvertAll(resets, state => z.RowThrough(Matrix.UnitVector(order, state), element.Step));
        return new(
            z, output, states, Driven(output, z) + element.Continuous.D, plant.At(z),
            controller.C1.At(z), controller.C2.At(z), controller.C3.At(z), controller.C4.At(z), controller.Cs.At(z));
    }

    private sealed record Blocks(
        CirclePoint Z, Complex[] OutputRow, Complex[][] StateRows, Complex Element, Complex Plant,
        Complex C1, Complex C2, Complex C3, Complex C4, Complex Cs)
    {
        public Complex Controller => C1 * (Element + C2) * C3;

        public Complex Gain => Controller * Plant * C4;
    }
}
