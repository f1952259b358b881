using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// The run of a loop that is known by its frequency responses. The element runs sample by sample. Its input and its
/// trigger are the base-linear sinusoids plus the responses to the start and to all jumps, if it is closed.
/// </summary>
internal sealed class ConvolutionStepper(
    ImpulseResponse? impulse, LoopInput input, SampledPaths paths, CommonPeriod period, Complex[] forced)
    : LoopStepper(paths, period, forced)
{
    private readonly double[] state = new double[paths.Controller.Element.StateCount];
    private readonly double[] jump = new double[paths.ResetStates];
    private readonly double[] inputs = Buffer();
    private readonly double[] triggers = Buffer();
    private readonly Dictionary<int, double[]> starts = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Advance(int count, int[] channels, double[][] buffers)
    {
        var (element, deadZone) = (Paths.Controller.Element, TriggerDeadZone * Forced[Paths.Trigger].Magnitude);
        var outputs = Array.IndexOf(channels, LoopSignal.Element) is >= 0 and var place ? buffers[place] : null;
        Fill(Paths.ElementInput, inputs.AsSpan(0, count));
        Fill(Paths.Trigger, triggers.AsSpan(0, count));
        for (var k = 0; k < count; k++)
        {
            element.Advance(state, inputs[k]);
            if (!(triggers[k] * Condition.QuietSign > 0) && Fires(Sample + k, triggers[k], deadZone))
            {
                NoteSwitch(Sample + k, state[0], triggers[k]);
                Law.Apply(state, triggers[k], jump);
                Record.Add(Sample + k, jump);
                AddResponse(Record.Count - 1, Paths.ElementInput, inputs.AsSpan(0, count));
                AddResponse(Record.Count - 1, Paths.Trigger, triggers.AsSpan(0, count));
            }

            if (outputs is not null)
            {
                outputs[k] = element.OutputOf(state);
            }
        }

        for (var i = 0; i < channels.Length; i++)
        {
            if (channels[i] != LoopSignal.Element)
            {
                Fill(channels[i], buffers[i].AsSpan(0, count));
            }
        }

        Sample += count;
        HasDiverged = !(state.Sum(Math.Abs) < Runaway);
    }

    /// <summary>A channel from the present sample on, as far as the jumps up to now make it.</summary>
    private void Fill(int channel, Span<double> values)
    {
        Period.Fill(values, Forced[channel], Sample);
        if (impulse is null)
        {
            return;
        }

        if (Sample < impulse.Length)
        {
            var start = starts[channel] =
                starts.GetValueOrDefault(channel) ?? impulse.OfStart(input, Period, channel);
            var rest = start.AsSpan((int)Sample);
            Matrix.AddScaled(values[..Math.Min(values.Length, rest.Length)], 1, rest);
        }

        for (var index = Record.IndexOf(Sample - impulse.Length); index < Record.Count; index++)
        {
            AddResponse(index, channel, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddResponse(int index, int channel, Span<double> values)
    {
        var at = (int)(Record.Samples[index] - Sample);
        var (from, to) = (Math.Max(at, 0), Math.Min(at + impulse?.Length ?? 0, values.Length));
        for (var j = 0; j < jump.Length && from < to; j++)
        {
            Matrix.AddScaled(values[from..to], Record.SizeOf(index)[j], impulse!.OfJump(j, channel).AsSpan(from - at));
        }
    }
}
