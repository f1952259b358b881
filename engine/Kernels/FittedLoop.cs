using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The loop of fitted models that stands in for a measured one in time, and bounds on what it gets wrong. Data have no
/// state to start from rest, and end at the top of their band, so the fit leads the way and the data correct it.
/// </summary>
internal sealed class FittedLoop
{
    /// <summary>A fit that does not roll off is given a pole so many times above its band.</summary>
    private const double RollOff = 30;

    /// <summary>
    /// The bounds reach so many times above the band. A response that has not faded by then is a jump.
    /// </summary>
    private const double Beyond = 1e3;

    private const int FewestPoints = 8;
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

    private FittedLoop(LoopModel measured, LoopModel model, FittedModel[] fits, Tables tables)
    {
        (Measured, Model, Fits) = (measured, model, fits);
        (grid, residualAbove, shareAbove) = tables;
    }

    public LoopModel Measured { get; }

    public LoopModel Model { get; }

    public FittedModel[] Fits { get; }

    /// <summary>
    /// The residual that may be left out: well below the noise of the data, which is in the answer anyway.
    /// </summary>
    public double Tolerance => field > 0 ? field : field = Math.Clamp(0.3 * Fits.Max(TypicalNoise), 1e-6, 3e-3);

    /// <summary>The stand-in of a measured loop, or why there is none.</summary>
    public static (FittedLoop? FittedLoop, Failure? Refusal) Of(LoopModel measured) => measured.Part(Build);

    /// <summary>A bound on what the residual adds to a signal through the harmonics above a frequency.</summary>
    public double ResidualAbove(double omega, Orbit orbit, int signal) => Bound(residualAbove, omega, orbit, signal);

    /// <summary>
    /// A bound on the error of a signal from the harmonics above a frequency, if there the measured blocks differ from
    /// their fits by less than the fits' own size.
    /// </summary>
    public double ShareAbove(double omega, Orbit orbit, int signal) => Bound(shareAbove, omega, orbit, signal);

    private static (FittedLoop?, Failure?) Build(LoopModel measured)
    {
        try
        {
            var fits = measured.Loop.Blocks.SelectMany(block => block.Leaves).OfType<MeasuredResponse>().Distinct()
                .ToDictionary(data => data, data => ModelFitter.Fit(Fittable(data)));
            ResetLoop Fitted(double gain) =>
                measured.Loop.Replacing(data => gain * ModelOf(fits[data], data, measured));
            var model = LoopModel.Of(Fitted(1));
            var tables = Tabulate(measured, model.Closed, new LoopPaths(Fitted(0.5), isClosed: true));
            return (new FittedLoop(measured, model, [.. fits.Values], tables), null);
        }
        catch (ArgumentException error)
        {
            return (null, new(
                ResponseStatus.NotSolved,
                $"The exact method follows a fitted model in time, and has none. {error.Message}"));
        }
    }

    /// <summary>A table of very few points stands for the curve through them, so that is what is fitted.</summary>
    private static MeasuredResponse Fittable(MeasuredResponse data)
    {
        var grid = Frequency.LogSpaced(data.Frequencies[0], data.Frequencies[^1], 8 * FewestPoints);
        return data.Values.Count >= FewestPoints ? data : new(grid, grid.Select(data.ResponseAt));
    }

    /// <summary>No plant passes a jump on, whatever its fit says above the band.</summary>
    private static TransferFunction ModelOf(FittedModel fit, MeasuredResponse data, LoopModel measured) =>
        fit.Model.RelativeDegree == 0 && measured.Loop.Plant.Leaves.Contains(data)
            ? fit.Model / (TransferFunction.S / (RollOff * data.Band.To) + 1)
            : fit.Model;

    private static double TypicalNoise(FittedModel fit) =>
        fit.Noise.Zip(fit.Data.Values, (noise, value) => noise / value.Magnitude).Order()
            .ElementAt(fit.Noise.Count / 4);

    private static Tables Tabulate(LoopModel measured, LoopPaths fitted, LoopPaths halved)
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
