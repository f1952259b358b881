using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The relative change of a loop's characteristic function for one of a measured response, at a frequency and the loop
/// gain there. For a plain plant it is the complementary sensitivity. An inner loop adds its own.
/// </summary>
internal static class LoopShare
{
    private const double Nudge = 1e-6;

    public static Func<double, Complex, Complex> Of(
        TimeBase time, IReadOnlyDictionary<MeasuredResponse, FittedResponse> fits, MeasuredResponse data)
    {
        if (data == time.Loop.Plant && time.Loop.Blocks.Count(block => block.HasMeasurement) == 1)
        {
            return (_, gain) => gain / (1 + gain);
        }

        Func<double, (Complex Gain, Complex Divisor)> Parts(double factor)
        {
            // As a combination each fit keeps its place in the expression, where plain models would cancel.
            var loop = time.Loop.Replacing(other =>
                new MeasuredCombination(Connection.Product, other == data ? factor : 1, fits[other].Model));
            var paths = new LoopPaths(loop, isClosed: true);
            return omega =>
                (paths.LoopGain(omega), loop.Blocks.Aggregate(Complex.One, (all, one) => all * one.Divisor(omega)));
        }

        var (plain, nudged) = (Parts(1), Parts(1 + Nudge));
        return (omega, gain) => (plain(omega), nudged(omega)) is var (before, after) && before.Gain != 0
            ? (after.Divisor / before.Divisor - 1 + (after.Gain / before.Gain - 1) * gain / (1 + gain)) / Nudge
            : 0;
    }
}
