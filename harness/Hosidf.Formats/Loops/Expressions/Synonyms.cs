namespace Hosidf.Formats.Loops.Expressions;

/// <summary>
/// The calls of MATLAB and Python that only spell something else, which the parser puts in their place.
/// </summary>
internal static class Synonyms
{
    public const string Continuous =
        "Blocks are in continuous time. Give the model in s, and the rate under [sampling].";

    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["arcsin"] = "asin",
        ["arccos"] = "acos",
        ["arctan"] = "atan",
        ["arctan2"] = "atan2",
        ["radians"] = "deg2rad",
        ["degrees"] = "rad2deg",
        ["convolve"] = "conv",
        ["polymul"] = "conv",
        ["TransferFunction"] = "tf",
    };

    private static readonly string[] Rewritten = ["series", "parallel", "inv", "minreal", "squeeze", "array", "dcgain"];

    public static bool IsFunction(string name) =>
        Functions.Names.Contains(name) || Renamed.ContainsKey(name) || Rewritten.Contains(name);

    /// <summary>The call, or null if the function does not take so many arguments.</summary>
    public static Syntax? Call(string name, List<Syntax> arguments) =>
        (Renamed.GetValueOrDefault(name, name), arguments) switch
        {
            ("minreal" or "squeeze" or "array", [var same]) => same,
            ("zpk" or "ss", [var model]) => new CallSyntax("tf", [model]),
            ("feedback", [var loop]) => new CallSyntax("feedback", [loop, new NumberSyntax(1)]),
            ("pidstd", [_, _, ..]) when arguments.Exists(IsInfinity) => StandardPid(arguments),
            ("series", [var first, var second]) => Join(first, Operation.Multiply, second),
            ("parallel", [var first, var second]) => Join(first, Operation.Add, second),
            ("inv", [var inverted]) => Join(new NumberSyntax(1), Operation.Divide, inverted),
            ("dcgain", [var system]) => new CallSyntax("freqresp", [system, new NumberSyntax(0)]),
            var (plain, _) => Rewritten.Contains(plain) ? null : new CallSyntax(plain, arguments),
        };

    /// <summary>Whether a name is MATLAB's or Python's infinity, which has a meaning only in pidstd.</summary>
    public static bool IsInfinity(string name) => name is "Inf" or "inf";

    public static bool IsDelay(string function, string property) => function is "tf" or "zpk" or "ss"
        && property.ToUpperInvariant() is "INPUTDELAY" or "OUTPUTDELAY" or "IODELAY";

    public static Syntax Delayed(Syntax system, Syntax seconds) => Join(
        system,
        Operation.Multiply,
        new CallSyntax("exp", [Join(new NegationSyntax(new NameSyntax("s")), Operation.Multiply, seconds)]));

    /// <summary>
    /// What to say of a call that is not known. A function that is spelt nearly the same is never offered, since
    /// sqr, sinh and log1p mean something else than sqrt, sin and log.
    /// </summary>
    public static string HintFor(string name) => name switch
    {
        "ln" => "The natural logarithm is log(x).",
        "c2d" or "d2c" => Continuous,
        "frd" or "load" => "A measured response is a block or a parameter of its own, which names its file.",
        "bode" => "The gain at w rad/s is abs(freqresp(g, w)), and the phase is angle(freqresp(g, w)).",
        _ when Functions.Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
            is { } same => $"Did you mean '{same}'?",
        _ => $"If it is a parameter, a product needs its *. The functions are {string.Join(", ", Functions.Names)}.",
    };

    private static bool IsInfinity(Syntax syntax) => syntax is NameSyntax name && IsInfinity(name.Name);

    /// <summary>An infinite ti leaves out the integrator, and an infinite n the derivative's filter.</summary>
    private static ChainSyntax StandardPid(List<Syntax> arguments)
    {
        var (zero, one) = (new NumberSyntax(0), new NumberSyntax(1));
        Syntax Over(Syntax top, int index) =>
            index < arguments.Count && !IsInfinity(arguments[index]) ? Join(top, Operation.Divide, arguments[index])
                : zero;
        var td = arguments.ElementAtOrDefault(2) ?? zero;
        return Join(
            arguments[0], Operation.Multiply,
            new CallSyntax("pid", [one, Over(one, 1), td, Over(td, 3), .. arguments.Skip(4)]));
    }

    private static ChainSyntax Join(Syntax left, Operation operation, Syntax right) =>
        new(left, [new(operation, right)]);
}
