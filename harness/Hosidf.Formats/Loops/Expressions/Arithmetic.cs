using System.Numerics;
using Hosidf.Engine;

namespace Hosidf.Formats.Loops.Expressions;

/// <summary>
/// Works out expressions, with one allowance of work for a document, so that no text can hang the reader.
/// </summary>
internal sealed class Arithmetic(Func<string, Value> lookup)
{
    // An operation costs about the square of its poles and zeros. Building 200 states factor by factor takes 5e7.
    private long allowance = 200_000_000;

    /// <exception cref="ArgumentException">A name is unknown, or an operation has no result.</exception>
    public Value Evaluate(Syntax syntax) => syntax switch
    {
        NumberSyntax number => new(number.IsImaginary ? new Complex(0, number.Value) : number.Value),
        NameSyntax name => lookup(name.Name),
        ListSyntax list => Value.Of(list.Rows.Select(row => row.Select(entry => Evaluate(entry).ToComplex()))),
        CallSyntax call => Call(call.Name, [.. call.Arguments.Select(Evaluate)]),
        NegationSyntax negation => Apply(Operation.Multiply, new(new Complex(-1, 0)), Evaluate(negation.Operand)),
        _ => ((ChainSyntax)syntax).Links.Aggregate(
            Evaluate(((ChainSyntax)syntax).First), (left, link) => Apply(link.Operation, left, Evaluate(link.Operand))),
    };

    private Value Call(string name, Value[] arguments) => Charged(Functions.Call(name, arguments), arguments);

    private Value Apply(Operation operation, Value left, Value right)
    {
        if (operation == Operation.Divide && right.IsNumber && right.ToComplex() == 0)
        {
            throw new ArgumentException("The expression divides by zero.");
        }

        return left.IsNumber && right.IsNumber
            ? new(OnNumbers(operation, left.ToComplex(), right.ToComplex())) { IsModel = left.IsModel || right.IsModel }
            : Charged(
                (left.Function ?? right.Function) is null
                    ? OnList(operation, left, right)
                    : new(OnSystems(operation, left, right)),
                [left, right]);
    }

    private Value Charged(Value result, Value[] operands)
    {
        long size = Math.Max(operands.Sum(operand => operand.Size), result.Size);
        var entries = operands.Append(result).Sum(value => value.List?.Sum(row => (long)row.Length) ?? 0);
        allowance -= 1000 + size * size + 10 * entries;
        return allowance >= 0
            ? result
            : throw new ArgumentException("The expressions are past the limit on their arithmetic. Shorten them.");
    }

    private static Complex OnNumbers(Operation operation, Complex left, Complex right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        _ => left.Imaginary == 0 && right.Imaginary == 0 ? Math.Pow(left.Real, right.Real) : Complex.Pow(left, right),
    };

    private static Value OnList(Operation operation, Value left, Value right) => operation switch
    {
        Operation.Multiply when left.IsNumber => OnList(operation, right, left),
        Operation.Multiply or Operation.Divide when right.IsNumber =>
            Value.Of(left.Rows.Select(row => row.Select(entry => OnNumbers(operation, entry, right.ToComplex())))),
        _ => throw new ArgumentException(
            "A list can only be multiplied or divided by a number. The product of two polynomials is conv(a, b)."),
    };

    private static LinearSystem OnSystems(Operation operation, Value left, Value right) => operation switch
    {
        Operation.Add => LinearSystem.Add(left.ToSystem(), right.ToSystem()),
        Operation.Subtract => LinearSystem.Subtract(left.ToSystem(), right.ToSystem()),
        Operation.Multiply => LinearSystem.Multiply(left.ToSystem(), right.ToSystem()),
        Operation.Divide => LinearSystem.Divide(left.ToSystem(), right.ToSystem()),
        _ => Power(left.ToSystem(), right),
    };

    private static LinearSystem Power(LinearSystem system, Value power)
    {
        var exponent = power.IsNumber
            ? power.ToReal()
            : throw new ArgumentException("An exponent cannot depend on s. A delay is exp(-s*T).");
        return (system, exponent) switch
        {
            (TransferFunction model, > int.MinValue and < int.MaxValue) when double.IsInteger(exponent) =>
                model.Pow((int)exponent),
            _ when double.IsInteger(exponent) && Math.Abs(exponent) <= Limits.States => Enumerable
                .Repeat(system, (int)Math.Abs(exponent))
                .Aggregate<LinearSystem, LinearSystem>(1, exponent < 0 ? LinearSystem.Divide : LinearSystem.Multiply),
            _ => throw new ArgumentException("A power of a function of s must be whole, and give at most 200 states."),
        };
    }
}
