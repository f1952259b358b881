using System.Numerics;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Formats.Loops.Expressions;

namespace Hosidf.Formats.Tests.Loops.Expressions;

public class ExpressionParserTests
{
    private static Value Evaluate(string text) =>
        new ParameterScope(new("test"), new(_ => throw new InvalidOperationException())).Evaluate(text);

    [Theory]
    [InlineData("1 + 2*3 - 4/8", 6.5)]
    [InlineData("8/4/2", 1)]
    [InlineData("5 - 3 - 1", 1)]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2**3**2", 512)]
    [InlineData("2*-3", -6)]
    [InlineData(".5e1 + 1.", 6)]
    [InlineData("1_000;", 1000)]
    [InlineData("3.*4./2.^2", 3)]
    [InlineData("np.sqrt(16) * math.pi", 4 * Math.PI)]
    [InlineData("2×π − 3²", 2 * Math.PI - 9)]
    [InlineData("log10(1000) + log(exp(2)) + abs(-1)", 6)]
    [InlineData("sin(pi/6) + cos(0) + tan(atan(3))", 4.5)]
    [InlineData("(s + 1)/(2*s + 2)", 0.5)]
    public void Numbers_are_read_as_in_MATLAB_and_Python(string text, double expected) =>
        Assert.Equal(expected, Evaluate(text).ToReal(), 1e-14);

    [Fact]
    public void A_function_of_s_has_the_value_of_its_formula()
    {
        var s = new Complex(0, 7);
        var expected = 3 * (1 + 5 / s) * Complex.Exp(-s * 0.01) / (s * s + 0.4 * s + 9) / (s + 2) / (s + 2);

        var actual = Evaluate("3*(1 + 5/s)*exp(-s*0.01)/(s^2 + 0.4*s + 9)*(s + 2)**-2").ToTransferFunction()
            .ResponseAt(Frequency.FromRadiansPerSecond(7));

        Assert.InRange((actual / expected - 1).Magnitude, 0, 1e-14);
    }

