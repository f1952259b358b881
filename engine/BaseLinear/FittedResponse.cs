using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>One point of a measured response beside its fit.</summary>
/// <param name="Omega">The angular frequency.</param>
/// <param name="Ratio">The point over the fit. It is 1 for an outlier that stands alone.</param>
/// <param name="Noise">The standard deviation of that ratio.</param>
internal readonly record struct FittedPoint(double Omega, Complex Ratio, double Noise)
{
    /// <summary>For a point that the fit marks as an outlier, the share by which one of the two is wrong.</summary>
    public double Doubt { get; init; }
}

/// <summary>
/// A measured response together with its fit, which tells what the points do not: the unstable poles, and the course
/// between the points and beyond them.
/// </summary>
internal sealed class FittedResponse
{
    /// <summary>Noise seldom passes so many standard deviations, in a point or in a fit.</summary>
    public const double Deviations = 4;

    /// <summary>A table of fewer points stands for the curve through them, so that is what is fitted.</summary>
    private const int FewestPoints = 8;

    /// <summary>An outlier that misses by less than this share does no harm, and stays as it was measured.</summary>
    private const double HarmlessMiss = 0.05;

    private static readonly ConditionalWeakTable<MeasuredResponse, ConcurrentDictionary<double, FittedResponse>> Known =
        [];

    private readonly double[] grid;

    private FittedResponse(FittedModel fit)
    {
        (Fit, grid) = (fit, [.. fit.Data.CornerFrequencies]);
        var (data, marked) = (fit.Data, fit.Outliers.ToHashSet());
        var points = data.Frequencies.Select((at, i) => fit.Model.ResponseAt(at) is var value
            ? new FittedPoint(at.RadiansPerSecond, data.Values[i] / value, fit.Noise[i] / value.Magnitude)
            : default).ToArray();
        bool IsFar(int i) => i >= 0 && i < points.Length && marked.Contains(data.Frequencies[i])
            && (points[i].Ratio - 1).Magnitude > HarmlessMiss;

        // A mode between two points throws both off, and one beyond an end of the band changes the size of the last.
        bool IsOutlier(int i) => IsFar(i) && !IsFar(i - 1) && !IsFar(i + 1)
            && ((i > 0 && i + 1 < points.Length) || Math.Abs(points[i].Ratio.Phase) > Math.PI / 4);

        Points = [.. points.Select((point, i) => point with
        {
            Ratio = IsOutlier(i) ? 1 : point.Ratio,
            Doubt = IsFar(i) ? Math.Max((point.Ratio - 1).Magnitude, (1 / point.Ratio - 1).Magnitude) : 0,
        })];
        Outliers = [.. data.Frequencies.Where((_, i) => IsOutlier(i))];
        Covariance = new(fit, [.. points.Where((_, i) => !marked.Contains(data.Frequencies[i]))
            .Select(point => (point.Omega, point.Ratio - 1, point.Noise))]);
        Model = WithoutNeedlessUnstablePoles();
        var shape = fit.IsPoor ? 1 : Model;
        Completed =
            LinearSystem.Multiply(shape, new MeasuredResponse(data.Frequencies, data.Frequencies.Select((at, i) =>
            (IsOutlier(i) ? Model.ResponseAt(at) : data.Values[i]) / shape.ResponseAt(at))));
    }

    public FittedModel Fit { get; }

    /// <summary>The fit, less any unstable pole that a zero hides from the data.</summary>
    public TransferFunction Model { get; }

    public Complex[] UnstablePoles => Array.FindAll(Model.Poles, Eigensystem.Grows);

    public FittedPoint[] Points { get; }

    /// <summary>The points that are left out.</summary>
    public Frequency[] Outliers { get; }

    public FitCovariance Covariance { get; }

    /// <summary>
    /// The response that has the measured value at each point but the outliers, and the shape of the fit between them.
    /// A poor fit lends it no shape.
    /// </summary>
    public LinearSystem Completed { get; }

