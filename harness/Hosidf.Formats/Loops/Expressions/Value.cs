using Hosidf.Engine;

namespace Hosidf.Formats.Loops.Expressions;

/// <summary>What an expression comes to: a finite number, or a function of s.</summary>
internal readonly struct Value
{
    public Value(double number) => Number = double.IsFinite(number)
        ? number
        : throw new ArgumentException(double.IsNaN(number)
            ? "A result is not a real number, as with the root or the logarithm of a negative number."
            : "A result is infinite or too large.");

    public Value(TransferFunction function)
    {
        var constant = function is { Order: 0, RelativeDegree: 0, DelaySeconds: 0 };
        (Number, Function) = constant ? (function.Gain, null) : (0.0, function);
    }

    public double Number { get; }

    /// <summary>Null for a plain number.</summary>
    public TransferFunction? Function { get; }

    /// <summary>The number of poles and zeros.</summary>
    public int Size => Function is null ? 0 : 2 * Function.Order - Function.RelativeDegree;

    public TransferFunction ToTransferFunction() => Function ?? TransferFunction.Constant(Number);

    public double RequireNumber(string problem) => Function is null ? Number : throw new ArgumentException(problem);
}