    [Fact]
    public void Factors_are_not_multiplied_out() =>
        Assert.Equal(17, Evaluate("1/(s/1e2 + 1)^16/(s/1e7 + 1)").ToTransferFunction().Denominator.Count);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("2s + 1", "write 2*s")]
    [InlineData("(s + 1)(s + 2)", "write )*(")]
    [InlineData("(s + 1", "never closed")]
    [InlineData("s + 1)", "closes nothing")]
    [InlineData("2^3^2", "(a^b)^c")]
    [InlineData("0,5*s", "decimal point")]
    [InlineData("SQRT(2)", "Did you mean 'sqrt'")]
    [InlineData("tf([1], [1 2)", "'[' is never closed")]
    [InlineData("tf([1], [1 2s])", "write 2*s")]
    [InlineData("tf([1 2; 3], 1)", "not equally long")]
    [InlineData("tf([1 2; 3 4], 1)", "single row or column")]
    [InlineData("tf(1, [1 -0.9], 1e-4)", "sample time. Blocks are in continuous time")]
    [InlineData("zpk([], 0.9, 1, -1)", "continuous time")]
    [InlineData("pidstd(2, Inf, 0, Inf, 1e-4)", "continuous time")]
    [InlineData("tf('z', 1e-4)", "continuous time")]
    [InlineData("tf(0,5, [1 2])", "In tf(num, den): It cannot take 3")]
    [InlineData("evalfr(1/(s + 1), -1)", "pole there")]
    [InlineData("evalfr(1 + exp(-s), 2)", "off the imaginary axis")]
    [InlineData("tf('z')", "only texts")]
    [InlineData("zpk([], [-1+2i], 1)", "conjugate")]
    [InlineData("ss([0 1], 1, 1, 0)", "square")]
    [InlineData("[1 2]*[1 3]", "conv(a, b)")]
    [InlineData("[1 2]*s", "tf([1], [1 2])")]
    [InlineData("lowpass(-5)", "In lowpass(hz, damping): A frequency must be positive")]
    [InlineData("lowpass(100 Hz)", "Only lead, lowpass, notch")]
    [InlineData("feedback(1/s, 1, 2)", "positive feedback")]
    [InlineData("sin(30°)", "sind")]
    [InlineData("6 dB", "db2mag")]
    [InlineData("C = 1/s", "right of the =")]
    [InlineData("1; 2", "only a comment")]
    [InlineData("5 % 2", "remainder")]
    [InlineData("c2d(1/s, 1e-4)", "continuous time")]
    [InlineData("100 Hz", "rad/s")]
    [InlineData("s + 2j", "complex pair")]
    [InlineData("1/(s - s)", "divides by zero")]
    [InlineData("sqrt(-1)", "not a real number")]
    [InlineData("s^0.5", "whole")]
    [InlineData("exp(s^2)", "delay")]
    [InlineData("pade(1 + exp(-s), 2)", "sum with a delay")]
    [InlineData("1e999", "too large")]
    [InlineData("1/(s + 1)^201", "limit of 200 states")]
    public void A_mistake_gets_its_likely_fix(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<ArgumentException>(() => Evaluate(text)).Message);

    [Theory]
    [InlineData("sqr(2)", "Did you mean")]
    [InlineData("sinh(2)", "Did you mean")]
    [InlineData("log1p(2)", "Did you mean")]
    [InlineData("ki", "Did you mean")]
    [InlineData("1 000", "1*000")]
    [InlineData("2 e3", "2*e3")]
    [InlineData("1/2s", "2*s")]
    [InlineData("1/(s + 1)(s + 2)", ")*(")]
    public void A_hint_never_changes_the_meaning(string text, string misleading) =>
        Assert.DoesNotContain(misleading, Assert.Throws<ArgumentException>(() => Evaluate(text)).Message);

    [Theory]
    [InlineData("lead*lead(1, lead) + leader + [lead -lead]", "k*lead(1, k) + leader + [k -k]")]
    [InlineData("lead; % lead", "k; % lead")]
    [InlineData("(lead + § lead", "(k + § lead")]
    public void Renaming_changes_only_the_uses_of_the_parameter(string text, string renamed) =>
        Assert.Equal(renamed, Syntax.Rename(text, "lead", "k"));

    [Fact]
    public void Nesting_stops_at_100_deep()
    {
        static string Nested(int depth) => new string('(', depth) + "2" + new string(')', depth);

        Assert.Equal(2, Evaluate(Nested(100)).ToReal());
        Assert.All(
            new[] { Nested(101), Nested(400_000), string.Join("**", Enumerable.Repeat("1", 200_000)) },
            text => Assert.Contains("limit of 100", Assert.Throws<ArgumentException>(() => Evaluate(text)).Message));
    }

    [Fact]
    public void A_long_flat_expression_needs_no_stack() => Assert.Equal(
        100_000, Evaluate(new string('-', 100_000) + string.Join('+', Enumerable.Repeat(1, 100_000))).ToReal());

    [Fact]
    public void Any_text_gives_a_value_or_a_message()
    {
        string[] operands = ["s", "s", "pi", "0", "1", "2", "0.5", "199", "1e308", "1e-320", "(s+1)", "exp(-s)", "x"];
        operands = [.. operands, "[1 2]", "[]", "2j", "tf(1,[1 1])", "eye(2)"];
        string[] operators = ["+", "-", "*", "/", "^", "**", "*(", ")*", "/sqrt(", ")+", "^-", ".*", "*exp("];
        operators = [.. operators, "*zpk(", ",", "*conv(", "+[", "]*", ";"];
        var random = new Random(2);
        var accepted = 0;
        for (var trial = 0; trial < 10_000; trial++)
        {
            var text = string.Concat(Enumerable.Range(0, 2 * random.Next(6) + 1).Select(i => random.Next(30) switch
            {
                0 => ((char)random.Next(0x10000)).ToString(),
                1 => ((char)random.Next(128)).ToString(),
                _ => random.GetItems(i % 2 == 0 ? operands : operators, 1)[0],
            }));

            var error = Record.Exception(() => Evaluate(text));

            Assert.True(error is null || error.GetType() == typeof(ArgumentException), $"{text}: {error}");
            accepted += error is null ? 1 : 0;
        }

        Assert.InRange(accepted, 1000, 9000);
    }
}
