using System.Globalization;
using System.Numerics;
using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>
/// A linear filter whose zeros and poles are variables. They come in pairs with a frequency and a damping, which are
/// complex below a damping of 1 and real above, and one is left over if their number is odd.
/// </summary>
internal sealed class FreeFilter
{
    private const double LeastDamping = 0.02, MostDamping = 20;

    // A lone root may have to stand for an integrator, or for no root at all.
    private const double LoneReach = 30;

    private const int FitPoints = 24, FitStarts = 12, FitSteps = 400;

    private readonly Factor[] factors;

    /// <param name="name">What the names of its variables begin with.</param>
    /// <param name="zeros">The number of zeros.</param>
    /// <param name="poles">The number of poles.</param>
    /// <param name="hertz">The range of their frequencies.</param>
    public FreeFilter(string name, int zeros, int poles, (double From, double To) hertz)
    {
        List<TuningVariable> variables = [];
        int Add(string what, double from, double to)
        {
            variables.Add(new(what, Rounded(from, 2), Rounded(to, 2)));
            return variables.Count - 1;
        }

        IEnumerable<Factor> Of(string kind, int count, int power) => Enumerable.Range(0, (count + 1) / 2).Select(i =>
        {
            var stem = FormattableString.Invariant($"{name}_{kind}{(count > 2 ? i + 1 : null)}");
            var reach = 2 * i + 1 == count ? LoneReach : 1;
            return new Factor(
                power,
                Add($"{stem}_hz", hertz.From / reach, hertz.To * reach),
                reach == 1 ? Add($"{stem}_damping", LeastDamping, MostDamping) : null);
        });
        factors = [.. Of("pole", poles, -1), .. Of("zero", zeros, 1)];
        Variables = variables;
    }

    public IReadOnlyList<TuningVariable> Variables { get; }

    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The filter, which has a gain of 1 at 0 Hz, with this text for each variable.</summary>
    public string Expression(Func<string, string> text) => string.Concat(factors.Select((factor, i) =>
        (i == 0 ? "" : factor.Power < 0 ? " * " : " / ") + $"lowpass({text(Variables[factor.Hertz].Name)}"
        + (factor.Damping is { } damping ? $", {text(Variables[damping].Name)})" : ")")));

    /// <summary>
    /// The values that come near a response around a frequency, apart from its gain there, and the error that is left.
    /// They only start a search, so random steps that shrink will do.
    /// </summary>
    public (double[] Values, double Error) Fit(Func<double, Complex> response, double centre)
    {
        double[] grid =
            [.. Enumerable.Range(0, FitPoints).Select(i => centre * Math.Pow(100, (i + 0.5) / FitPoints - 0.6))];
        var wanted = Array.ConvertAll(grid, hertz => response(hertz) / response(centre).Magnitude);
        (double[] Values, double Error) Rated(double[] values)
        {
            var gain = At(values, centre).Magnitude;
            return (values, grid.Select(
                (hertz, i) => Math.Pow(Complex.Log(At(values, hertz) / gain / wanted[i]).Magnitude, 2)).Sum());
        }

        var random = new Random(0);
        return Enumerable.Range(0, FitStarts).Select(_ =>
        {
            var best = Rated(
                [.. Variables.Select(range => range.From * Math.Pow(range.To / range.From, random.NextDouble()))]);
            for (var step = 0; step < FitSteps; step++)
            {
                var length = 3 * Math.Pow(1e-3, (double)step / FitSteps);
                var trial = Rated([.. best.Values.Zip(Variables, (value, range) =>
                    Math.Clamp(value * Math.Exp(length * (2 * random.NextDouble() - 1)), range.From, range.To))]);
                best = trial.Error < best.Error ? trial : best;
            }

            return best;
        }).MinBy(fit => fit.Error);
    }

    private Complex At(double[] values, double hertz) => factors.Aggregate(Complex.One, (product, factor) =>
    {
        var s = new Complex(0, hertz / values[factor.Hertz]);
        var polynomial = factor.Damping is { } damping ? s * s + 2 * values[damping] * s + 1 : s + 1;
        return factor.Power > 0 ? product * polynomial : product / polynomial;
    });

    /// <summary>One root or a pair, as zeros (1) or poles (-1), with the places of its variables.</summary>
    private sealed record Factor(int Power, int Hertz, int? Damping);
}
