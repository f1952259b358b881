using System.Numerics;
using Hosidf.Engine;

namespace Hosidf.Formats.Loops.Expressions;

/// <summary>The functions that every expression knows, with MATLAB's meanings where MATLAB has them.</summary>
internal static class Functions
{
    // No block has more than 200 states, so no useful list is longer.
    private const int LongestList = 201;

    private static readonly Definition[] All =
    [
        Real("sqrt", Math.Sqrt), Real("log", Math.Log), Real("log2", Math.Log2), Real("log10", Math.Log10),
        Real("sin", Math.Sin), Real("cos", Math.Cos), Real("tan", Math.Tan),
        Real("asin", Math.Asin), Real("acos", Math.Acos), Real("atan", Math.Atan),
        Real("sind", x => double.SinPi(x / 180)), Real("cosd", x => double.CosPi(x / 180)),
        Real("tand", x => double.TanPi(x / 180)), Real("asind", x => 180 * double.AsinPi(x)),
        Real("acosd", x => 180 * double.AcosPi(x)), Real("atand", x => 180 * double.AtanPi(x)),
        Real("deg2rad", double.DegreesToRadians), Real("rad2deg", double.RadiansToDegrees),
        Real("db2mag", x => Math.Pow(10, x / 20)), Real("mag2db", x => 20 * Math.Log10(x)),
        Number("atan2(y, x)", x => Math.Atan2(x[0].ToReal(), x[1].ToReal())),
        Number("min(a, b)", x => Math.Min(x[0].ToReal(), x[1].ToReal())),
        Number("max(a, b)", x => Math.Max(x[0].ToReal(), x[1].ToReal())),
        Number("abs(x)", x => x[0].ToComplex().Magnitude),

        // Adding zero turns the -0 that a negation leaves into 0, so that the angle of -1 is pi.
        Number("angle(x)", x => (x[0].ToComplex() + Complex.Zero).Phase),
        Number("real(x)", x => x[0].ToComplex().Real),
        Number("imag(x)", x => x[0].ToComplex().Imaginary),
        Number("freqresp(g, w)", x => ValueAt(x[0].ToSystem(), new(0, x[1].ToReal()))),
        Number("evalfr(g, s)", x => ValueAt(x[0].ToSystem(), x[1].ToComplex())),
        new("exp(x)", x => Exp(x[0])),
        new("conv(a, b)", x => Convolution(Short(x[0]), Short(x[1]))),
        new("diag(list)", x => Diagonal(Short(x[0]))),
        new("eye(n)", x => Diagonal([.. Enumerable.Repeat(Complex.One, Count(x[0]))])),
        Model(
            "tf(num, den)",
            x => x is [var model] ? model.ToSystem()
                : TransferFunction.FromCoefficients(Polynomial(x[0]), Polynomial(x[1])),
            1),
        Model("zpk(z, p, k)", x => Filters.FromRoots(Short(x[0]), Short(x[1]), x[2].ToReal())),
        Model("ss(a, b, c, d)", x => Filters.FromStateSpace(
            Array.ConvertAll(x[0].Rows, Value.Reals), Value.Reals(Short(x[1])), Value.Reals(Short(x[2])),
            x[3].ToReal())),
        Model("pid(kp, ki, kd, tf)", x => Filters.Pid(x[0].ToReal(), Or(x, 1, 0), Or(x, 2, 0), Or(x, 3, 0)), 3),
        Model(
            "pidstd(kp, ti, td, n)",
            x => x[0].ToReal() * Filters.Pid(
                1, 1 / Or(x, 1, double.PositiveInfinity), Or(x, 2, 0), Or(x, 2, 0) / Or(x, 3, double.PositiveInfinity)),
            3),
        Model("pade(T, n)", x => Pade(x[0], Count(x[1]))),
        Model("feedback(g, h, sign)", x => Feedback(x[0].ToSystem(), x[1].ToSystem(), Or(x, 2, -1)), 1),
        Model("lead(zero_hz, pole_hz)", x => Filters.Lead(Hertz(x[0]), Hertz(x[1]))),
        Model(
            "lowpass(hz, damping)",
            x => x.Length == 1 ? Filters.LowPass(Hertz(x[0])) : Filters.LowPass(Hertz(x[0]), x[1].ToReal()),
            1),
        Model("notch(hz, zero_damping, pole_damping)", x => Filters.Notch(Hertz(x[0]), x[1].ToReal(), x[2].ToReal())),
    ];

    public static IEnumerable<string> Names => All.Select(definition => definition.Name);

