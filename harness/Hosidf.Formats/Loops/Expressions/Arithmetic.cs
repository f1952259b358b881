using Hosidf.Engine;

namespace Hosidf.Formats.Loops.Expressions;

/// <summary>The operators, with one allowance of work for a document, so that no text can hang the reader.</summary>
internal sealed class Arithmetic
{
    // An operation costs about the square of its poles and zeros. Building 200 states factor by factor takes 5e7.
    private long allowance = 200_000_000;

    public Value Apply(Operation operation, Value left, Value right)
    {
        if (operation == Operation.Divide && right is { Function: null, Number: 0 })
        {
            throw new ArgumentException("The expression divides by zero.");
        }

        if (left.Function is null && right.Function is null)
        {
            return new(OnNumbers(operation, left.Number, right.Number));
        }

        var result = new Value(operation switch
        {
            Operation.Add => left.ToTransferFunction() + right.ToTransferFunction(),
            Operation.Subtract => left.ToTransferFunction() - right.ToTransferFunction(),
            Operation.Multiply => left.ToTransferFunction() * right.ToTransferFunction(),
            Operation.Divide => left.ToTransferFunction() / right.ToTransferFunction(),
            _ => Power(left, right),
        });
        var size = Math.Max(left.Size + right.Size, result.Size);
        allowance -= 1000 + size * size;
        return allowance >= 0
            ? result
            : throw new ArgumentException("The expressions are past the limit on their arithmetic. Shorten them.");
    }

    private static double OnNumbers(Operation operation, double left, double right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        _ => Math.Pow(left, right),
    };

    private static TransferFunction Power(Value value, Value power)
    {
        var exponent = power.RequireNumber("An exponent cannot depend on s. A delay is exp(-s*T).");
        return double.IsInteger(exponent) && Math.Abs(exponent) < int.MaxValue
            ? value.ToTransferFunction().Pow((int)exponent)
            : throw new ArgumentException("A power of a function of s must be whole, and give at most 200 states.");
    }
}
