using Hosidf.Engine;

namespace Hosidf.Formats.Loops.Expressions;

/// <summary>The names that every expression knows.</summary>
internal static class Builtins
{
    public const string RealOnly = "coefficients are real. Write a complex pair as (s/w)^2 + 2*zeta*s/w + 1.";

    private static readonly string[] Functions = ["sqrt", "exp", "log", "log10", "sin", "cos", "tan", "atan", "abs"];

    public static string FunctionList => $"The functions are {string.Join(", ", Functions)}.";

    public static bool IsReserved(string name) => name is "s" or "pi" or "π";

    public static bool IsFunction(string name) => Functions.Contains(name);

    public static bool TryGetConstant(string name, out Value value)
    {
        value = name == "s" ? new(TransferFunction.S) : new(Math.PI);
        return IsReserved(name);
    }

    public static Value Call(string name, Value argument)
    {
        if (name == "exp" && argument.Function is { } exponent)
        {
            return exponent is { Order: 0, DelaySeconds: 0, Numerator: [[1, 0]] }
                ? new(TransferFunction.Delay(-exponent.Gain))
                : throw new ArgumentException("exp takes a number, or -s*T for a delay of T seconds.");
        }

        var x = argument.RequireNumber($"{name} takes a number, not a function of s.");
        return new(name switch
        {
            "sqrt" => Math.Sqrt(x),
            "exp" => Math.Exp(x),
            "log" => Math.Log(x),
            "log10" => Math.Log10(x),
            "sin" => Math.Sin(x),
            "cos" => Math.Cos(x),
            "tan" => Math.Tan(x),
            "atan" => Math.Atan(x),
            _ => Math.Abs(x),
        });
    }

    /// <summary>What to say of an unknown name that has a meaning elsewhere, or null.</summary>
    public static string? HintFor(string name) => name switch
    {
        "i" or "j" => $" Define it under [params]. If it is the imaginary unit: {RealOnly}",
        "e" => " Define it under [params], or write exp(x) for e^x.",
        "z" => " Define it under [params]. Blocks are in continuous time, as functions of s.",
        _ when IsFunction(name) => $" It is a function: write {name}(...).",
        _ when LoopDocument.BlockKeys.Contains(name) => " To use a block twice, define it under [params].",
        _ => null,
    };

    public static string HintForCall(string name) => name is "tf" or "zpk" or "ss" or "TransferFunction"
        ? " Write an expression in s, or { num = [1], den = [1, 2] } outside quotes."
        : Spelling.Suggest(name, Functions)
            ?? $" For a product write {Spelling.Shorten(name, 20)}*(...). {FunctionList}";
}
