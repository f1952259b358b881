using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>
/// A ratio of polynomials in s, times a pure delay. It keeps the factors that it was built from, since multiplying
/// them out loses accuracy. Build one from <see cref="S"/>: <c>35.7 * (1 + 75 / s) / (s / 7540 + 1)</c>.
/// </summary>
/// <remarks>
/// An operation throws <see cref="ArgumentException"/> if it divides by zero, overflows, passes 200 states, or adds
/// terms with different delays.
/// </remarks>
public sealed partial class TransferFunction : LinearSystem
{
    // Each factor is s itself or has a constant term of 1, so the gain stays in range at any order.
    private readonly double[][] numerator;
    private readonly double[][] denominator;

    private TransferFunction(double gain, double[][] numerator, double[][] denominator, double delaySeconds)
        : base(numerator.Length + denominator.Length == 0 && delaySeconds == 0 ? gain : null)
    {
        if (!double.IsFinite(gain) || !double.IsFinite(delaySeconds)
            || !Array.TrueForAll([.. numerator, .. denominator], IsRepresentable))
        {
            throw new ArgumentException("A coefficient is not a finite number, or is too large or too small.");
        }

        Gain = gain;
        this.numerator = gain == 0 ? [] : Without(numerator, denominator);
        this.denominator = gain == 0 ? [] : Without(denominator, numerator);
        DelaySeconds = gain == 0 ? 0 : delaySeconds;
        Order = Degree(this.denominator);
        Limits.RequireStates(Math.Max(Order, Degree(this.numerator)));
    }

    /// <summary>The Laplace variable.</summary>
    public static TransferFunction S { get; } = new(1, [[1, 0]], [], 0);

    /// <summary>The number that multiplies <see cref="Numerator"/> over <see cref="Denominator"/>.</summary>
    public double Gain { get; }

    /// <summary>The factors above the line, each a polynomial with its highest power first.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Numerator => Array.ConvertAll(numerator, Array.AsReadOnly);

    /// <summary>The factors below the line, each a polynomial with its highest power first.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Denominator => Array.ConvertAll(denominator, Array.AsReadOnly);

    /// <summary>The T of the factor exp(-sT).</summary>
    public double DelaySeconds { get; }

    /// <summary>The number of poles.</summary>
    public int Order { get; }

    /// <summary>Whether there are no more zeros than poles.</summary>
    public bool IsProper => RelativeDegree >= 0;

    /// <summary>The number of poles less the number of zeros.</summary>
    public int RelativeDegree => Order - Degree(numerator);

    internal Complex[] Poles => field ??= [.. denominator.SelectMany(Polynomial.Roots)];

    internal Complex[] Zeros => field ??= [.. numerator.SelectMany(Polynomial.Roots)];

    internal Section[] Sections => field ??= Section.Cascade(Zeros, Poles);

    internal override IEnumerable<double> CornerFrequencies => AdaptiveGrid.Around([.. Poles, .. Zeros]);

    /// <summary>The factors below the line, as a function of their own.</summary>
    internal TransferFunction DenominatorAlone => new(1, denominator, [], 0);

    private Section[] Biquads => field ??= Section.Paired(Sections);

    /// <summary>A plain gain.</summary>
    /// <param name="gain">The gain.</param>
    /// <exception cref="ArgumentException">The gain is not finite.</exception>
    public static TransferFunction Constant(double gain) => new(gain, [], [], 0);

    /// <summary>The pure delay exp(-s <paramref name="seconds"/>).</summary>
    /// <param name="seconds">The length of the delay.</param>
    /// <exception cref="ArgumentException">The delay is not finite.</exception>
    public static TransferFunction Delay(double seconds) => new(1, [], [], seconds);

    /// <summary>The ratio of two polynomials, each with its highest power first.</summary>
    /// <param name="numerator">The polynomial above the line.</param>
    /// <param name="denominator">The polynomial below the line.</param>
    /// <exception cref="ArgumentException">The denominator is zero, or a coefficient is not finite.</exception>
    public static TransferFunction FromCoefficients(IEnumerable<double> numerator, IEnumerable<double> denominator) =>
        FromPolynomial([.. numerator]) / FromPolynomial([.. denominator]);

    internal bool SharesDelayWith(TransferFunction other) =>
        Math.Abs(DelaySeconds - other.DelaySeconds) <= 1e-14 * Math.Abs(DelaySeconds);

    /// <summary>The numerator and the denominator, multiplied out.</summary>
    internal (double[] Numerator, double[] Denominator) Expand() =>
        (Polynomial.Expand(Gain, numerator), Polynomial.Expand(1, denominator));

    private protected override ComplexVector Evaluate(Vector<double> omega) => Response(Biquads, omega);

    private protected override void Evaluate(ReadOnlySpan<Vector<double>> omega, Span<ComplexVector> row)
    {
        var sections = Biquads;
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = Response(sections, omega[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexVector Response(Section[] sections, Vector<double> omega)
    {
        var squared = omega * omega;
        ComplexVector above = Gain, below = 1;
        for (var i = 0; i < sections.Length; i++)
        {
            ref readonly var s = ref sections[i];
            above *= new ComplexVector(new Vector<double>(s.B0) - squared * s.B2, omega * s.B1);
            below *= new ComplexVector(new Vector<double>(s.A0) - squared * s.A2, omega * s.A1);

            // One division for every four sections: it is the slowest step, and longer products could overflow.
            if (i % 4 == 3 || i == sections.Length - 1)
            {
                (above, below) = (above * below.Reciprocal(), 1);
            }
        }

        return DelaySeconds == 0 ? above : above * ComplexVector.Rotation(omega * -DelaySeconds);
    }

    private static TransferFunction FromPolynomial(double[] coefficients)
    {
        var first = Array.FindIndex(coefficients, coefficient => coefficient != 0);
        if (first < 0)
        {
            return Constant(0);
        }

        Limits.RequireStates(coefficients.Length - 1 - first);
        var last = Array.FindLastIndex(coefficients, coefficient => coefficient != 0);
        var factors = Enumerable.Repeat<double[]>([1, 0], coefficients.Length - 1 - last).ToList();
        if (last > first)
        {
            factors.Add(Array.ConvertAll(coefficients[first..(last + 1)], value => value / coefficients[last]));
        }

        return new(coefficients[last], [.. factors], [], 0);
    }

    private static bool IsRepresentable(double[] factor) =>
        double.IsNormal(factor[0]) && Array.TrueForAll(factor, value => double.IsFinite(value / factor[0]));

    private static int Degree(double[][] factors) => factors.Sum(factor => factor.Length - 1);

    /// <summary>The factors that are left when each one of <paramref name="others"/> cancels one equal to it.</summary>
    private static double[][] Without(double[][] factors, double[][] others)
    {
        var left = factors.ToList();
        foreach (var other in others)
        {
            var index = left.FindIndex(factor => factor.AsSpan().SequenceEqual(other));
            if (index >= 0)
            {
                left.RemoveAt(index);
            }
        }

        return [.. left];
    }
}
