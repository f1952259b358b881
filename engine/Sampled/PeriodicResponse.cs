using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The response of each channel to an impulse that comes again every N samples: the inverse DFT of a frequency
/// response over N bins. If N outlasts the response, it is the response to one impulse.
/// </summary>
internal sealed class PeriodicResponse
{
    private readonly Complex[][] bins;
    private readonly double[]?[] channels;
    private readonly int length;

    private PeriodicResponse(Complex[][] bins, int length) =>
        (this.bins, this.length, channels) = (bins, length, new double[]?[bins[0].Length]);

    public double[] this[int channel] => channels[channel] ??= Invert(channel);

    /// <summary>The responses to a jump of each reset state.</summary>
    public static PeriodicResponse[] ToJumps(SampledPaths paths, int length)
    {
        var bins = Angles(length).Select(paths.FromJumps).ToArray();
        var nearby = paths.FromJumps(2 * CirclePoint.NearZero);
        return [.. nearby.Select((near, state) => Of([.. bins.Select(bin => bin[state])], near, length))];
    }

    /// <summary>The response to the loop's input.</summary>
    public static PeriodicResponse ToInput(SampledPaths paths, int length, LoopInput input) => Of(
        [.. Angles(length).Select(angle => paths.Forced(angle, input))],
        paths.Forced(2 * CirclePoint.NearZero, input),
        length);

    private static IEnumerable<double> Angles(int length) =>
        Enumerable.Range(0, length / 2 + 1).Select(bin => Math.Max(CirclePoint.NearZero, Math.Tau * bin / length));

    private static PeriodicResponse Of(Complex[][] bins, Complex[] nearby, int length)
    {
        // Behind an integrator the mean is free, and is taken as zero.
        bins[0] = [.. bins[0].Select(
            (mean, channel) => CirclePoint.Integrates(mean, nearby[channel]) ? Complex.Zero : mean)];
        return new(bins, length);
    }

    private double[] Invert(int channel)
    {
        // The signal is real, so each bin but the first and the one at Nyquist also stands for its mirror image.
        Complex[] terms = [.. bins.Select((bin, i) => bin[channel] * (2 * i % length == 0 ? 1.0 : 2.0) / length)];
        return Array.ConvertAll(new ChirpTransform(length).Sums(terms), value => value.Real);
    }
}
