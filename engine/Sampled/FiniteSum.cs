using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The exact cycle of a sampled loop from its frequency responses alone, once the samples k_i of its resets are known.
/// With the periodic response K to a jump and G = γ - I, the jumps solve the linear equations
/// δ_i = G (Im(X e^(jθk_i)) + Σ_l K[k_i - k_l] δ_l - δ_i).
/// </summary>
/// <param name="paths">The loop.</param>
/// <param name="forced">The phasor of each channel when nothing resets.</param>
/// <param name="kernels">The periodic response to a jump of each reset state, for a cycle of so many samples.</param>
internal sealed class FiniteSum(SampledPaths paths, Complex[] forced, Func<int, PeriodicResponse[]> kernels)
{
    /// <summary>The longest cycle and the most unknowns that cost no more than a few milliseconds.</summary>
    private const int MostSamples = 1 << 15, MostUnknowns = 300;

    /// <summary>A solution farther than this from the run's jumps is not the cycle that the loop reaches.</summary>
    private const double Nearby = 0.02;

    /// <summary>Some samples of a signal that repeats.</summary>
    public static double[] Repeated(double[] cycle, long first, int count) =>
        [.. Enumerable.Range(0, count).Select(k => cycle[(first + k) % cycle.Length])];

    /// <summary>The exact cycle with these resets, or null if it is too long, a HIGS, or another.</summary>
    public Cycle? Refine(Cycle stepped)
    {
        if (stepped.Switches is not null || stepped.Length > MostSamples
            || stepped.Jumps.Count * paths.ResetStates > MostUnknowns)
        {
            return null;
        }

        var kernel = kernels((int)stepped.Length);
        var cycle = stepped with { Jumps = Solve(stepped, kernel), Unsettled = 0, IsSolved = true };
        double[] Signal(int channel) => Samples(cycle, forced[channel], kernel, channel);
        var distance = cycle.Jumps.DistanceTo(
            stepped.Jumps, cycle.First, cycle.First + cycle.Length, 0, forced.AsSpan(LoopSignal.State));
        return distance <= Nearby && ResetsAsAssumed(cycle, Signal(paths.Trigger))
            ? cycle with
            {
                Sizes = stepped.Sizes.Keys.ToDictionary(
                    channel => channel, channel => new SampleSizes().Add(Signal(channel))),
                Trace = (channel, first, count) => Repeated(Signal(channel), first, count),
            }
            : null;
    }

    /// <summary>One cycle of a channel, from sample 0: its sinusoid plus the response to each jump.</summary>
    private static double[] Samples(Cycle cycle, Complex phasor, PeriodicResponse[] kernel, int channel)
    {
        var values = new double[cycle.Length];
        cycle.Period.Fill(values, phasor, 0);
        for (var i = 0; i < cycle.Jumps.Count; i++)
        {
            var at = (int)(cycle.Jumps.Samples[i] % values.Length);
            for (var state = 0; state < kernel.Length; state++)
            {
                var (size, response) = (cycle.Jumps.SizeOf(i)[state], kernel[state][channel]);
                Matrix.AddScaled(values.AsSpan(at), size, response);
                Matrix.AddScaled(values.AsSpan(0, at), size, response.AsSpan(values.Length - at));
            }
        }

        return values;
    }

    private bool ResetsAsAssumed(Cycle cycle, double[] trigger)
    {
        var resets = cycle.Jumps.Samples.ToArray().Select(sample => sample % trigger.Length).ToHashSet();
        var (condition, length) = (paths.Controller.Element.HomogeneousLaw.Start(), trigger.Length);

        // The first time round gives the law its memory.
        return Enumerable.Range(0, 2 * length).All(k =>
            condition.Fires(k, trigger[k % length]) == resets.Contains(k % length) || k < length);
    }

    private JumpRecord Solve(Cycle cycle, PeriodicResponse[] kernel)
    {
        var (states, gains) = (paths.ResetStates, paths.Controller.Element.Continuous.Law.Gains);
        var samples = cycle.Jumps.Samples;
        var (system, right) = (new Matrix(samples.Length * states), new double[samples.Length * states]);
        for (var row = 0; row < right.Length; row++)
        {
            var (sample, state) = (samples[row / states], row % states);
            cycle.Period.Fill(right.AsSpan(row, 1), gains[state] * forced[LoopSignal.State + state], sample);
            for (var column = 0; column < right.Length; column++)
            {
                var since = (sample - samples[column / states] + cycle.Length) % cycle.Length;
                system[row, column] = -gains[state] * kernel[column % states][LoopSignal.State + state][since];
            }

            system[row, row] += 1 + gains[state];
        }

        var (sizes, jumps) = (new LinearSolver(system).Solve(right), new JumpRecord(states));
        for (var i = 0; i < samples.Length; i++)
        {
            jumps.Add(samples[i], sizes.AsSpan(i * states, states));
        }

        return jumps;
    }
}
