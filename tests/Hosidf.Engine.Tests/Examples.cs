using System.Numerics;

namespace Hosidf.Engine.Tests;

/// <summary>The loops and short forms that the tests share.</summary>
internal static class Examples
{
    public static readonly TransferFunction S = TransferFunction.S;
    public static readonly TransferFunction Stage = 6.615e5 / (83.57 * S * S + 279.4 * S + 5.837e5);
    public static readonly TransferFunction Pd = 35.7 * Lead(120) / Lead(480) / Lead(2400);

    public static readonly ResetLoop CglpPid = new()
    {
        Reset = ResetElement.FromBase(1 / Lead(244.8), 0),
        C3 = 0.8897 * Lead(216) / Lead(2400) * Pd * (1 + 24 * Math.PI / S),
        Plant = Stage,
    };

    public static readonly ResetLoop PciPid = new()
    {
        Reset = ResetElement.FromBase(24 * Math.PI / S, 0),
        C2 = 1,
        C3 = Pd,
        Plant = Stage,
    };

    public static TransferFunction Lead(double cornerOverPi) => S / (cornerOverPi * Math.PI) + 1;

    public static Frequency Hz(double hertz) => Frequency.FromHertz(hertz);

    public static Frequency Rad(double omega) => Frequency.FromRadiansPerSecond(omega);

    public static ResetLoop Alone(ResetElement element) => new() { Reset = element, Plant = 1 };

    public static MeasuredResponse Measure(LinearSystem block, double fromHz, double toHz, int count)
    {
        var grid = Frequency.LogSpaced(Hz(fromHz), Hz(toHz), count);
        return new MeasuredResponse(grid, grid.Select(block.ResponseAt));
    }

    /// <summary>
    /// Asserts a difference of at most the tolerance times the scale, which is the expected size by default.
    /// </summary>
    public static void Near(Complex expected, Complex actual, double tolerance, double? scale = null)
    {
        var error = (actual - expected).Magnitude / (scale ?? expected.Magnitude);
        Assert.True(
            error <= tolerance, $"Expected {expected}, got {actual}: off by {error:E2}, allowed {tolerance:E0}.");
    }

    public static void SameSteadyState(ClosedLoopResponse expected, ClosedLoopResponse actual, double tolerance)
    {
        Assert.True(actual.Status == ResponseStatus.Ok, actual.Reason);
        Assert.Equal(expected.ResetPhases.Count, actual.ResetPhases.Count);
        (Signal Expected, Signal Actual)[] pairs =
            [(expected.Error, actual.Error), (expected.Output, actual.Output), (expected.Control, actual.Control)];
        foreach (var (a, b) in pairs)
        {
            var largest = a.Harmonics.Max(harmonic => harmonic.Magnitude);
            Assert.All(a.Harmonics.Zip(b.Harmonics), pair => Near(pair.First, pair.Second, tolerance, largest));
            Near(a.Peak, b.Peak, tolerance);
            Near(a.Rms, b.Rms, tolerance);
        }
    }
}
