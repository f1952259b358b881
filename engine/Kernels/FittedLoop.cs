using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The loop of fitted models beside a measured one, and bounds on what it gets wrong. A table cannot be simulated from
/// rest, and ends at the top of its band. So the fit finds the steady state, and the data correct it.
/// </summary>
internal sealed class FittedLoop
{
    /// <summary>
    /// The bounds reach so many times above the band. A response that has not faded by then is a jump.
    /// </summary>
    private const double Beyond = 1e3;

    private const int MostGridPoints = 3000;

    /// <summary>Rising angular frequencies, from the bottom of the band to far above it.</summary>
    private readonly double[] grid;

    /// <summary>
    /// For each path from a jump and each frequency, ∫ |data - fit| from there to the top of the band.
    /// </summary>
    private readonly double[][] residualAbove;

    /// <summary>
    /// Likewise, the integral to infinity of the part of the path that passes through a measured block.
    /// </summary>
    private readonly double[][] shareAbove;

    /// <param name="measured">The loop of the data.</param>
    /// <param name="model">The loop of the fits.</param>
    /// <param name="halved">That loop with each fit at half its gain.</param>
    /// <param name="fits">The fits.</param>
    public FittedLoop(ContinuousTime measured, ContinuousTime model, ResetLoop halved, FittedModel[] fits)
    {
        (Measured, Model, Fits) = (measured, model, fits);
        (grid, residualAbove, shareAbove) = Tabulate(measured, model.Closed, new(halved, isClosed: true));
    }

    public ContinuousTime Measured { get; }

    public ContinuousTime Model { get; }

    public FittedModel[] Fits { get; }

    /// <summary>
    /// The residual that may be left out: well below the noise of the data, which is in the answer anyway.
    /// </summary>
    public double Tolerance => field > 0 ? field : field = Math.Clamp(0.3 * Fits.Max(TypicalNoise), 1e-6, 3e-3);

    /// <summary>A bound on what the residual adds to a signal through the harmonics above a frequency.</summary>
    public double ResidualAbove(double omega, Orbit orbit, int signal) => Bound(residualAbove, omega, orbit, signal);

    /// <summary>
    /// A bound on the error of a signal from the harmonics above a frequency, if there the measured blocks differ from
    /// their fits by less than the fits' own size.
    /// </summary>
    public double ShareAbove(double omega, Orbit orbit, int signal) => Bound(shareAbove, omega, orbit, signal);

    private static double TypicalNoise(FittedModel fit) =>
        fit.Noise.Zip(fit.Data.Values, (noise, value) => noise / value.Magnitude).Order()
            .ElementAt(fit.Noise.Count / 4);

    private static Tables Tabulate(ContinuousTime measured, LoopPaths fitted, LoopPaths halved)
    {
        var (from, to) = measured.Closed.Band;
        var lines = measured.CornerFrequencies.Where(omega => omega > from && omega < to).ToArray();
        double[] grid =
        [
            .. lines.Where((_, i) => i % (1 + lines.Length / MostGridPoints) == 0),
            .. AdaptiveGrid.Coarse((from, to)),
            .. AdaptiveGrid.Coarse((to, Beyond * to)),
        ];
        Array.Sort(grid);

        var entries = (LoopSignal.Trigger(fitted.ResetStates) + 1) * fitted.ResetStates;
        double[][] Table() => [.. Enumerable.Range(0, entries).Select(_ => new double[grid.Length])];
        var (residual, share) = (Table(), Table());
        var (data, whole, half) = (new ComplexVector[entries], new ComplexVector[entries], new ComplexVector[entries]);
        for (var first = 0; first < grid.Length; first += ComplexVector.Lanes)
        {
            var start = Math.Min(first, grid.Length - ComplexVector.Lanes);
            var omega = new Vector<double>(grid, start);
            measured.Closed.FromJumps(omega, data);
            fitted.FromJumps(omega, whole);
            halved.FromJumps(omega, half);
            for (var entry = 0; entry < entries; entry++)
            {
                (data[entry] - whole[entry]).Magnitudes.CopyTo(residual[entry], start);
                ((whole[entry] - half[entry]).Magnitudes * 2).CopyTo(share[entry], start);
            }
        }

        Array.ForEach([.. residual, .. share], sizes => IntegrateDown(grid, sizes));
        return new(grid, residual, share);
    }

    /// <summary>
    /// Replaces each size by the integral from its frequency up. Outside the band a residual has no value.
    /// </summary>
    private static void IntegrateDown(double[] grid, double[] sizes)
    {
        var (sum, next) = (0.0, double.NaN);
        for (var i = grid.Length - 1; i >= 0; i--)
        {
            sum += double.IsFinite(sizes[i] + next) ? (sizes[i] + next) / 2 * (grid[i + 1] - grid[i]) : 0;
            (next, sizes[i]) = (sizes[i], sum);
        }
    }

    /// <summary>
    /// The harmonics of a jump δ are 2δ/span in size and 2π/span apart, so they sum to δ/π times the integral.
    /// </summary>
    private double Bound(double[][] integrals, double omega, Orbit orbit, int signal)
    {
        var found = Array.BinarySearch(grid, omega);
        var index = Math.Clamp(found < 0 ? ~found - 1 : found, 0, grid.Length - 2);
        var part = Math.Clamp((omega - grid[index]) / (grid[index + 1] - grid[index] + 1e-300), 0, 1);
        var sum = 0.0;
        foreach (var jump in orbit.Jumps)
        {
            for (var j = 0; j < jump.Size.Length; j++)
            {
                var integral = integrals[signal * jump.Size.Length + j];
                sum += Math.Abs(jump.Size[j]) * double.Lerp(integral[index], integral[index + 1], part);
            }
        }

        return sum / Math.PI;
    }

    private sealed record Tables(double[] Grid, double[][] Residual, double[][] Share);
}
