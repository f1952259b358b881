using System.Numerics;
using MathNet.Numerics.Interpolation;

namespace Hosidf.Engine;

/// <summary>
/// A block known at a list of frequencies. Between them, log magnitude and unwrapped phase follow a shape-preserving
/// cubic in log frequency. Outside them the block has no value.
/// </summary>
public sealed class MeasuredResponse : LinearSystem
{
    private readonly IInterpolation logMagnitude;
    private readonly IInterpolation phase;

    /// <summary>The response with these values at these frequencies, and no stated uncertainty.</summary>
    /// <param name="frequencies">The frequencies, in any order.</param>
    /// <param name="values">The complex gain at each.</param>
    /// <exception cref="ArgumentException">
    /// The lists differ in length or have fewer than two points, a frequency repeats, or a value is zero or not finite.
    /// </exception>
    public MeasuredResponse(IEnumerable<Frequency> frequencies, IEnumerable<Complex> values)
        : this(frequencies, values, null)
    {
    }

    /// <summary>The response with these values and uncertainties at these frequencies.</summary>
    /// <param name="frequencies">The frequencies, in any order.</param>
    /// <param name="values">The complex gain at each.</param>
    /// <param name="uncertainties">See <see cref="Uncertainties"/>. Null states none.</param>
    /// <exception cref="ArgumentException">
    /// The lists differ in length or have fewer than two points, a frequency repeats, a value is zero or not finite, or
    /// an uncertainty is negative or not finite.
    /// </exception>
    public MeasuredResponse(
        IEnumerable<Frequency> frequencies, IEnumerable<Complex> values, IEnumerable<double>? uncertainties)
    {
        Frequency[] grid = [.. frequencies];
        Complex[] gains = [.. values];
        var deviations = uncertainties?.ToArray();
        if (grid.Length != gains.Length || grid.Length != (deviations?.Length ?? grid.Length) || grid.Length < 2)
        {
            throw new ArgumentException("A measured response needs one value for each of two or more frequencies.");
        }

        var logOmega = Array.ConvertAll(grid, frequency => Math.Log(frequency.RadiansPerSecond));
        Array.Sort([.. logOmega], gains);
        Array.Sort([.. logOmega], deviations);
        Array.Sort(logOmega, grid);
        var phases = new double[grid.Length];
        for (var i = 0; i < grid.Length; i++)
        {
            if (i > 0 && logOmega[i] == logOmega[i - 1])
            {
                throw new ArgumentException($"The measured response has two values at {grid[i]}.");
            }

            if (!double.IsNormal(gains[i].Magnitude))
            {
                throw new ArgumentException($"The measured response is zero or not finite at {grid[i]}.");
            }

            if (deviations?[i] is not (null or (>= 0 and <= double.MaxValue)))
            {
                throw new ArgumentException($"The uncertainty is negative or not finite at {grid[i]}.");
            }

            var previous = i == 0 ? 0 : phases[i - 1];
            phases[i] = previous + Math.IEEERemainder(gains[i].Phase - previous, Math.Tau);
        }

        Frequencies = Array.AsReadOnly(grid);
        Values = Array.AsReadOnly(gains);
        Uncertainties = deviations?.AsReadOnly();
        logMagnitude = Interpolate(logOmega, Array.ConvertAll(gains, gain => Math.Log(gain.Magnitude)));
        phase = Interpolate(logOmega, phases);
    }

    /// <summary>The measured frequencies, rising.</summary>
    public IReadOnlyList<Frequency> Frequencies { get; }

    /// <summary>The value at each of <see cref="Frequencies"/>.</summary>
    public IReadOnlyList<Complex> Values { get; }

    /// <summary>
    /// The standard deviation of each of <see cref="Values"/>, or null if none is stated. It is the RMS distance from
    /// the true value in the complex plane, in the units of the value.
    /// </summary>
    public IReadOnlyList<double>? Uncertainties { get; }

    /// <summary>
    /// The number of the system's poles in the right half plane, where that is known. An integrator is none. By default
    /// the stability of a loop is judged with those of the fitted model.
    /// </summary>
    /// <exception cref="ArgumentException">The number is negative.</exception>
    public int? UnstablePoles
    {
        get;
        init => field = value < 0 ? throw new ArgumentException("The number of unstable poles is negative.") : value;
    }

    // The slack admits an end of the band that was rounded on its way through a file or through rad/s.
    internal override (double From, double To) Band =>
        (Frequencies[0].RadiansPerSecond * (1 - 1e-9), Frequencies[^1].RadiansPerSecond * (1 + 1e-9));

    internal override IEnumerable<double> CornerFrequencies =>
        Frequencies.Select(frequency => frequency.RadiansPerSecond);

    private protected override ComplexVector Evaluate(Vector<double> omega)
    {
        var (from, to) = Band;
        var gains = default(ComplexVector);
        for (var lane = 0; lane < ComplexVector.Lanes; lane++)
        {
            var at = Math.Log(omega[lane]);
            var gain = omega[lane] >= from && omega[lane] <= to
                ? Complex.FromPolarCoordinates(Math.Exp(logMagnitude.Interpolate(at)), phase.Interpolate(at))
                : Complex.NaN;
            gains = gains.With(lane, gain);
        }

        return gains;
    }

    private static IInterpolation Interpolate(double[] x, double[] y) =>
        x.Length < 3 ? LinearSpline.InterpolateSorted(x, y) : CubicSpline.InterpolatePchipSorted(x, y);
}