    /// <summary>The angular frequencies of the fit's modes that are too narrow for the points beside them.</summary>
    public IEnumerable<double> ModesBetweenPoints => Model.Poles
        .Where(pole => Points.Zip(Points.Skip(1)).Any(gap => gap.First.Omega < pole.Imaginary
            && pole.Imaginary < gap.Second.Omega && gap.Second.Omega - gap.First.Omega > 4 * Math.Abs(pole.Real)))
        .Select(pole => pole.Magnitude);

    /// <summary>
    /// Fits a response up to an angular frequency. Many loops share a response, so the fit is kept with it.
    /// </summary>
    /// <exception cref="ArgumentException">Too few points lie below that frequency.</exception>
    public static FittedResponse Of(MeasuredResponse response, double highest, CancellationToken cancellation) =>
        Known.GetOrCreateValue(response).GetOrAdd(Math.Min(highest, response.Band.To), top =>
        {
            var data = Fittable(response, top);
            var free = new FittedResponse(ModelFitter.Fit(data, null, cancellation));
            return response.UnstablePoles == 0 && free.UnstablePoles.Length > 0
                && ModelFitter.Fit(data, new() { IsStable = true }, cancellation) is var stable
                && (!stable.IsPoor || free.Fit.IsPoor) ? new(stable) : free;
        });

    /// <summary>
    /// The share by which <see cref="Completed"/> may be wrong beyond the noise of the points: beside an outlier, and
    /// between two points, where the fit gives the shape.
    /// </summary>
    public double DoubtAt(double omega)
    {
        var found = Array.BinarySearch(grid, omega);
        var i = Math.Clamp(found < 0 ? ~found - 1 : found, 0, grid.Length - 2);
        var part = Math.Clamp((omega - grid[i]) / (grid[i + 1] - grid[i]), 0, 1);
        return double.Hypot(
            double.Lerp(Points[i].Doubt, Points[i + 1].Doubt, part) / Deviations,
            Fit.IsPoor ? 0 : 4 * part * (1 - part) * Covariance.Spread(omega, -1, 1));
    }

    private static MeasuredResponse Fittable(MeasuredResponse data, double top)
    {
        var count = data.Frequencies.Count(at => at.RadiansPerSecond <= top * (1 + 1e-9));
        data = count == data.Values.Count ? data
            : count >= 2 ? new(data.Frequencies.Take(count), data.Values.Take(count), data.Uncertainties?.Take(count))
            : throw new ArgumentException("The measured response has under two points below half the sample rate.");
        var grid = Frequency.LogSpaced(data.Frequencies[0], data.Frequencies[^1], 8 * FewestPoints);
        return count >= FewestPoints ? data : new(grid, grid.Select(data.ResponseAt));
    }

    /// <summary>A pole beside a zero that changes no point by more than the fit misses it is no evidence.</summary>
    private TransferFunction WithoutNeedlessUnstablePoles()
    {
        var (zeros, poles) = (Fit.Zeros.Where(x => x.Imaginary >= 0).ToList(), Fit.Poles.Where(x => x.Imaginary >= 0));
        bool Cancels(Complex pole) => zeros.FindIndex(zero => zero.Imaginary > 0 == pole.Imaginary > 0
            && Array.TrueForAll(Points, point => ((zero - pole) / (new Complex(0, point.Omega) - pole)).Magnitude
                < Deviations * Math.Max(point.Noise, Fit.RmsError))) is >= 0 and var i && zeros.Remove(zeros[i]);
        Complex[] kept = [.. poles.Where(pole => !(Eigensystem.Grows(pole) && Cancels(pole)))];
        return kept.Length == poles.Count()
            ? Fit.Model
            : new PoleZeroModel([.. zeros], kept, Fit.Gain, Fit.Model.DelaySeconds).ToTransferFunction();
    }
}
