using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// The harmonics of the jumps in open loop, as means over all phases of the clock. Half a period lasts H samples, so
/// each gap between two resets is floor(H) samples or one more, in the order in which a line of slope H crosses a grid.
/// A gap is a linear map of the state and of the sum, and the continued fraction of H builds the product over 1e8 gaps
/// from a few dozen powers. A dwell makes each gap last several crossings of zero.
/// </summary>
internal sealed class PhaseAverage(
    ResetElement element, List<long> runs, long shortGap, double halfPeriod, double resets, Matrix shortFlow,
    Matrix longFlow, double crossings)
{
    /// <summary>The mean over this many evenly spread phases has an error of about its inverse.</summary>
    private const double Resets = 1e8;

    /// <summary>An integrator that never resets keeps its start, and a chain of them grows only as a power.</summary>
    private const double Divergence = 1e100;

    public static PhaseAverage Of(SampledElement element, double angle)
    {
        // Each of two words of gaps is replaced in turn by itself joined to a run of the other. Their share of long
        // gaps closes in on the fraction of H from below and from above.
        var crossings = Math.Max(1, Math.Ceiling(element.Law.Dwell * angle / Math.PI));
        var shortGap = Math.Floor(crossings * Math.PI / angle);
        var fraction = crossings * Math.PI / angle - shortGap;
        (double Long, double All, double Miss) word = (0, 1, fraction), other = (1, 1, 1 - fraction);
        List<long> runs = [];
        while (word.All + other.All < Resets)
        {
            var run = Math.Min(Math.Floor(word.Miss / other.Miss), Math.Ceiling((Resets - word.All) / other.All));
            runs.Add((long)run);
            (word, other) =
                (other, (word.Long + run * other.Long, word.All + run * other.All, word.Miss - run * other.Miss));
            other.Miss = Math.Max(other.Miss, 0);
        }

        var halfPeriod = shortGap + (word.Long + other.Long) / (word.All + other.All);
        var flow = Power(element.Step, (long)shortGap);
        return new(
            element.Continuous, runs, (long)shortGap, halfPeriod, word.All + other.All, flow, flow * element.Step,
            crossings);
    }

    /// <summary>
    /// For each reset state, the harmonics J_n of its jumps at the orders 1, 3 and so on. They are not numbers if the
    /// element diverges.
    /// </summary>
    /// <param name="trigger">The trigger's phasor.</param>
    /// <param name="states">The phasor of each reset state when nothing resets.</param>
    /// <param name="count">The number of orders.</param>
    public Complex[][] Trains(Complex trigger, Complex[] states, int count)
    {
        var relative = Array.ConvertAll(states, state => state * trigger.Magnitude / trigger);
        var trains = Array.ConvertAll(states, _ => new Complex[count]);
        var (size, angle) = (element.Order, crossings * Math.PI / halfPeriod);
        for (var first = 0; first < count; first += ComplexVector.Lanes)
        {
            // Each SIMD lane is one order. The word starts with the reset that is a whole sample late.
            var orders = Vector.CreateSequence(1.0 + 2 * first, 2);
            var word = Word(relative, orders);
            var below = ComplexVector.Rotation((orders - Vector<double>.One) * -angle);
            var above = ComplexVector.Rotation((orders + Vector<double>.One) * -angle);
            var scale = ComplexVector.Rotation(orders * trigger.Phase) * new Complex(0, 2 / (halfPeriod * resets));

            // What the start has left of itself after so many resets tells whether the element forgets it.
            var diverges = Enumerable.Range(0, size).Any(i => !(word[i, i][0].Magnitude < Divergence));
            for (var j = 0; j < states.Length; j++)
            {
                var sum = word[size + 2 + j, size] * below + word[size + 2 + j, size + 1] * above;
                for (var lane = 0; lane < Math.Min(ComplexVector.Lanes, count - first); lane++)
                {
                    trains[j][first + lane] = diverges ? Complex.NaN : sum[lane] * scale[lane];
                }
            }
        }

        return trains;
    }

    private static Matrix Power(Matrix factor, long exponent) => exponent == 0 ? Matrix.Identity(factor.Size)
        : exponent % 2 == 1 ? Power(factor, exponent - 1) * factor
        : Power(factor * factor, exponent / 2);

    /// <summary>The map over all gaps. Maps act from the right, and the lower word always comes first.</summary>
    private Map Word(Complex[] states, Vector<double> orders)
    {
        var (lower, upper) = (Gap(shortFlow, shortGap, states, orders), Gap(longFlow, shortGap + 1, states, orders));
        var (power, scratch) = (new Map(lower.Size), new Map(lower.Size));
        for (var i = 0; i < runs.Count; i++)
        {
            power.Become(i % 2 == 0 ? upper : lower);
            for (var left = runs[i]; left > 0; left /= 2)
            {
                if (left % 2 == 1)
                {
                    (i % 2 == 0 ? lower : upper)
                        .Become(i % 2 == 0 ? scratch.Product(power, lower) : scratch.Product(upper, power));
                }

                (power, scratch) = left > 1 ? (scratch.Product(power, power), power) : (power, scratch);
            }
        }

        return scratch.Product(upper, lower);
    }

    /// <summary>
    /// The map over a gap and the reset that ends it. With φ the trigger's phase, it acts on: what the jumps have added
    /// to the state, times e^(-jnφ); e^(-j(n-1)φ) and e^(-j(n+1)φ), which make up a sinusoid times e^(-jnφ); and the
    /// sums of the jumps.
    /// </summary>
    private Map Gap(Matrix flow, long samples, Complex[] states, Vector<double> orders)
    {
        var size = element.Order;
        var map = new Map(size + 2 + states.Length);
        ComplexVector Turn(int offset) =>
            ComplexVector.Rotation(
                (orders + new Vector<double>(offset)) * (-Math.PI * crossings * samples / halfPeriod));
        var (below, turn, above) = (map[size, size] = Turn(-1), Turn(0), map[size + 1, size + 1] = Turn(1));
        for (var entry = 0; entry < size * size; entry++)
        {
            map[entry / size, entry % size] = turn * flow[entry / size, entry % size];
        }

        for (var j = 0; j < states.Length; j++)
        {
            var (state, gain, sum) = (element.ResetStates[j], element.Law.Gains[j], size + 2 + j);
            map[sum, sum] = 1;
            foreach (var row in (int[])[state, sum])
            {
                map[row, size] = below * (gain * states[j] / new Complex(0, 2));
                map[row, size + 1] = above * (gain * Complex.Conjugate(states[j]) / new Complex(0, -2));
                for (var column = 0; column < size; column++)
                {
                    map[row, column] += turn * (gain * flow[state, column]);
                }
            }
        }

        return map;
    }

    /// <summary>A square matrix with one order in each SIMD lane.</summary>
    private sealed class Map(int size)
    {
        private readonly ComplexVector[] entries = new ComplexVector[size * size];

        public int Size => size;

        public ref ComplexVector this[int row, int column] => ref entries[row * size + column];

        public void Become(Map other) => other.entries.AsSpan().CopyTo(entries);

        /// <summary>Becomes the product of two others, most of whose entries are zero.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Map Product(Map left, Map right)
        {
            for (var row = 0; row < size; row++)
            {
                var sums = entries.AsSpan(row * size, size);
                sums.Clear();
                for (var inner = 0; inner < size; inner++)
                {
                    var weight = left[row, inner];
                    var terms = right.entries.AsSpan(inner * size, size);
                    for (var i = 0; i < sums.Length && (weight.Real != default || weight.Imaginary != default); i++)
                    {
                        sums[i] += weight * terms[i];
                    }
                }
            }

            return this;
        }
    }
}
