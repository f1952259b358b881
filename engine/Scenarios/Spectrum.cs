using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Integrals of a power spectral density over frequency in Hz.</summary>
internal static class Spectrum
{
    /// <summary>A density is flat, or negligible, this far below all of its corners.</summary>
    private const double BelowCorners = 1e-3;

    /// <summary>Frequencies in Hz that close in on each root, from afar down to its damping.</summary>
    public static IEnumerable<double> Around(IEnumerable<Complex> roots) =>
        roots.Where(root => root != 0).SelectMany(root =>
    {
        List<double> hertz = [root.Magnitude / Math.Tau];
        for (var offset = Math.Max(Math.Abs(root.Real) / root.Magnitude, 1e-9) / 2; offset < 0.3; offset *= 1.5)
        {
            hertz.AddRange([hertz[0] * (1 - offset), hertz[0] * (1 + offset)]);
        }

        return hertz;
    });

    /// <summary>Rising frequencies from 0 to half the rate, with these corners among them.</summary>
    public static double[] Grid(IEnumerable<double> corners, double rate)
    {
        double[] inside = [.. corners.Where(hertz => hertz > 0 && hertz < rate / 2)];
        var coarse = AdaptiveGrid.Coarse((BelowCorners * inside.Append(rate / 100).Min(), rate / 2));
        return [.. inside.Concat(coarse).Append(0).Distinct().Order()];
    }

    public static double Integral(Func<double, double> density, double[] grid) =>
        grid.Zip(grid.Skip(1), (from, to) => Integral(density, from, to)).Sum();

    /// <summary>Gauss's rule with three points, which never asks for the ends.</summary>
    public static double Integral(Func<double, double> density, double from, double to)
    {
        var (middle, offset) = ((from + to) / 2, Math.Sqrt(0.15) * (to - from));
        return (to - from) * (5 * density(middle - offset) + 8 * density(middle) + 5 * density(middle + offset)) / 18;
    }
}
