namespace Hosidf.Formats.Loops.Expressions;

internal enum Operation
{
    Number,
    Name,
    Call,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

internal readonly record struct Step(Operation Operation, string Name = "", double Number = 0);

/// <summary>An expression in postfix order, so that one of any length is worked out without recursion.</summary>
internal sealed class Expression(List<Step> steps)
{
    public IEnumerable<string> Names => steps.Where(step => step.Operation == Operation.Name).Select(step => step.Name);

    /// <exception cref="ArgumentException">A name is unknown, or an operation has no result.</exception>
    public Value Evaluate(Func<string, Value> lookup, Arithmetic arithmetic)
    {
        var stack = new Stack<Value>();
        foreach (var step in steps)
        {
            stack.Push(step.Operation switch
            {
                Operation.Number => new Value(step.Number),
                Operation.Name => lookup(step.Name),
                Operation.Call => Builtins.Call(step.Name, stack.Pop()),
                Operation.Negate => arithmetic.Apply(Operation.Multiply, new Value(-1), stack.Pop()),
                _ => arithmetic.Apply(step.Operation, right: stack.Pop(), left: stack.Pop()),
            });
        }

        return stack.Pop();
    }
}
