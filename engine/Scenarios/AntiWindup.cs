using System.Numerics;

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
    /// <summary>A pole this near to z = 1 is an integrator, with a leak at most: it lasts 100,000 samples.</summary>
    private const double Slow = 1e-5;

    /// <summary>Here, just above z = 1, a block's gain has the sign of its limit at low frequency.</summary>
    private const double AboveOne = 1e-7;

    /// <summary>
    /// The points on a circle round the integrators. They leave 2^-64 of a pole that is twice as far.
    /// </summary>
    private const int Points = 64;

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
        Block Filter(LinearSystem written, SampledFilter filter)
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
        var own = new Block(element.StateCount, (state, input) => element.Advance(state, input));
        var ofElement = element.OutputOf(Array.ConvertAll(own.StateAt(AboveOne), value => value.Real));
        double[] gains = [.. new[] { loop.C1, loop.C2, loop.C3 }.Select(block => GainAt(block, AboveOne * rate))];
        var (c1, c2, c3) = (gains[0], gains[1], gains[2]);
        return
        [
            Filter(loop.C1, controller.C1).Scheme(c1 * (ofElement + c2) * c3),
            own.Scheme(ofElement * c3) is { } scheme ? scheme with { Gains = scheme.Gains[..^1] } : null,
            Filter(loop.C2, controller.C2).Scheme(c2 * c3),
            Filter(loop.C3, controller.C3).Scheme(c3),
        ];
    }

    /// <summary>Whether the integrators skip an input, at a sample at which the limit cuts off an excess.</summary>
    public bool Holds(double input, double excess) => Direction * input * excess > 0;

    private static double GainAt(LinearSystem block, double s) => ((TransferFunction)block).Sections.Aggregate(
        ((TransferFunction)block).Gain,
        (gain, part) => gain * (part.B0 + s * (part.B1 + s * part.B2)) / (part.A0 + s * (part.A1 + s * part.A2)));

    /// <summary>x[k+1] - x[k] = Change x[k] + Input v[k].</summary>
    private sealed class Block
    {
        private readonly Matrix change;
        private readonly double[] input;

        public Block(int order, Action<double[], double> step)
        {
            (change, input) = (new Matrix(order), new double[order]);
            step(input, 1);
            for (var i = 0; i < order; i++)
            {
                var state = Matrix.UnitVector(order, i);
                step(state, 0);
                state.CopyTo(change.Column(i));
            }

            change.AddToDiagonal(-1);
        }

        /// <summary>(wI - Change)⁻¹ Input, at w = z - 1.</summary>
        public Complex[] StateAt(Complex w)
        {
            var parts = LinearSolver.ForResolvent(change.Scaled(1).AddToDiagonal(-w.Real), w.Imaginary).Solve(input);
            return [.. input.Select((_, i) => new Complex(parts[i], parts[input.Length + i]))];
        }

        /// <summary>The integrators' share of the input is the integral of the state round their poles.</summary>
        public AntiWindup? Scheme(double gain)
        {
            var distances = Array.ConvertAll(Eigensystem.Eigenvalues(change), pole => pole.Magnitude);
            if (!Array.Exists(distances, distance => distance <= Slow) || gain == 0)
            {
                return null;
            }

            var next = distances.Where(distance => distance > Slow).Append(1).Min();
            var radius = Math.Max(next / 2, Math.Sqrt(next * distances.Where(distance => distance <= Slow).Max()));
            var gains = new double[input.Length];
            for (var point = 0; point < Points; point++)
            {
                var w = Complex.FromPolarCoordinates(radius, Math.Tau * (point + 0.5) / Points);
                Matrix.AddScaled(gains, 1.0 / Points, Array.ConvertAll(StateAt(w), state => (w * state).Real));
            }

            // A state ahead of the integrators has no share but rounding error.
            return new(
                [.. gains.Select((share, i) => Math.Abs(share) < 1e-13 * Math.Abs(input[i]) ? 0 : share)],
                Math.CopySign(1, gain));
        }
    }
}
