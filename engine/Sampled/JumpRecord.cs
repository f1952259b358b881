using System.Numerics;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>
/// The resets of a sampled loop in order of time: the sample of each, and the jump of each reset state.
/// </summary>
internal sealed class JumpRecord(int states)
{
    private readonly List<long> samples = [];
    private readonly List<double> sizes = [];

    public int Count => samples.Count;

    public ReadOnlySpan<long> Samples => CollectionsMarshal.AsSpan(samples);

    public ReadOnlySpan<double> SizeOf(int jump) => CollectionsMarshal.AsSpan(sizes).Slice(jump * states, states);

    public void Add(long sample, ReadOnlySpan<double> size)
    {
        samples.Add(sample);
        foreach (var value in size)
        {
            sizes.Add(value);
        }
    }

    /// <summary>The number of the first jump at this sample or later.</summary>
    public int IndexOf(long sample) => samples.BinarySearch(sample) is var found && found >= 0 ? found : ~found;

    public JumpRecord Between(long first, long end)
    {
        var (part, from, to) = (new JumpRecord(states), IndexOf(first), IndexOf(end));
        part.samples.AddRange(Samples[from..to]);
        part.sizes.AddRange(CollectionsMarshal.AsSpan(sizes)[(from * states)..(to * states)]);
        return part;
    }

    /// <summary>
    /// How far the jumps of some samples are from those one lag earlier in another record or in this one, relative to
    /// the largest or to the state's amplitude. It is infinite if they fall on other samples.
    /// </summary>
    public double DistanceTo(JumpRecord other, long first, long end, long lag, ReadOnlySpan<Complex> amplitudes)
    {
        var (from, to, earlier) = (IndexOf(first), IndexOf(end), other.IndexOf(first - lag));
        var worst = to - from == other.IndexOf(end - lag) - earlier ? 0 : double.PositiveInfinity;
        for (var state = 0; state < states && double.IsFinite(worst); state++)
        {
            var (change, scale) = (0.0, amplitudes[state].Magnitude + double.Epsilon);
            for (int i = from, j = earlier; i < to; i++, j++)
            {
                if (samples[i] - lag != other.samples[j])
                {
                    return double.PositiveInfinity;
                }

                change = Math.Max(change, Math.Abs(sizes[i * states + state] - other.sizes[j * states + state]));
                scale = Math.Max(scale, Math.Abs(sizes[i * states + state]));
            }

            worst = Math.Max(worst, change / scale);
        }

        return worst;
    }

    /// <summary>Σ |δ| of a state, which bounds every line of <see cref="Lines"/>.</summary>
    public double Total(int state)
    {
        var sum = 0.0;
        for (var i = state; i < sizes.Count; i += states)
        {
            sum += Math.Abs(sizes[i]);
        }

        return sum;
    }

    /// <summary>Σ δ e^(-jnθk) of a state, for the orders n = 1, 1 + step and so on.</summary>
    public Complex[] Lines(CommonPeriod period, int state, int step, int count)
    {
        // Each SIMD lane follows one jump through the orders.
        var (sums, lanes) = (new ComplexVector[count], ComplexVector.Lanes);
        Span<double> phases = stackalloc double[lanes], weights = stackalloc double[lanes];
        for (var first = 0; first < Count; first += lanes)
        {
            for (var lane = 0; lane < lanes; lane++)
            {
                var jump = Math.Min(first + lane, Count - 1);
                phases[lane] = -Math.PI * period.HalfTurns(samples[jump]);
                weights[lane] = first + lane < Count ? sizes[jump * states + state] : 0;
            }

            var rotation = ComplexVector.Rotation(new Vector<double>(phases));
            var turn = step == 2 ? rotation * rotation : rotation;
            var term = rotation * new ComplexVector(new Vector<double>(weights), default);
            foreach (ref var sum in sums.AsSpan())
            {
                (sum, term) = (sum + term, term * turn);
            }
        }

        return Array.ConvertAll(sums, sum => new Complex(Vector.Sum(sum.Real), Vector.Sum(sum.Imaginary)));
    }
}
