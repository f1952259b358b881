using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>The peak, the RMS and the mean of the samples that it has been shown.</summary>
internal sealed class SampleSizes
{
    private double sum;
    private double squares;
    private long count;

    public double Peak { get; private set; }

    public double Rms => Math.Sqrt(squares / count);

    public double Mean => sum / count;

    public static SampleSizes OfSinusoid(Complex phasor, CommonPeriod period)
    {
        // With an odd number of samples, the troughs fall between the phases that meet the crests.
        var spacing = (period.Samples % 2 == 0 ? Math.Tau : Math.PI) / period.Samples;
        var miss = period.IsExact ? Math.IEEERemainder(phasor.Phase + period.Start - Math.PI / 2, spacing) : 0;
        return new() { Peak = phasor.Magnitude * Math.Cos(miss), squares = Math.Pow(phasor.Magnitude, 2), count = 2 };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SampleSizes Add(ReadOnlySpan<double> values)
    {
        Vector<double> peaks = default, sums = default, powers = default;
        var wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (var value in wide)
        {
            (peaks, sums, powers) = (Vector.MaxNative(peaks, Vector.Abs(value)), sums + value, powers + value * value);
        }

        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            (Peak, sum, squares) = (Math.Max(Peak, peaks[lane]), sum + sums[lane], squares + powers[lane]);
        }

        foreach (var value in values[(wide.Length * Vector<double>.Count)..])
        {
            (Peak, sum, squares) = (Math.Max(Peak, Math.Abs(value)), sum + value, squares + value * value);
        }

        count += values.Length;
        return this;
    }
}
