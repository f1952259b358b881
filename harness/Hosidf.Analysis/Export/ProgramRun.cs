using System.Globalization;
using System.Text.RegularExpressions;
using static Hosidf.Analysis.Export.Instruction;

namespace Hosidf.Analysis.Export;

/// <summary>Runs a program's update from rest, and rounds each operation as the exported code does.</summary>
internal sealed class ProgramRun
{
    private readonly Dictionary<string, double[]> values;
    private readonly bool isSingle;
    private readonly Action[] update;
    private readonly double[] error, feedforward, force;

    public ProgramRun(ControllerProgram program, ExportPrecision precision)
    {
        values = program.Fields.ToDictionary(field => $"state.{field.Name}", field => new double[field.Length]);
        (error, feedforward, force) = (Named("e"), Named("feedforward"), Named("u"));
        isSingle = precision == ExportPrecision.Single;
        update = [.. program.Update.Where(line => line is Assignment or Choice).Select(Compile)];
    }

    public double this[string entry]
    {
        get => Place(entry) is var (array, index) ? array[index()] : 0;
        set
        {
            var (array, index) = Place(entry);
            array[index()] = value;
        }
    }

    /// <summary>One sample, for inputs that are finite and have the program's precision.</summary>
    public double Update(double e, double ahead)
    {
        (error[0], feedforward[0]) = (e, ahead);
        foreach (var statement in update)
        {
            statement();
        }

        return force[0];
    }

    private double[] Named(string name) => values.TryGetValue(name, out var known) ? known : values[name] = [0];

    private (double[] Array, Func<int> Index) Place(string text)
    {
        var groups = ControllerProgram.Token().Match(text).Groups;
        var array = Named(groups["field"].Success ? $"state.{groups["field"]}" : text);
        var entry = groups["entry"].Success ? int.Parse(groups["entry"].Value, CultureInfo.InvariantCulture) : 0;
        var index = groups["index"].Success ? Named($"state.{groups["index"]}") : [entry];
        return (array, () => (int)index[0]);
    }

    private Action Compile(Instruction statement)
    {
        Func<double> Parse(string text) => Expression(new(ControllerProgram.Token().Matches(text)), 0);
        if (statement is Choice choice)
        {
            var (condition, then) = (Parse(choice.Condition), Array.ConvertAll(choice.Then, Compile));
            return () => Array.ForEach(condition() != 0 ? then : [], action => action());
        }

        var ((array, index), value) = (Place(((Assignment)statement).Target), Parse(((Assignment)statement).Value));
        return () => array[index()] = value();
    }

    /// <summary>The operators that bind at least so tightly, from left to right.</summary>
    private Func<double> Expression(Queue<Match> tokens, int least)
    {
        static int Binding(string symbol) =>
            symbol switch { "*" => 3, "+" or "-" => 2, "&&" => 0, ")" => -1, _ => 1 };

        var left = Operand(tokens);
        while (tokens.TryPeek(out var next) && Binding(next.Value) >= least)
        {
            var (symbol, a) = (tokens.Dequeue().Value, left);
            var b = Expression(tokens, Binding(symbol) + 1);
            left = symbol switch
            {
                "*" => () => Rounded(a() * b()),
                "+" => () => Rounded(a() + b()),
                "-" => () => Rounded(a() - b()),
                "<" => () => a() < b() ? 1 : 0,
                ">" => () => a() > b() ? 1 : 0,
                ">=" => () => a() >= b() ? 1 : 0,
                "&&" => () => a() * b(),
                _ => throw new InvalidOperationException($"A program has no operator {symbol}."),
            };
        }

        return left;
    }

    private Func<double> Operand(Queue<Match> tokens)
    {
        var token = tokens.Dequeue().Value;
        if (token == "-")
        {
            var operand = Operand(tokens);
            return () => -operand();
        }

        if (token == "(")
        {
            var inner = Expression(tokens, 0);
            tokens.Dequeue();
            return inner;
        }

        if (char.IsAsciiDigit(token[0]))
        {
            var number = Rounded(double.Parse(token, CultureInfo.InvariantCulture));
            return () => number;
        }

        var (array, index) = Place(token);
        return () => array[index()];
    }

    private double Rounded(double value) => isSingle ? (float)value : value;
}
