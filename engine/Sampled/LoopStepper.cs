using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Follows a sampled loop from rest under the input sin(θk), and notes each reset.</summary>
/// <param name="paths">The loop.</param>
/// <param name="period">The input's phase at each sample.</param>
/// <param name="forced">The phasor of each channel when nothing resets.</param>
internal abstract class LoopStepper(SampledPaths paths, CommonPeriod period, Complex[] forced)
{
    /// <summary>The most samples of one call of <see cref="Advance"/>.</summary>
    public const int Stretch = 2048;

    /// <summary>
    /// A stepper sums the trigger from its parts, so a true zero, as where a sample falls on the zero of a sine, comes
    /// out as rounding error. Below this part of the trigger's amplitude, the law is shown an exact zero.
    /// </summary>
    protected const double TriggerDeadZone = 1e-12;

    /// <summary>Past this size a response has diverged beyond doubt, and would soon overflow.</summary>
    protected const double Runaway = 1e100;

    public SampledPaths Paths => paths;

    public CommonPeriod Period => period;

    public Complex[] Forced => forced;

    public JumpRecord Record { get; } = new(paths.ResetStates);

    /// <summary>The jumps that count as resets, if not all do: the switches of a HIGS.</summary>
    public JumpRecord? Switches { get; } = paths.Controller.Element.Law.JumpsAtEverySample ? new(0) : null;

    /// <summary>The next sample to be taken.</summary>
    public long Sample { get; protected set; }

    public bool HasDiverged { get; protected set; }

    protected JumpLaw Law { get; } = paths.Controller.Element.HomogeneousLaw;

    protected JumpCondition Condition { get; } = paths.Controller.Element.HomogeneousLaw.Start();

    /// <summary>Room for a stretch of one channel, and for the last SIMD vectors to run over its end.</summary>
    public static double[] Buffer() => new double[Stretch + 2 * Vector<double>.Count];

    /// <summary>Runs up to a sample.</summary>
    public void To(long end, CancellationToken cancellation) => To(end, [], (_, _) => { }, cancellation);

    /// <summary>Runs up to a sample, and shows each stretch of some channels with its place in their list.</summary>
    public void To(long end, int[] channels, Action<int, ReadOnlySpan<double>> show, CancellationToken cancellation)
    {
        var buffers = Array.ConvertAll(channels, _ => Buffer());
        while (Sample < end && !HasDiverged)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = (int)Math.Min(Stretch, end - Sample);
            Advance(count, channels, buffers);
            for (var i = 0; i < channels.Length; i++)
            {
                show(i, buffers[i].AsSpan(0, count));
            }
        }
    }

    /// <summary>The values of a channel over some later samples.</summary>
    public double[] Trace(int channel, long first, int count)
    {
        var values = new List<double>(count);
        To(first, CancellationToken.None);
        To(first + count, [channel], (_, stretch) => values.AddRange(stretch), CancellationToken.None);
        return [.. values];
    }

    /// <summary>Takes so many samples, and writes each channel's values into its buffer.</summary>
    protected abstract void Advance(int count, int[] channels, double[][] buffers);

    protected void NoteSwitch(long sample, double before, double trigger)
    {
        if (Switches is not null && Condition.IsReset(before, trigger))
        {
            Switches.Add(sample, []);
        }
    }

    protected bool Fires(long sample, double trigger, double deadZone) =>
        Condition.Fires(sample, Math.Abs(trigger) > deadZone ? trigger : 0);
}
