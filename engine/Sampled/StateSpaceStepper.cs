using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// The run of a loop in state space. It keeps only what the start and the resets add to the base-linear sinusoids,
/// scans the trigger over a stride of samples at once, and moves the state straight to the next reset.
/// </summary>
internal sealed class StateSpaceStepper(
    LoopRecursion recursion, SampledPaths paths, CommonPeriod period, Complex[] forced, double[] start)
    : LoopStepper(paths, period, forced)
{
    /// <summary>
    /// Below this size the state has died away, and arithmetic on it would soon be subnormal and slow.
    /// </summary>
    private const double Faded = 1e-100;

    private readonly Vector<double>[]?[] tables = new Vector<double>[]?[paths.Channels];
    private readonly double[] jump = new double[paths.ResetStates];

    // The state ξ, and then the sine and the cosine of the input's phase.
    private double[] state = [.. start, 0, 1];
    private double[] scratch = new double[start.Length + 2];

    private static int Lanes => Vector<double>.Count;

    /// <summary>e^(jθi), for i from 0 to the stride.</summary>
    private Complex[] Turns => field ??=
        [.. Enumerable.Range(0, recursion.Stride + 1).Select(i => Complex.FromPolarCoordinates(1, i * Period.Angle))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Advance(int count, int[] channels, double[][] buffers)
    {
        (state[^2], state[^1]) = double.SinCosPi(Period.HalfTurns(Sample));
        var (trigger, deadZone) = (TableOf(Paths.Trigger), DeadZoneNow());
        var shown = Array.ConvertAll(channels, TableOf);
        for (var done = 0; done < count;)
        {
            var most = Math.Min(recursion.Stride, count - done);
            var crossing = FirstCrossing(trigger, most, deadZone);
            var taken = crossing < 0 ? most : crossing + 1;
            for (var i = 0; i < shown.Length; i++)
            {
                Write(shown[i], taken, buffers[i].AsSpan(done));
            }

            for (var j = 0; j < jump.Length && crossing >= 0; j++)
            {
                var (before, value) = (ValueAt(TableOf(LoopSignal.State + j), crossing), ValueAt(trigger, crossing));
                jump[j] = Law.After(j, before, value) - before;
                NoteSwitch(Sample + crossing, before, value);
            }

            Move(taken);
            done += taken;
            if (crossing >= 0)
            {
                Reset(channels, buffers, done - 1);
            }
        }

        var size = 0.0;
        foreach (var value in state.AsSpan(..^2))
        {
            size += Math.Abs(value);
        }

        HasDiverged = !(size < Runaway);
        state.AsSpan(0, size < Faded ? state.Length - 2 : 0).Clear();
    }

    /// <summary>At rest the trigger is zero as a sum of terms that cancel, so it is their size that counts.</summary>
    private double DeadZoneNow()
    {
        var size = Forced[Paths.Trigger].Magnitude;
        for (var i = 0; i < state.Length - 2 && Condition.QuietSign == 0; i++)
        {
            size += Math.Abs(recursion.Outlook[Paths.Trigger][i][0] * state[i]);
        }

        return TriggerDeadZone * size;
    }

    /// <summary>How many samples ahead the next reset is, or -1 if it is not among so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FirstCrossing(Vector<double>[] trigger, int count, double deadZone)
    {
        for (var pair = 0; pair * 2 * Lanes < count; pair++)
        {
            var ((early, late), quiet) = (Values(trigger, pair), Condition.QuietSign);
            if (Vector.GreaterThanAll(Vector.MinNative(early * quiet, late * quiet), Vector<double>.Zero))
            {
                continue;
            }

            for (var lane = 0; lane < Math.Min(2 * Lanes, count - pair * 2 * Lanes); lane++)
            {
                if (Fires(Sample + pair * 2 * Lanes + lane, lane < Lanes ? early[lane] : late[lane - Lanes], deadZone))
                {
                    return pair * 2 * Lanes + lane;
                }
            }
        }

        return -1;
    }

    private double ValueAt(Vector<double>[] table, int ahead)
    {
        var (early, late) = Values(table, ahead / (2 * Lanes));
        return (ahead / Lanes % 2 == 0 ? early : late)[ahead % Lanes];
    }

    /// <summary>Writes a channel over so many samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(Vector<double>[] table, int count, Span<double> buffer)
    {
        for (var pair = 0; pair * 2 * Lanes < count; pair++)
        {
            var (early, late) = Values(table, pair);
            early.CopyTo(buffer[(pair * 2 * Lanes)..]);
            late.CopyTo(buffer[((pair * 2 + 1) * Lanes)..]);
        }
    }

    /// <summary>A channel at a pair of SIMD vectors of samples, whose sums need not wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<double> Early, Vector<double> Late) Values(Vector<double>[] table, int pair)
    {
        var weights = state;
        var first = table.AsSpan(2 * pair * weights.Length, weights.Length);
        var second = table.AsSpan((2 * pair + 1) * weights.Length, weights.Length);
        Vector<double> early = default, late = default;
        for (var i = 0; i < weights.Length; i++)
        {
            var weight = new Vector<double>(weights[i]);
            early = Vector.MultiplyAddEstimate(first[i], weight, early);
            late = Vector.MultiplyAddEstimate(second[i], weight, late);
        }

        return (early, late);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int samples)
    {
        recursion.Powers[samples - 1].Apply(state.AsSpan(..^2), scratch.AsSpan(..^2));
        var phase = new Complex(state[^1], state[^2]) * Turns[samples];
        (scratch[^2], scratch[^1]) = (phase.Imaginary, phase.Real);
        (state, scratch) = (scratch, state);
        Sample += samples;
    }

    /// <summary>
    /// Adds the jumps of the sample just taken to the state, and to that sample's place in the buffers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reset(int[] channels, double[][] buffers, int place)
    {
        Record.Add(Sample - 1, jump);
        for (var j = 0; j < jump.Length; j++)
        {
            var (next, atOnce) = recursion.Jumps[j];
            Matrix.AddScaled(state.AsSpan(..^2), jump[j], next);
            for (var i = 0; i < channels.Length; i++)
            {
                buffers[i][place] += jump[j] * atOnce[channels[i]];
            }
        }
    }

    private Vector<double>[] TableOf(int channel) => tables[channel] ??= Tabulate(channel);

    /// <summary>
    /// For each SIMD vector of samples in a stride, what each entry of the state adds to the channel.
    /// </summary>
    private Vector<double>[] Tabulate(int channel)
    {
        double[][] columns =
        [
            .. recursion.Outlook[channel],
            Array.ConvertAll(Turns, turn => (Forced[channel] * turn).Real),
            Array.ConvertAll(Turns, turn => (Forced[channel] * turn).Imaginary),
        ];
        var table = new Vector<double>[recursion.Stride / Lanes * columns.Length];
        for (var i = 0; i < table.Length; i++)
        {
            table[i] = new(columns[i % columns.Length], i / columns.Length * Lanes);
        }

        return table;
    }
}
