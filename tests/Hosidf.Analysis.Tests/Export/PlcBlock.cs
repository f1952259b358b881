using System.Globalization;
using System.Text.RegularExpressions;

namespace Hosidf.Analysis.Tests.Export;

/// <summary>
/// Runs the printed text of a function block by the grammar of IEC 61131-3, as far as an export uses it. It fails on
/// a name that is not declared, an index past its array, a keyword as a name, and a mix of types.
/// </summary>
internal sealed partial class PlcBlock
{
    private static readonly string[][] Operators = [["AND"], ["<", ">", ">="], ["+", "-"], ["*"]];

    private readonly Dictionary<string, (string Type, double[] Values)> variables =
        new(StringComparer.OrdinalIgnoreCase);

    private readonly Queue<string> words;
    private readonly Func<bool> body;

    public PlcBlock(string text)
    {
        words = new(Word().Matches(text).Select(word => word.Value).Where(word => word is not ['(', '*', ..]));
        Expect("FUNCTION_BLOCK");
        words.Dequeue();
        while (Takes("VAR_INPUT") || Takes("VAR_OUTPUT") || Takes("VAR"))
        {
            while (!Takes("END_VAR"))
            {
                Declare();
            }
        }

        body = Statements("END_FUNCTION_BLOCK");
        Assert.Empty(words);
    }

    public double this[string name]
    {
        get => variables[name].Values[0];
        set => variables[name].Values[0] = value;
    }

    public double Call(double error, double feedforward)
    {
        (this["setpoint"], this["feedforward"]) = (error, feedforward);
        body();
        return this["force"];
    }

    [GeneratedRegex(@"\(\*.*?\*\)|(REAL#)?\d+\.\d+(E[-+]\d+)?|\w+|:=|>=|\.\.|\S", RegexOptions.Singleline)]
    private static partial Regex Word();

    private bool Takes(string word) => words.Peek() == word && words.Dequeue() == word;

    private void Expect(params string[] wanted) => Assert.Equal(wanted, wanted.Select(_ => words.Dequeue()));

    private void Declare()
    {
        List<string> names = [words.Dequeue()];
        while (Takes(","))
        {
            names.Add(words.Dequeue());
        }

        Expect(":");
        var length = 1;
        if (Takes("ARRAY"))
        {
            Expect("[", "0", "..");
            length += int.Parse(words.Dequeue(), CultureInfo.InvariantCulture);
            Expect("]", "OF");
        }

        var type = words.Dequeue();
        Assert.DoesNotMatch("(?i)^(r|s|reference|time|step|limit)$|__|_$", string.Join('\n', names));
        names.ForEach(name => variables.Add(name, (type, new double[length])));
        Expect(";");
    }

    /// <summary>A statement gives false if it has returned.</summary>
    private Func<bool> Statements(string end)
    {
        List<Func<bool>> all = [];
        while (!Takes(end))
        {
            all.Add(Statement());
            Expect(";");
        }

        return () => all.TrueForAll(statement => statement());
    }

    private Func<bool> Statement()
    {
        if (Takes("RETURN"))
        {
            return () => false;
        }

        if (Takes("IF"))
        {
            var condition = Typed("BOOL");
            Expect("THEN");
            var then = Statements("END_IF");
            return () => condition() == 0 || then();
        }

        var isLoop = Takes("FOR");
        var (type, values, index) = Variable();
        Expect(":=");
        var value = Typed(type);
        bool Set(double number) => (values[index()] = number) is var _;
        if (!isLoop)
        {
            return () => Set(value());
        }

        Expect("TO");
        var last = Typed("DINT");
        Expect("DO");
        var each = Statements("END_FOR");
        return () => Enumerable.Range((int)value(), (int)(last() - value()) + 1).All(i => Set(i) && each());
    }

    private (string Type, double[] Values, Func<int> Index) Variable()
    {
        var (type, values) = variables[words.Dequeue()];
        if (!Takes("["))
        {
            return (type, values, () => 0);
        }

        var index = Typed("DINT");
        Expect("]");
        return (type, values, () => (int)index());
    }

    private Func<double> Typed(string wanted)
    {
        var (type, value) = Expression(0);
        Assert.Equal(wanted, type);
        return value;
    }

    private (string Type, Func<double> Value) Expression(int level)
    {
        if (level == Operators.Length)
        {
            return Factor();
        }

        var (type, value) = Expression(level + 1);
        while (Array.Find(Operators[level], Takes) is { } sign)
        {
            var (a, (other, b), isReal) = (value, Expression(level + 1), type == "REAL");
            Assert.Equal(type, other);
            Func<double> exact = sign switch
            {
                "+" => () => a() + b(),
                "-" => () => a() - b(),
                "<" => () => Convert.ToDouble(a() < b()),
                ">" => () => Convert.ToDouble(a() > b()),
                ">=" => () => Convert.ToDouble(a() >= b()),
                _ => () => a() * b(),
            };
            (type, value) = (level < 2 ? "BOOL" : type, isReal ? () => (float)exact() : exact);
        }

        return (type, value);
    }

    private (string Type, Func<double> Value) Factor()
    {
        if (variables.ContainsKey(words.Peek()))
        {
            var (declared, values, index) = Variable();
            return (declared, () => values[index()]);
        }

        var word = words.Dequeue();
        if (word is "(" or "-" or "NOT")
        {
            var (inner, value) = word == "(" ? Expression(0) : Factor();
            Expect(word == "(" ? [")"] : []);
            return (inner, word == "(" ? value : word == "-" ? () => -value() : () => 1 - value());
        }

        var (type, number) = word is "TRUE" or "FALSE" ? ("BOOL", word == "TRUE" ? 1 : 0)
            : word.Split('#') is ["REAL", var digits] ? ("REAL", float.Parse(digits, CultureInfo.InvariantCulture))
            : (word.Contains('.') ? "LREAL" : "DINT", double.Parse(word, CultureInfo.InvariantCulture));
        return (type, () => number);
    }
}
