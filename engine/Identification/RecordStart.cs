using System.Numerics;
using MathNet.Numerics.Statistics;

namespace Hosidf.Engine;

/// <summary>
/// How a record begins, if it begins at rest. A hammer, a step and the first part of a chirp come so early that they
/// look like an initial state, so their response can be told only from a known rest.
/// </summary>
/// <param name="Pretrigger">The samples before the excitation starts.</param>
/// <param name="Jump">How far the excitation's first sample is from its rest, where there is no pretrigger.</param>
/// <param name="InputNoise">The standard deviation of the samples from which the input's level at rest is read.</param>
internal sealed record RecordStart(int Pretrigger, double Jump, double InputNoise)
{
    /// <summary>At this share of its largest swing, the excitation has surely started.</summary>
    private const double Trigger = 0.1;

    /// <summary>Noise stays within this many of its standard deviations in a million samples.</summary>
    private const double NoiseReach = 6;

    /// <summary>Fewer samples than this tell neither a level nor its noise.</summary>
    private const int LeastPretrigger = 4;

    /// <summary>Without a pretrigger, the input's noise is read from this many samples.</summary>
    private const int FirstSamples = 16;

    public static RecordStart Of(double[] input, double[]? injected)
    {
        var excitation = injected ?? input;
        double Swing(int i) => Math.Abs(excitation[i] - excitation[0]);
        var largest = Enumerable.Range(0, excitation.Length).Max(Swing);
        var quiet =
            Math.Max(0, Array.FindIndex(excitation, value => Math.Abs(value - excitation[0]) > Trigger * largest));
        while (quiet > 1 && Swing(quiet - 1) > Swing(quiet - 2))
        {
            quiet--;
        }

        // Noise stops that descent early on a slow rise.
        while (quiet >= LeastPretrigger && !IsLevel(excitation[..quiet]))
        {
            quiet = quiet * 3 / 4;
        }

        if (quiet >= LeastPretrigger)
        {
            return new(quiet, 0, Statistics.StandardDeviation(input[..quiet]));
        }

        // A cosine chirp starts with a jump from zero, and a sine chirp on an offset does not. Third differences hold
        // 20 times the power of white noise, and little of a signal that starts slowly.
        var middle = excitation.Average();
        double[] own = [.. input.Take(FirstSamples).Select((value, i) => value - (injected?[i] ?? 0))];
        return new(
            0,
            Math.Abs(middle) < Math.Abs(excitation[0] - middle) ? excitation[0] : 0,
            Noise(Steps(Steps(own))) / Math.Sqrt(10));
    }

    /// <summary>
    /// A signal less its level at rest. It fades in over the pretrigger, so that the noise has no initial state either.
    /// </summary>
    /// <param name="signal">The samples.</param>
    /// <param name="jumps">Whether the excitation is a part of the signal.</param>
    public Func<int, double> FromRest(double[] signal, bool jumps)
    {
        var level = Pretrigger > 0 ? signal.Take(Pretrigger).Average() : signal[0] - (jumps ? Jump : 0);
        return i => (signal[i] - level) * (i < Pretrigger ? Math.Pow(double.SinPi((i + 0.5) / Pretrigger / 2), 2) : 1);
    }

    /// <summary>
    /// A measured hammer blow or step without the noise before and after it, or null for another signal. As the
    /// instrument, this force window keeps the input's own noise from biasing the estimate.
    /// </summary>
    public double[]? Windowed(double[] input)
    {
        if (Pretrigger == 0 || Noise(input[..Pretrigger]) is not (> 0 and var noise))
        {
            return null;
        }

        var (before, after) = (input.Take(Pretrigger).Average(), input.TakeLast(input.Length / 4).Average());
        var last = Array.FindLastIndex(input, value => Math.Abs(value - after) > 2 * NoiseReach * noise);
        return last < input.Length * 3 / 4
            ? [.. input.Select((value, i) => i < Pretrigger ? before : i > last + 2 ? after : value)]
            : null;
    }

    /// <summary>
    /// How much the output moves before the excitation, as a share of how much it moves at its start. A motion that
    /// was there already goes on, and makes the response wrong by about that share. It is 0 for mere noise.
    /// </summary>
    /// <param name="output">The samples.</param>
    /// <param name="cycles">The frequency, in cycles a sample.</param>
    /// <param name="noise">
    /// The variance of a sample of white noise that is as strong as the noise that the pretrigger sees.
    /// </param>
    public double Unrest(double[] output, double cycles, double noise)
    {
        if (Pretrigger == 0)
        {
            return 0;
        }

        var (level, turn) = (output.Take(Pretrigger).Average(), Complex.FromPolarCoordinates(1, Math.Tau * cycles));
        double Windowed(int first)
        {
            var sum = Complex.Zero;
            for (var i = 0; i < Pretrigger && first + i < output.Length; i++)
            {
                sum = sum * turn + (output[first + i] - level) * Hann[i];
            }

            return sum.Magnitude;
        }

        var before = Windowed(0);
        return before > NoiseReach * Math.Sqrt(noise * Pretrigger * 3 / 8) ? before / Windowed(Pretrigger * 3 / 4) : 0;
    }

    private double[] Hann =>
        field ??= [.. Enumerable.Range(0, Pretrigger).Select(i => Math.Pow(double.SinPi((i + 0.5) / Pretrigger), 2))];

    /// <summary>The standard deviation of white noise, from the steps between samples.</summary>
    private static double Noise(double[] values) => Statistics.RootMeanSquare(Steps(values)) / Math.Sqrt(2);

    private static double[] Steps(double[] values) =>
        [.. values.Zip(values.Skip(1), (before, after) => after - before)];

    private static bool IsLevel(double[] values) =>
        Math.Abs(values.Take(values.Length / 2).Average() - values.Skip(values.Length / 2).Average())
        <= NoiseReach * Noise(values) / Math.Sqrt(values.Length);
}
