using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The angle of the Nyquist stability vector over frequency. It is the H-beta test in units that do not depend on those
/// of the reset state: the vector must stay in a half plane that holds the direction of 90 degrees.
/// </summary>
public sealed class StabilityVector
{
    /// <summary>The curve keeps its lowest and its highest angle in each of this many parts of the band.</summary>
    private const int Parts = 400;

    /// <summary>A grid may rank the extremes wrongly, so this many of each kind are refined.</summary>
    private const int RefinedExtremes = 4;

    private StabilityVector((double Omega, double Degrees)[] curve)
    {
        Frequencies = [.. curve.Select(point => Frequency.FromRadiansPerSecond(point.Omega))];
        Degrees = [.. curve.Select(point => point.Degrees)];
    }

    /// <summary>The frequencies of the curve, rising.</summary>
    public IReadOnlyList<Frequency> Frequencies { get; }

    /// <summary>The angle at each frequency, without jumps of a turn.</summary>
    public IReadOnlyList<double> Degrees { get; }

    /// <summary>The least angle.</summary>
    public double FromDegrees => Degrees.Min();

    /// <summary>The greatest angle.</summary>
    public double ToDegrees => Degrees.Max();

    /// <summary>
    /// 180 degrees less the sector that holds all angles and 90 degrees. H-beta needs it to be positive.
    /// </summary>
    public double MarginDegrees => 180 - (Math.Max(ToDegrees, 90) - Math.Min(FromDegrees, 90));

    /// <summary>From the vectors (Re Gz, Re Gx) on a grid, and at any frequency.</summary>
    internal static StabilityVector Of(
        ResetElement element, double[] grid, Complex[] vectors, Func<double, Complex> vectorAt)
    {
        var unit = OutputPerState(element, grid);
        double Angle(Complex vector, double near) => near + Math.IEEERemainder(
            double.RadiansToDegrees(
                Math.Atan2(Math.Abs(unit) * vector.Imaginary, -Math.Sign(unit) * vector.Real)) - near,
            360);

        // A jump's own decay dominates at high frequency, so the angle ends near 90 degrees and is followed from there.
        var angles = new double[grid.Length];
        for (var i = grid.Length - 1; i >= 0; i--)
        {
            angles[i] = Angle(vectors[i], i + 1 < grid.Length ? angles[i + 1] : 90);
        }

        IEnumerable<(double Omega, double Degrees)> Extremes(int sign) =>
            PeakSearch.Summits(Array.ConvertAll(angles, angle => sign * angle)).Take(RefinedExtremes)
                .Select(i => PeakSearch.Top(grid, i, at => sign * Angle(vectorAt(at), angles[i])))
                .Select(top => (top.At, sign * top.Value));
        var curve = grid.Zip(angles, (omega, degrees) => (Omega: omega, Degrees: degrees))
            .Concat(Extremes(1)).Concat(Extremes(-1))
            .GroupBy(point => (int)(Parts * Math.Log(point.Omega / grid[0]) / Math.Log(grid[^1] / grid[0])))
            .SelectMany(part => new[] { part.MinBy(point => point.Degrees), part.MaxBy(point => point.Degrees) });
        return new([.. curve.Distinct().Order()]);
    }

    /// <summary>
    /// The unit in which the reset state is taken: that of the output, for an element of the first order. With more
    /// states, the reset state is scaled to a largest gain of 1 from the input, as a lag in front of a filter is.
    /// </summary>
    private static double OutputPerState(ResetElement element, double[] grid)
    {
        var state = element.ResetStates[0];
        if ((element.Order == 1 || element.Poles.Any(pole => pole.Real >= 0)) && element.C[state] != 0)
        {
            return element.C[state];
        }

        var buffer = new ComplexVector[ElementResponse.BufferLength(element)];
        var largest = grid.Max(omega =>
            new ElementResponse(element, new Vector<double>(omega), buffer).InputToState(0)[0].Magnitude);
        return largest > 0 ? Math.CopySign(1 / (largest * element.Scales[state]), element.B[state]) : 1;
    }
}
