using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Analysis.Sweeps;

/// <summary>
/// The engine's steady state at one frequency, with the signals that can be watched in time: e, y and u in closed
/// loop, and m and y in open loop.
/// </summary>
public static class Waveforms
{
    /// <summary>The open loop under e = sin(ωt).</summary>
    /// <param name="asSeries">Whether each signal is the sum of its harmonics alone, and not the whole signal.</param>
    public static ResultPoint Open(
        LoadedLoop loaded, Frequency frequency, int harmonics, CancellationToken cancellation, bool asSeries = false)
    {
        var loop = loaded.Loop;
        var point = Sweep.Point(loop, OpenLoop.Sweep(loop, [frequency], harmonics, cancellation)[0], default, asSeries);
        if (point.Signals is not [var element, var output])
        {
            return point;
        }

        var m = loop.Sampling is null
            ? Times(loop.C1.ResponseAt(frequency), element, point.Orders)
            : SampledElementOutput(loop, point, harmonics, asSeries);
        return point with { Signals = [m with { Key = "m" }, output with { Key = "y" }] };
    }

    /// <summary>The closed loop under a sine of amplitude 1.</summary>
    /// <param name="asSeries">Whether each signal is the sum of its harmonics alone, and not the whole signal.</param>
    public static ResultPoint Closed(
        LoadedLoop loaded,
        Frequency frequency,
        ClosedLoopOptions options,
        CancellationToken cancellation,
        bool asSeries = false) => Sweep.Point(
            loaded.Loop, ClosedLoop.Sweep(loaded.Loop, [frequency], options, cancellation)[0], options.Input, asSeries);

    /// <summary>
    /// A shifted sine lies otherwise on the samples, so Cr_n does not give m. The same loop with nothing behind its
    /// element does: its y is m, read one sample later.
    /// </summary>
    private static ResultSignal SampledElementOutput(ResetLoop loop, ResultPoint point, int harmonics, bool asSeries)
    {
        var (zero, one) = (TransferFunction.Constant(0), TransferFunction.Constant(1));
        var bare =
            loop with { C2 = zero, C3 = one, Plant = one, Sampling = loop.Sampling! with { LatencySeconds = 0 } };
        var late = Sweep.Point(bare, OpenLoop.Solve(bare, point.Frequency, harmonics), default, asSeries);
        var tick = point.Frequency.RadiansPerSecond / loop.Sampling.Rate.Hertz;
        return Times(Complex.FromPolarCoordinates(1, tick), late.WithOrders(point.Orders).Signals[1], point.Orders);
    }

    /// <summary>
    /// The signal under a sine that is scaled and shifted, as C1 does to the one that Cr_n belongs to.
    /// </summary>
    private static ResultSignal Times(Complex gain, ResultSignal signal, IReadOnlyList<int> orders)
    {
        var (size, shift) = (gain.Magnitude, gain.Phase);
        Complex[] harmonics =
            [.. signal.Harmonics.Zip(orders, (value, n) => value * Complex.FromPolarCoordinates(size, n * shift))];
        return new(harmonics, size * signal.Peak, size * signal.Rms, size * signal.Mean)
        {
            At = phase => size * signal.At!(phase + shift),
        };
    }
}
