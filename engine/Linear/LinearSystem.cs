using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// A linear block: a <see cref="TransferFunction"/>, a <see cref="MeasuredResponse"/>, or what arithmetic makes of
/// them. The result of such arithmetic is a transfer function wherever there is one.
/// </summary>
/// <example>
/// An inner loop round a plant <c>g</c> that is measured or has a delay:
/// <code>var damped = LinearSystem.Divide(g, LinearSystem.Add(1, LinearSystem.Multiply(g, damper)));</code>
/// </example>
public abstract class LinearSystem
{
    private readonly double? constant;

    private protected LinearSystem(double? constant = null) => this.constant = constant;

    /// <summary>The lowest and highest angular frequencies at which the response is known.</summary>
    internal virtual (double From, double To) Band => (0, double.PositiveInfinity);

    /// <summary>The angular frequencies near which the response may change quickly.</summary>
    internal abstract IEnumerable<double> CornerFrequencies { get; }

    /// <summary>The transfer functions and measured responses of which the block is made.</summary>
    internal virtual IEnumerable<LinearSystem> Leaves => [this];

    /// <summary>Whether a measured response is a part of the block.</summary>
    internal bool HasMeasurement => this is MeasuredResponse or MeasuredCombination;

    /// <summary>A block that is a plain gain.</summary>
    /// <param name="gain">The gain.</param>
    public static implicit operator LinearSystem(double gain) => TransferFunction.Constant(gain);

    /// <summary>The parallel connection.</summary>
    /// <param name="left">The first block.</param>
    /// <param name="right">The second block.</param>
    /// <exception cref="ArgumentException">The result is past a limit, or two measured bands do not meet.</exception>
    public static LinearSystem Add(LinearSystem left, LinearSystem right) => Connect(Connection.Sum, left, right);

    /// <summary>The parallel connection with the negative of the second block.</summary>
    /// <param name="left">The first block.</param>
    /// <param name="right">The second block.</param>
    /// <exception cref="ArgumentException">The result is past a limit, or two measured bands do not meet.</exception>
    public static LinearSystem Subtract(LinearSystem left, LinearSystem right) => Add(left, Multiply(-1, right));

    /// <summary>The series connection.</summary>
    /// <param name="left">The first block.</param>
    /// <param name="right">The second block.</param>
    /// <exception cref="ArgumentException">The result is past a limit, or two measured bands do not meet.</exception>
    public static LinearSystem Multiply(LinearSystem left, LinearSystem right) =>
        Connect(Connection.Product, left, right);

    /// <summary>The series connection with the inverse of the second block.</summary>
    /// <param name="left">The first block.</param>
    /// <param name="right">The second block.</param>
    /// <exception cref="ArgumentException">The second block is zero, or as for <see cref="Multiply"/>.</exception>
    public static LinearSystem Divide(LinearSystem left, LinearSystem right) =>
        Connect(Connection.Quotient, left, right);

    /// <summary>The complex gain at s = jω.</summary>
    /// <param name="frequency">The frequency ω.</param>
    /// <exception cref="ArgumentException">The frequency lies outside the band of a measured response.</exception>
    public Complex ResponseAt(Frequency frequency)
    {
        var omega = frequency.RadiansPerSecond;
        return omega >= Band.From && omega <= Band.To
            ? At(omega)
            : throw new ArgumentException($"{frequency} is outside the measured band.");
    }

    internal Complex At(double omega) => At(new Vector<double>(omega))[0];

    // Most loops leave several blocks as plain gains, which are not worth a virtual call for each harmonic.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ComplexVector At(Vector<double> omega) => constant is { } gain ? gain : Evaluate(omega);

    /// <summary>The response at a row of frequencies, which it writes to the start of the space and returns.</summary>
    internal Span<ComplexVector> At(ReadOnlySpan<Vector<double>> omega, Span<ComplexVector> space)
    {
        var row = space[..omega.Length];
        if (constant is { } gain)
        {
            foreach (ref var value in row)
            {
                value = gain;
            }
        }
        else
        {
            Evaluate(omega, row);
        }

        return row;
    }

    /// <summary>What the block's own arithmetic divides by, as the return difference of an inner loop.</summary>
    internal virtual Complex Divisor(double omega) => 1;

    /// <summary>The block with something else in the place of each measured response.</summary>
    internal virtual LinearSystem Replacing(Func<MeasuredResponse, LinearSystem> replacement) =>
        this is MeasuredResponse measured ? replacement(measured) : this;

    private protected static LinearSystem Connect(Connection connection, LinearSystem left, LinearSystem right) =>
        left.HasMeasurement || right.HasMeasurement ? new MeasuredCombination(connection, left, right)
        : connection == Connection.Sum ? DelayedRatio.Sum(left, right)
        : connection == Connection.Product ? DelayedRatio.Product(left, right)
        : DelayedRatio.Quotient(left, right);

    private protected virtual void Evaluate(ReadOnlySpan<Vector<double>> omega, Span<ComplexVector> row)
    {
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = Evaluate(omega[i]);
        }
    }

    private protected abstract ComplexVector Evaluate(Vector<double> omega);
}
