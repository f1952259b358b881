using System.Numerics;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>The functions of a loop file, written a second time for the simulator from what the manual says.</summary>
internal static class BlockFunctions
{
    private const double Degree = Math.PI / 180;

    private static readonly Block One = Block.Constant(1);
    private static readonly Block S = Block.Polynomial([1, 0]);

    public static Operand Call(string name, Operand[] x)
    {
        double Optional(int index, double otherwise) => index < x.Length ? x[index].Real : otherwise;
        return name switch
        {
            "exp" when x[0].IsBlock => Block.Delayed(-x[0].Block.Gain),
            "exp" => Complex.Exp(x[0].Number),
            "abs" => x[0].Number.Magnitude,
            "angle" => Math.Atan2(x[0].Number.Imaginary + 0.0, x[0].Real + 0.0),
            "real" => x[0].Real,
            "imag" => x[0].Number.Imaginary,
            "atan2" => Math.Atan2(x[0].Real, x[1].Real),
            "min" => Math.Min(x[0].Real, x[1].Real),
            "max" => Math.Max(x[0].Real, x[1].Real),
            "conv" => Convolution(x[0].Entries, x[1].Entries),
            "diag" => Diagonal(x[0].Entries),
            "eye" => Diagonal([.. Enumerable.Repeat(Complex.One, (int)x[0].Real)]),
            "tf" when x.Length == 1 => x[0].Block,
            "tf" => Block.Ratio(x[0].Reals, x[1].Reals),
            "zpk" => x[2].Block * WithRoots(x[0].Entries) / WithRoots(x[1].Entries),
            "ss" => Block.StateSpace(x[0].RealRows, x[1].Reals, x[2].Reals, x[3].Real),
            "pid" => x[0].Block + IntegralAndDerivative(Optional(1, 0), Optional(2, 0), Optional(3, 0)),
            "pidstd" => x[0].Block * (One + IntegralAndDerivative(
                x.Length > 1 ? 1 / x[1].Real : 0, Optional(2, 0), x.Length > 3 ? x[2].Real / x[3].Real : 0)),
            "pade" when x[0].IsModel =>
                x[0].Block / Block.Delayed(x[0].Block.Delay) * Pade(x[0].Block.Delay, (int)x[1].Real),
            "pade" => Pade(x[0].Real, (int)x[1].Real),
            "feedback" => x[0].Block / (One - Block.Constant(Optional(2, -1)) * x[0].Block * x[1].Block),
            "lead" => Corner(x[0].Real) / Corner(x[1].Real),
            "lowpass" => One / (x.Length == 1 ? Corner(x[0].Real) : Mode(x[0].Real, x[1].Real)),
            "notch" => Mode(x[0].Real, x[1].Real) / Mode(x[0].Real, x[2].Real),
            _ => OfReal(name, x[0].Real),
        };
    }

    private static double OfReal(string name, double x) => name switch
    {
        "sqrt" => Math.Sqrt(x),
        "log" => Math.Log(x),
        "log2" => Math.Log2(x),
        "log10" => Math.Log10(x),
        "sin" => Math.Sin(x),
        "cos" => Math.Cos(x),
        "tan" => Math.Tan(x),
        "asin" => Math.Asin(x),
        "acos" => Math.Acos(x),
        "atan" => Math.Atan(x),
        "sind" => double.SinPi(x / 180),
        "cosd" => double.CosPi(x / 180),
        "tand" => double.TanPi(x / 180),
        "asind" => Math.Asin(x) / Degree,
        "acosd" => Math.Acos(x) / Degree,
        "atand" => Math.Atan(x) / Degree,
        "deg2rad" => x * Degree,
        "rad2deg" => x / Degree,
        "db2mag" => double.Exp10(x / 20),
        "mag2db" => 20 * Math.Log10(x),
        _ => throw new NotSupportedException($"The simulator does not know the function {name}."),
    };

    private static Operand Convolution(Complex[] left, Complex[] right)
    {
        Complex Coefficient(int power) => left.Index()
            .Aggregate(Complex.Zero, (sum, term) => sum + term.Item * right.ElementAtOrDefault(power - term.Index));
        return new([[.. Enumerable.Range(0, Math.Max(0, left.Length + right.Length - 1)).Select(Coefficient)]]);
    }

    private static Operand Diagonal(Complex[] entries) =>
        new([.. entries.Select((_, row) => entries.Select((entry, i) => i == row ? entry : 0).ToArray())]);

    /// <summary>The product of s - root. A root below the real axis is the conjugate of one above it.</summary>
    private static Block WithRoots(Complex[] roots) => roots.Where(root => root.Imaginary >= 0).Aggregate(
        One,
        (product, root) => product * Block.Polynomial(root.Imaginary == 0
            ? [1, -root.Real]
            : [1, -2 * root.Real, root.Real * root.Real + root.Imaginary * root.Imaginary]));

    private static Block IntegralAndDerivative(double ki, double kd, double filterSeconds) =>
        Block.Constant(ki) / S + Block.Ratio([kd, 0], [filterSeconds, 1]);

    /// <summary>Lambert's fraction for tanh(sT/2), cut off after so many terms, gives (1 - tanh)/(1 + tanh).</summary>
    private static Block Pade(double seconds, int order)
    {
        var half = Block.Polynomial([seconds / 2, 0]);
        var tanh = Enumerable.Range(1, order).Reverse()
            .Aggregate(Block.Constant(0), (below, k) => half / (Block.Constant(2 * k - 1) + half * below));
        return (One - tanh) / (One + tanh);
    }

    private static Block Corner(double hertz) => Block.Polynomial([1 / (Math.Tau * hertz), 1]);

    private static Block Mode(double hertz, double damping)
    {
        var omega = Math.Tau * hertz;
        return Block.Polynomial([1 / (omega * omega), 2 * damping / omega, 1]);
    }
}