    /// <exception cref="ArgumentException">The arguments do not suit the function.</exception>
    public static Value Call(string name, Value[] arguments)
    {
        var definition = All.First(candidate => candidate.Name == name);
        var most = definition.Usage.Count(',') + 1;
        try
        {
            // MATLAB's models take a sample time as one more argument, and 0 means none.
            if (name is "tf" or "zpk" or "ss" or "pid" or "pidstd" && arguments.Length == most + 1
                && arguments[^1].IsReal)
            {
                arguments = arguments[^1].ToReal() == 0 ? arguments[..^1] : throw new ArgumentException(
                    $"One more argument is a sample time. {Synonyms.Continuous} A comma is no decimal mark.");
            }

            return arguments.Length <= most && arguments.Length >= most - definition.Optional
                ? definition.Apply(arguments)
                : throw new ArgumentException(FormattableString.Invariant(
                    $"It cannot take {arguments.Length} argument(s). A comma is no decimal mark."));
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"In {definition.Usage}: {error.Message}", error);
        }
    }

    private static Definition Real(string name, Func<double, double> apply) =>
        Number($"{name}(x)", x => apply(x[0].ToReal()));

    private static Definition Number(string usage, Func<Value[], Complex> apply) => new(usage, x => new(apply(x)));

    private static Definition Model(string usage, Func<Value[], LinearSystem> apply, int optional = 0) =>
        new(usage, x => new(apply(x)), optional);

    private static double Or(Value[] arguments, int index, double otherwise) =>
        index < arguments.Length ? arguments[index].ToReal() : otherwise;

    private static Frequency Hertz(Value value) => Frequency.FromHertz(value.ToReal());

    private static int Count(Value value) => value.ToReal() is >= 0 and < LongestList and var n && double.IsInteger(n)
        ? (int)n
        : throw new ArgumentException("n is a whole number from 0 to 200.");

    private static Complex[] Short(Value list) => list.ToVector() is { Length: <= LongestList } entries
        ? entries
        : throw new ArgumentException("The list is past the limit of 200 states.");

    private static double[] Polynomial(Value list) => Short(list) is [_, ..] coefficients
        ? Value.Reals(coefficients)
        : throw new ArgumentException("num and den each need at least one coefficient.");

    private static Value Exp(Value exponent) => exponent.Function switch
    {
        null => new(exponent.IsReal ? Math.Exp(exponent.ToReal()) : Complex.Exp(exponent.ToComplex())),
        TransferFunction { Order: 0, DelaySeconds: 0, Numerator: [[1, 0]] } line =>
            new(TransferFunction.Delay(-line.Gain)),
        _ => throw new ArgumentException("x is a number, or -s*T for a delay of T seconds."),
    };

    private static Value Convolution(Complex[] a, Complex[] b)
    {
        var product = new Complex[Math.Max(0, a.Length + b.Length - 1)];
        for (var i = 0; i < a.Length; i++)
        {
            for (var j = 0; j < b.Length; j++)
            {
                product[i + j] += a[i] * b[j];
            }
        }

        return Value.Of([product]);
    }

    private static Value Diagonal(Complex[] entries) =>
        Value.Of(entries.Select((entry, row) => entries.Select((_, column) => row == column ? entry : 0)));

    private static Complex ValueAt(LinearSystem system, Complex s)
    {
        Complex Product(IEnumerable<IReadOnlyList<double>> factors) => factors.Aggregate(
            Complex.One, (all, factor) => all * factor.Aggregate(Complex.Zero, (sum, next) => sum * s + next));
        return (system, s) switch
        {
            (_, { Real: 0, Imaginary: > 0 }) => system.ResponseAt(Frequency.FromRadiansPerSecond(s.Imaginary)),
            (_, { Real: 0, Imaginary: < 0 }) => Complex.Conjugate(ValueAt(system, Complex.Conjugate(s))),
            (TransferFunction model, _) => Product(model.Denominator) is var below && below != 0
                ? model.Gain * Product(model.Numerator) / below * Complex.Exp(-s * model.DelaySeconds)
                : throw new ArgumentException("The system has a pole there, so its value is infinite."),
            _ => throw new ArgumentException(
                "The value at 0 rad/s, or off the imaginary axis, is known only for a ratio of polynomials."),
        };
    }

    private static TransferFunction Pade(Value delay, int order) =>
        delay.IsModel ? Pade(delay.ToTransferFunction(), order) : Filters.Pade(delay.ToReal(), order);

    private static TransferFunction Pade(TransferFunction model, int order) =>
        model / TransferFunction.Delay(model.DelaySeconds) * Filters.Pade(model.DelaySeconds, order);

    private static LinearSystem Feedback(LinearSystem g, LinearSystem h, double sign) => Math.Abs(sign) == 1
        ? LinearSystem.Divide(g, LinearSystem.Add(1, LinearSystem.Multiply(-sign, LinearSystem.Multiply(g, h))))
        : throw new ArgumentException("sign is -1, as by default, or +1 for positive feedback.");

    /// <param name="Usage">The name and the arguments, as a message shows them.</param>
    /// <param name="Optional">How many of the last arguments may be left out.</param>
    private sealed record Definition(string Usage, Func<Value[], Value> Apply, int Optional = 0)
    {
        public string Name { get; } = Usage[..Usage.IndexOf('(')];
    }
}
