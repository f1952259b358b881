using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The plant as the controller sees it: from the samples of u, through the hold, to the samples of y.
/// </summary>
internal abstract class HeldPlant
{
    /// <summary>The angles of a sample between which the response is known. Outside them it is a guess.</summary>
    public virtual (double From, double To) Band => (0, Math.PI);

    /// <summary>The poles before the hold, in rad/s, as far as they are known.</summary>
    public virtual IEnumerable<Complex> Poles => [];

    /// <summary>A warning if the response is not exact.</summary>
    public virtual Warning? Caveat => null;

    public static HeldPlant Of(LinearSystem plant, Sampling sampling) =>
        plant is TransferFunction model ? HeldModel.Of(model, sampling)
        : double.IsFinite(plant.Band.To) ? new MeasuredHeldPlant(plant, sampling.Rate.Hertz, beyond: null)
        : new Aliased(plant, sampling);

    public abstract Complex At(CirclePoint z);

    /// <summary>
    /// A model without a finite state: the sum of its held responses at all frequencies that alias onto z.
    /// </summary>
    private sealed class Aliased(LinearSystem plant, Sampling sampling) : HeldPlant
    {
        /// <summary>
        /// Past this many aliases on each side, the terms of a plant that rolls off fall as 1/k² or faster.
        /// </summary>
        private const int Aliases = 64;

        public override IEnumerable<Complex> Poles => field ??= Eigensystem.Eigenvalues(Realisation.OfBlock(plant).A);

        public override Warning Caveat => Warning.Of(
            "aliases-truncated",
            "The plant has a delay inside it, so its response above 64 times the sample rate is left out.");

        public override Complex At(CirclePoint z)
        {
            var (rate, lanes) = (sampling.Rate.Hertz, ComplexVector.Lanes);
            Complex Side(double first)
            {
                var sum = Complex.Zero;
                for (var k = 0; k < Aliases; k += lanes)
                {
                    var angles = Vector.CreateSequence(first + Math.Tau * k, Math.Tau);
                    var terms = plant.At(angles * rate) * new ComplexVector(default, angles).Reciprocal()
                        * ComplexVector.Rotation(angles * (-rate * sampling.LatencySeconds));
                    sum += new Complex(Vector.Sum(terms.Real), Vector.Sum(terms.Imaginary));
                }

                return sum;
            }

            return -Complex.Conjugate(z.LessOne) * (Side(z.Angle) + Complex.Conjugate(Side(Math.Tau - z.Angle)));
        }
    }
}

/// <summary>
/// A transfer function behind the hold, exactly. With d whole samples of delay and latency, the rest of a sample still
/// sees the older input: x[k+1] = Φ x[k] + older u[k-d-1] + newer u[k-d], and y[k] = C x[k] + D u[k-d-1].
/// </summary>
internal sealed class HeldModel(StateSpace system, Matrix step, double[] older, double[] newer, int delay) : HeldPlant
{
    public required Complex[] KnownPoles { private get; init; }

    /// <summary>Its C and D hold at the samples.</summary>
    public StateSpace System => system;

    /// <summary>Φ.</summary>
    public Matrix Step => step;

    public double[] Older => older;

    public double[] Newer => newer;

    /// <summary>d.</summary>
    public int Delay => delay;

    public override IEnumerable<Complex> Poles => KnownPoles;

    /// <summary>The plant's states, and then its last d + 1 inputs.</summary>
    public int StateCount => system.Order + delay + 1;

    public static HeldModel Of(TransferFunction plant, Sampling sampling)
    {
        var (system, time) = (StateSpace.Of(plant), 1 / sampling.Rate.Hertz);
        var (whole, fraction) = SampleDelay.Split((plant.DelaySeconds + sampling.LatencySeconds) / time);
        var (early, first) = fraction == 0
            ? (Matrix.Identity(system.Order), new double[system.Order])
            : Hold.Over(system.A, system.B, fraction * time);
        var (late, second) = Hold.Over(system.A, system.B, (1 - fraction) * time);
        return new(system, late * early, late.Apply(first), second, whole)
        {
            KnownPoles = plant.Poles,
        };
    }

    public override Complex At(CirclePoint z)
    {
        var (row, back) = (z.RowThrough(system.C, step), Complex.Conjugate(z.Value));
        var sum = system.D * back;
        for (var i = 0; i < row.Length; i++)
        {
            sum += row[i] * (newer[i] + older[i] * back);
        }

        return sum * z.Delay(delay);
    }

    public double OutputOf(ReadOnlySpan<double> state) =>
        Matrix.Dot(system.C, state) + system.D * state[StateCount - 1];

    public void Advance(Span<double> state, double input)
    {
        var order = system.Order;
        var next = step.Apply(state[..order]);
        Matrix.AddScaled(next, SampleDelay.Shift(state[order..StateCount], input), older);
        Matrix.AddScaled(next, state[StateCount - 1], newer);
        next.CopyTo(state);
    }
}
