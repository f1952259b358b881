using System.Numerics;
using Hosidf.Engine;

namespace Hosidf.Formats.Loops.Expressions;

/// <summary>What an expression comes to: a finite number, a list of numbers, or a function of s.</summary>
internal sealed class Value
{
    public const string RealOnly = "coefficients are real. Write a complex pair as (s/w)^2 + 2*zeta*s/w + 1.";

    private readonly Complex number;

    public Value(Complex number) => this.number = Complex.IsFinite(number)
        ? number
        : throw new ArgumentException(double.IsNaN(number.Real)
            ? "A result is not a real number, as with the root or the logarithm of a negative number."
            : "A result is infinite or too large.");

    public Value(LinearSystem function) => (number, Function, IsModel) =
        function is TransferFunction { Order: 0, RelativeDegree: 0, DelaySeconds: 0 } constant
            ? (constant.Gain, null, true)
            : (0.0, function, true);

    private Value(Complex[][] rows) => List = rows;

    /// <summary>Null for a number or a list.</summary>
    public LinearSystem? Function { get; }

    /// <summary>The rows of a list. Null for a number or a function of s.</summary>
    public Complex[][]? List { get; }

    /// <summary>Whether it is a system, even a static gain such as tf(5), which otherwise counts as a number.</summary>
    public bool IsModel { get; init; }

    public bool IsNumber => Function is null && List is null;

    public bool IsReal => IsNumber && number.Imaginary == 0;

    /// <summary>The number of poles and zeros.</summary>
    public int Size => Function is TransferFunction model ? 2 * model.Order - model.RelativeDegree : 0;

    /// <summary>The rows, with a number as a list of one.</summary>
    public Complex[][] Rows => List ?? [[ToComplex()]];

    /// <summary>A list. As in MATLAB, a list of one is a number.</summary>
    public static Value Of(IEnumerable<IEnumerable<Complex>> rows)
    {
        Complex[][] list = [.. rows.Select(row => row.Select(entry => new Value(entry).number).ToArray())];
        return list is [[var single]] ? new(single) : new(list);
    }

    public static double[] Reals(Complex[] line) => Array.ConvertAll(line, entry => new Value(entry).ToReal());

    public Complex ToComplex() => IsNumber
        ? number
        : throw new ArgumentException($"A number is needed here, not {(List is null ? "a function of s" : "a list")}.");

    public double ToReal() => ToComplex() is { Imaginary: 0 } real
        ? real.Real
        : throw new ArgumentException($"A number is complex, but {RealOnly}");

    /// <summary>The entries of a single row or column.</summary>
    public Complex[] ToVector() => Rows is var rows && (rows.Length == 1 || rows.All(row => row.Length == 1))
        ? [.. rows.SelectMany(row => row)]
        : throw new ArgumentException("A single row or column is needed here, not a matrix.");

    public LinearSystem ToSystem() => Function ?? (List is null
        ? ToReal()
        : throw new ArgumentException("A list is not a function of s. Coefficients are written as tf([1], [1 2])."));

    public TransferFunction ToTransferFunction() => ToSystem() as TransferFunction ?? throw new ArgumentException(
        "A ratio of polynomials is needed here, not a measured response or a sum with a delay in it.");
}
