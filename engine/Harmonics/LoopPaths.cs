using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The frequency responses of the base-linear loop, open or closed: from its input, and from a jump of each reset
/// state. Each is a product of block responses, so none suffers from cancellation.
/// </summary>
internal sealed class LoopPaths(ResetLoop loop, bool isClosed)
{
    /// <summary>A row for each of the six blocks, and one for z.</summary>
    private const int BlockRows = 7;

    private readonly int bufferLength = ElementResponse.BufferLength(loop.Reset);

    public ResetLoop Loop => loop;

    public int ResetStates { get; } = loop.Reset.ResetStates.Length;

    /// <summary>The rows of working space that a row of paths needs.</summary>
    public int ScratchRows => BlockRows + 1 + 2 * ResetStates;

    /// <summary>The angular frequencies at which every block is known.</summary>
    public (double From, double To) Band { get; } =
        (loop.Blocks.Max(block => block.Band.From), loop.Blocks.Min(block => block.Band.To));

    /// <summary>How many of the orders 1, 1 + step, 1 + 2 step and so on lie in the band, up to a limit.</summary>
    public int OrdersInBand(double omega, int step, int limit) =>
        omega < Band.From ? 0 : (int)Math.Min(limit, Math.Floor((Band.To / omega - 1) / step) + 1);

    /// <summary>The base-linear loop gain, C4 included.</summary>
    public Complex LoopGain(double omega)
    {
        var at = new Vector<double>(omega);
        var element = new ElementResponse(loop.Reset, at, stackalloc ComplexVector[bufferLength]);
        var controller = loop.C1.At(at) * (element.BaseLinear + loop.C2.At(at)) * loop.C3.At(at);
        return (controller * loop.Plant.At(at) * loop.C4.At(at))[0];
    }

    /// <summary>The sinusoids of the loop without resets, under the input sin(ωt).</summary>
    public BaseResponse Forced(double omega, LoopInput input)
    {
        var at = new Vector<double>(omega);
        var element = new ElementResponse(loop.Reset, at, stackalloc ComplexVector[bufferLength]);
        var (c1, plant, c4) = (loop.C1.At(omega), loop.Plant.At(omega), isClosed ? loop.C4.At(omega) : 0);
        var controller = c1 * (element.BaseLinear[0] + loop.C2.At(omega)) * loop.C3.At(omega);
        var sensitivity = 1 / (1 + controller * plant * c4);
        var error = sensitivity * input switch
        {
            LoopInput.Reference => 1,
            LoopInput.Disturbance => -c4 * plant,
            _ => -c4,
        };

        var phasors = new Complex[LoopSignal.Trigger(ResetStates) + 1];
        phasors[LoopSignal.Element] = element.BaseLinear[0];
        phasors[LoopSignal.Control] = controller * error;
        phasors[LoopSignal.Output] = plant * (input == LoopInput.Disturbance ? sensitivity : controller * error);
        phasors[LoopSignal.Error] = error;
        for (var i = 0; i < ResetStates; i++)
        {
            phasors[LoopSignal.State + i] = element.InputToState(i)[0] * c1 * error;
        }

        phasors[^1] = loop.Cs.At(omega) * c1 * error;
        return new BaseResponse(omega, input, phasors);
    }

    /// <summary>
    /// The response of signal c to a unit jump of state j, at index c r + j, for as many signals as fit. A state's
    /// entry holds only what comes back around the loop.
    /// </summary>
    public void FromJumps(Vector<double> omega, Span<ComplexVector> paths) =>
        FromJumps([omega], paths.Length / ResetStates, paths, 1, stackalloc ComplexVector[ScratchRows]);

    /// <summary>The same for a row of frequencies. The paths become rows, which start a stride apart.</summary>
    public void FromJumps(
        ReadOnlySpan<Vector<double>> omega, int signals, Span<ComplexVector> paths, int stride,
        Span<ComplexVector> scratch)
    {
        var (n, r) = (omega.Length, ResetStates);
        var element = scratch.Slice(BlockRows * n, (1 + 2 * r) * n);
        ElementResponse.FillRows(loop.Reset, omega, element);
        var forward = loop.C3.At(omega, scratch);
        var plant = loop.Plant.At(omega, scratch[n..]);
        var c1 = isClosed ? loop.C1.At(omega, scratch[(2 * n)..]) : [];
        var c2 = isClosed ? loop.C2.At(omega, scratch[(3 * n)..]) : [];
        var c4 = isClosed ? loop.C4.At(omega, scratch[(4 * n)..]) : [];
        var cs = signals > LoopSignal.Trigger(r) ? loop.Cs.At(omega, scratch[(5 * n)..]) : [];

        // Closing the loop multiplies every path by the sensitivity.
        for (var i = 0; i < c1.Length; i++)
        {
            forward[i] *= (c1[i] * (element[i] + c2[i]) * forward[i] * (plant[i] * c4[i]) + 1).Reciprocal();
        }

        for (var j = 0; j < r; j++)
        {
            var released = element.Slice((1 + r + j) * n, n);
            var control = paths.Slice((LoopSignal.Control * r + j) * stride, n);
            var output = paths.Slice((LoopSignal.Output * r + j) * stride, n);
            released.CopyTo(paths[((LoopSignal.Element * r + j) * stride)..]);
            Multiply(released, forward, control);
            Multiply(control, plant, output);
            if (!isClosed)
            {
                continue;
            }

            var error = paths.Slice((LoopSignal.Error * r + j) * stride, n);
            var z = scratch.Slice(6 * n, n);
            for (var i = 0; i < n; i++)
            {
                error[i] = -(output[i] * c4[i]);
                z[i] = error[i] * c1[i];
            }

            for (var state = 0; state < r && signals > LoopSignal.State + state; state++)
            {
                Multiply(element.Slice((1 + state) * n, n), z,
                    paths.Slice(((LoopSignal.State + state) * r + j) * stride, n));
            }

            if (!cs.IsEmpty)
            {
                Multiply(cs, z, paths.Slice((LoopSignal.Trigger(r) * r + j) * stride, n));
            }
        }
    }

    private static void Multiply(
        ReadOnlySpan<ComplexVector> a, ReadOnlySpan<ComplexVector> b, Span<ComplexVector> product)
    {
        for (var i = 0; i < product.Length; i++)
        {
            product[i] = a[i] * b[i];
        }
    }
}
