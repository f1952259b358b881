using System.Numerics;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Loops.Expressions;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>
/// Works out the expressions of a loop file on the simulator's own blocks. It shares only the parser with the engine's
/// way in, so that a fault in either's algebra shows as a difference. The file is known to be valid.
/// </summary>
/// <param name="loaded">The loop, of which only the text and the measured data are read.</param>
/// <param name="fitted">The block that takes the place of a measured response.</param>
internal sealed class BlockAlgebra(LoadedLoop loaded, Func<MeasuredBlock, Block> fitted)
{
    private readonly Dictionary<string, Operand> values = [];

    private Dictionary<string, LoopParameter> Parameters =>
        field ??= loaded.Document.Parameters.ToDictionary(parameter => parameter.Name);

    /// <summary>Whether the file names a measured response.</summary>
    public bool IsMeasured { get; } = loaded.Document.MeasuredBlocks.Any();

    /// <summary>
    /// The algebra in which each measured response has its measured value at this one frequency. It reads data and
    /// checks nothing, so it takes the parameters that are numbers as the loop has them.
    /// </summary>
    public static BlockAlgebra AtMeasured(LoadedLoop loaded, double omega)
    {
        var algebra = new BlockAlgebra(loaded, measured =>
        {
            var value = loaded.Measured(measured).ResponseAt(Engine.Frequency.FromRadiansPerSecond(omega));
            return Block.Polynomial([value.Imaginary / omega, value.Real]);
        });
        foreach (var (name, number) in loaded.NumericParameters)
        {
            algebra.values[name] = number;
        }

        return algebra;
    }

    public Operand Of(string text) => Evaluate(Syntax.Parse(text));

    public Block Of(BlockText text) => text switch
    {
        MeasuredBlock measured => fitted(measured),
        CoefficientBlock ratio => Block.Ratio(Vector(ratio.Numerator), Vector(ratio.Denominator)),
        _ => Of(((ExpressionBlock)text).Expression).Block,
    };

    public double[] Vector(IEnumerable<string> texts) => [.. texts.SelectMany(text => Of(text).Reals)];

    public double[][] Matrix(IReadOnlyList<IReadOnlyList<string>> rows) =>
        rows is [[var whole]] ? Of(whole).RealRows : [.. rows.Select(Vector)];

    private IEnumerable<string> NamesIn(Syntax syntax) => syntax switch
    {
        NameSyntax name => [name.Name],
        ListSyntax list => list.Rows.SelectMany(row => row).SelectMany(NamesIn),
        CallSyntax { Name: "freqresp" or "evalfr" } call when IsMeasured => NamesIn(call.Arguments[1]),
        CallSyntax call => call.Arguments.SelectMany(NamesIn),
        NegationSyntax negation => NamesIn(negation.Operand),
        ChainSyntax chain => chain.Links.Select(link => link.Operand).Prepend(chain.First).SelectMany(NamesIn),
        _ => [],
    };

    private static Operand Apply(Operation operation, Operand left, Operand right) =>
        left.IsBlock || right.IsBlock ? OnBlocks(operation, left.Block, right)
        : right.IsNumber ? left.Map(entry => OnNumbers(operation, entry, right.Number), right)
        : right.Map(entry => OnNumbers(operation, left.Number, entry), left);

    private static Block OnBlocks(Operation operation, Block left, Operand right) => operation switch
    {
        Operation.Add => left + right.Block,
        Operation.Subtract => left - right.Block,
        Operation.Multiply => left * right.Block,
        Operation.Divide => left / right.Block,
        _ => left.Power((int)right.Real),
    };

    private static Complex OnNumbers(Operation operation, Complex left, Complex right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        _ when left.Imaginary == 0 && right.Imaginary == 0 => Math.Pow(left.Real, right.Real),
        _ => Complex.Pow(left, right),
    };

    private Operand Evaluate(Syntax syntax) => syntax switch
    {
        NumberSyntax number => number.IsImaginary ? new Complex(0, number.Value) : number.Value,
        NameSyntax name => Named(name.Name),
        ListSyntax list => new([.. list.Rows.Select(row => row.Select(entry => Evaluate(entry).Number).ToArray())]),
        CallSyntax { Name: "freqresp" } call => ValueAt(call.Arguments[0], new(0, Evaluate(call.Arguments[1]).Real)),
        CallSyntax { Name: "evalfr" } call => ValueAt(call.Arguments[0], Evaluate(call.Arguments[1]).Number),
        CallSyntax call => BlockFunctions.Call(call.Name, [.. call.Arguments.Select(Evaluate)]),
        NegationSyntax negation => Apply(Operation.Multiply, Evaluate(negation.Operand), -1),
        ChainSyntax chain => chain.Links.Aggregate(
            Evaluate(chain.First), (left, link) => Apply(link.Operation, left, Evaluate(link.Operand))),
        _ => throw new NotSupportedException($"The simulator does not know {syntax.GetType().Name}."),
    };

    /// <summary>A number that is read off measured data is part of the controller, so no fit may change it.</summary>
    private Complex ValueAt(Syntax system, Complex s) =>
        (IsMeasured ? AtMeasured(loaded, Math.Abs(s.Imaginary)) : this).Evaluate(system).Block.At(s);

    private Operand Named(string name) => Parameters.ContainsKey(name) ? Parameter(name) : name switch
    {
        "s" => Block.Polynomial([1, 0]),
        "i" or "j" => Complex.ImaginaryOne,
        _ => Math.PI,
    };

    /// <summary>Works out first what the parameter needs, with a stack of its own: a chain may be any length.</summary>
    private Operand Parameter(string wanted)
    {
        var waiting = new Stack<string>([wanted]);
        while (waiting.TryPop(out var name))
        {
            if (values.ContainsKey(name))
            {
                continue;
            }

            if (Parameters[name].Measured is { } measured)
            {
                values[name] = fitted(measured);
                continue;
            }

            var syntax = Syntax.Parse(Parameters[name].Expression);
            List<string> needed = [.. NamesIn(syntax).Where(Parameters.ContainsKey).Where(n => !values.ContainsKey(n))];
            if (needed.Count == 0)
            {
                values[name] = Evaluate(syntax);
                continue;
            }

            waiting.Push(name);
            needed.ForEach(waiting.Push);
        }

        return values[wanted];
    }
}
