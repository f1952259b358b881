using System.Collections.Concurrent;
using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// What comes back around a stable closed loop after a jump or an impulse of the input, from its frequency responses
/// alone.
/// </summary>
/// <param name="paths">The closed loop.</param>
/// <param name="jumps">The response to a jump of each reset state.</param>
/// <param name="length">The samples after which the responses have died away.</param>
internal sealed class ImpulseResponse(SampledPaths paths, PeriodicResponse[] jumps, int length)
{
    private const int FewestBins = 1 << 11;
    private const int MostBins = 1 << 17;

    /// <summary>
    /// A model's response is followed down to rounding error. No measurement resolves more than six digits.
    /// </summary>
    private const double ModelTail = 1e-12, MeasuredTail = 1e-6;

    /// <summary>
    /// Twice the length squares the tail of a mode. A measured tail that is this low and falls by less than that
    /// factor is the noise of the data.
    /// </summary>
    private const double NoiseFloor = 1e-3, LeastFall = 30;

    private readonly ConcurrentDictionary<LoopInput, PeriodicResponse> inputs = [];

    public int Length => length;

    /// <summary>The largest value that is cut off, over the peak.</summary>
    public required double Tail { get; init; }

    /// <summary>The shortest response whose tail is below a share of its peak, or is as low as it will go.</summary>
    public static ImpulseResponse Of(SampledPaths paths)
    {
        var isModel = paths.Plant is HeldModel;
        ImpulseResponse? shorter = null;
        for (var bins = FewestBins; ; bins *= 2)
        {
            // The second half of a transform holds what measured data put before the impulse, and is left out.
            var jumps = PeriodicResponse.ToJumps(paths, bins);
            var tail = jumps.Select(jump => jump[paths.ElementInput]).Max(impulse =>
                impulse[(bins / 2)..(5 * bins / 8)].Max(Math.Abs) / (impulse.Max(Math.Abs) + double.Epsilon));
            if (!isModel && shorter is { Tail: < NoiseFloor } && tail > shorter.Tail / LeastFall)
            {
                return shorter;
            }

            shorter = new(paths, jumps, bins / 2) { Tail = tail };
            if (tail < (isModel ? ModelTail : MeasuredTail) || bins == MostBins)
            {
                return shorter;
            }
        }
    }

    public double[] OfJump(int state, int channel) => jumps[state][channel];

    /// <summary>
    /// What a start from rest adds to a channel's base-linear sinusoid: the input before it is missing.
    /// </summary>
    public double[] OfStart(LoopInput input, CommonPeriod period, int channel)
    {
        var impulse = inputs.GetOrAdd(input, place => PeriodicResponse.ToInput(paths, 2 * length, place))[channel];
        var (start, back) =
            (Complex.FromPolarCoordinates(1, period.Start), Complex.FromPolarCoordinates(1, -period.Angle));
        var (transient, missing) = (new double[length], Complex.Zero);
        for (var k = length - 2; k >= 0; k--)
        {
            missing = (missing + impulse[k + 1]) * back;
            transient[k] = -(missing * start).Imaginary;
        }

        return transient;
    }
}
