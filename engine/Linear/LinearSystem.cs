using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>A linear block: a <see cref="TransferFunction"/> or a <see cref="MeasuredResponse"/>.</summary>
public abstract class LinearSystem
{
    private readonly double? constant;

    private protected LinearSystem(double? constant = null) => this.constant = constant;

    /// <summary>The lowest and highest angular frequencies at which the response is known.</summary>
    internal virtual (double From, double To) Band => (0, double.PositiveInfinity);

    /// <summary>The angular frequencies near which the response may change quickly.</summary>
    internal abstract IEnumerable<double> Landmarks { get; }

    /// <summary>A block that is a plain gain.</summary>
    public static implicit operator LinearSystem(double gain) => TransferFunction.Constant(gain);

    /// <summary>The complex gain at s = jω.</summary>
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

    private protected abstract ComplexVector Evaluate(Vector<double> omega);
}
