using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Samples a complex function of frequency so densely that it barely turns between two samples.</summary>
internal static class AdaptiveGrid
{
    private const int PointsPerDecade = 24;
    private const double LargestChange = 0.1;
    private const int MostSamples = 400_000;

    /// <summary>Frequencies that straddle each root, however lightly it is damped.</summary>
    public static IEnumerable<double> Around(IEnumerable<Complex> roots)
    {
        double[] offsets = [-3, -1, -0.3, 0.3, 1, 3];
        return roots.Where(root => root != 0 && root.Imaginary >= 0).SelectMany(root =>
        {
            var damping = Math.Clamp(Math.Abs(root.Real) / root.Magnitude, 1e-9, 0.2);
            return offsets.Select(offset => root.Magnitude * (1 + offset * damping));
        });
    }

    /// <summary>Logarithmically spaced frequencies, both ends included.</summary>
    public static double[] Coarse((double From, double To) band)
    {
        var (from, to) = band;
        var count = 1 + (int)Math.Max(0, PointsPerDecade * Math.Log10(to / from));
        return [.. Enumerable.Range(0, count).Select(i => from * Math.Pow(to / from, (double)i / count)), to];
    }

    /// <summary>The samples in rising order, or null if the function winds too often to follow.</summary>
    public static List<(double Omega, Complex Value)>? Sample(
        Func<double, Complex> function, double from, double to, IEnumerable<double> corners)
    {
        double[] seeds = [.. Coarse((from, to)), .. corners.Where(omega => omega > from && omega < to)];
        Array.Sort(seeds);
        List<(double Omega, Complex Value)> samples = [(from, function(from))];
        foreach (var omega in seeds)
        {
            Extend(samples, function, omega, function(omega));
        }

        samples.RemoveAll(sample => !Complex.IsFinite(sample.Value));
        return samples.Count < MostSamples ? samples : null;
    }

    private static void Extend(
        List<(double Omega, Complex Value)> samples, Func<double, Complex> function, double omega, Complex value)
    {
        var last = samples[^1];
        if ((value - last.Value).Magnitude > LargestChange * Math.Min(value.Magnitude, last.Value.Magnitude)
            && omega > last.Omega * (1 + 1e-10) && samples.Count < MostSamples)
        {
            var middle = Math.Sqrt(omega * last.Omega);
            Extend(samples, function, middle, function(middle));
            Extend(samples, function, omega, value);
        }
        else if (omega > last.Omega)
        {
            samples.Add((omega, value));
        }
    }
}
