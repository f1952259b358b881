namespace Hosidf.Engine;

/// <summary>
/// Conditional integration for one block of a controller. In partial fractions the block is its integrators plus the
/// rest. At a sample at which the force is limited, and the block's input would push it further, the integrators do
/// not get that input, and the rest does. Taking the input times <see cref="Gains"/> off the block's states after the
/// sample does that, however the block's sections share out the poles and zeros.
/// </summary>
/// <param name="Gains">For each state of the block, what a unit input adds to it through the integrators.</param>
/// <param name="Direction">The sign with which the block's input moves the force at low frequency.</param>
internal sealed record AntiWindup(double[] Gains, double Direction)
{
    /// <summary>Here, just above z = 1, a block's gain has the sign of its limit at low frequency.</summary>
    private const double AboveOne = 1e-7;

    /// <summary>
    /// The scheme for C1, the element, C2 and C3, with null for a block without an integrator; or none.
    /// </summary>
    public static AntiWindup?[] Of(ResetLoop loop, SampledController controller, Hardware hardware)
    {
        if (hardware is not { Saturation: not null, AntiWindup: true })
        {
            return [];
        }

        var rate = controller.Sampling.Rate.Hertz;
        SlowModes Filter(LinearSystem written, SampledFilter filter)
        {
            // The block's delay comes behind its sections, and takes no part.
            var isBetweenSamples = SampleDelay.Split(((TransferFunction)written).DelaySeconds * rate).Fraction != 0;
            return new(filter.StateCount - filter.DelaySamples - (isBetweenSamples ? 1 : 0), (state, input) =>
            {
                double[] all = [.. state, .. new double[filter.StateCount - state.Length]];
                var rest = all.AsSpan();
                filter.Step(ref rest, input);
                all.AsSpan(0, state.Length).CopyTo(state);
            });
        }

        var element = controller.Element;
        var own = new SlowModes(element.StateCount, (state, input) => element.Advance(state, input));
        var ofElement = element.OutputOf(Array.ConvertAll(own.StateAt(AboveOne), value => value.Real));
        double[] gains = [.. new[] { loop.C1, loop.C2, loop.C3 }.Select(block => GainAt(block, AboveOne * rate))];
        var (c1, c2, c3) = (gains[0], gains[1], gains[2]);
        return
        [
            Scheme(Filter(loop.C1, controller.C1), c1 * (ofElement + c2) * c3),
            Scheme(own, ofElement * c3) is { } scheme ? scheme with { Gains = scheme.Gains[..^1] } : null,
            Scheme(Filter(loop.C2, controller.C2), c2 * c3),
            Scheme(Filter(loop.C3, controller.C3), c3),
        ];
    }

    /// <summary>Whether the integrators skip an input, at a sample at which the limit cuts off an excess.</summary>
    public bool Holds(double input, double excess) => Direction * input * excess > 0;

    private static double GainAt(LinearSystem block, double s) => ((TransferFunction)block).Sections.Aggregate(
        ((TransferFunction)block).Gain,
        (gain, part) => gain * (part.B0 + s * (part.B1 + s * part.B2)) / (part.A0 + s * (part.A1 + s * part.A2)));

    /// <summary>A state ahead of the integrators has no share of the input but rounding error.</summary>
    private static AntiWindup? Scheme(SlowModes block, double gain) => block.Count == 0 || gain == 0
        ? null
        : new(
            [.. block.Moment(1).Select((share, i) => Math.Abs(share) < 1e-13 * Math.Abs(block.Input[i]) ? 0 : share)],
            Math.CopySign(1, gain));
}
