using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>
/// A loop file in which a free linear filter of the same order takes the place of the reset element and of its
/// <c>after</c> filter. It has the same goal, limits and cases, and keeps each variable that still has an effect.
/// </summary>
public sealed class LinearRival
{
    // The filter's gain at the crossover may be so many times more or less than the element's.
    private const double GainReach = 30;

    private readonly LoopTuning tuning;
    private readonly Func<Func<string, string>, string> expression;

    private LinearRival(
        LoopTuning tuning, IEnumerable<double[]> starts, Func<Func<string, string>, string> expression) =>
        (this.tuning, this.expression, Problem) =
            (tuning, expression, tuning.Problem with { Starts = [.. starts], Rival = null });

    public TuningProblem Problem { get; }

    /// <summary>Whether a variable of a rival's problem is the frequency of its filter's poles.</summary>
    public static bool IsPoleFrequency(TuningVariable variable) =>
        Regex.IsMatch(variable.Name, @"^rival_+pole\d*_hz$");

    /// <inheritdoc cref="LoopTuning.DocumentFor"/>
    public LoopDocument DocumentFor(IReadOnlyList<double> values) => tuning.DocumentFor(values);

    /// <summary>The filter with these values, as an expression in s.</summary>
    public string ExpressionFor(IReadOnlyList<double> values) =>
        expression(name => Text(Problem.Variables.Zip(values).First(pair => pair.First.Name == name).Second));

    /// <summary>It has as many zeros as poles, unless the other blocks count on the element to roll off.</summary>
    /// <param name="tuned">The design with resets, from which the rival starts.</param>
    /// <param name="variables">The variables of that design.</param>
    internal static LinearRival? Of(LoadedLoop tuned, IReadOnlyList<TuningVariable> variables, IScenarioFiles files)
    {
        for (var zeros = tuned.Loop.Reset.Order; zeros >= 0; zeros--)
        {
            try
            {
                return Of(tuned, variables, zeros, files);
            }
            catch (LoopException)
            {
                // The next has one zero fewer.
            }
        }

        return null;
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static LinearRival Of(
        LoadedLoop tuned, IReadOnlyList<TuningVariable> variables, int zeros, IScenarioFiles files)
    {
        var (document, loop, band) =
            (tuned.Document, tuned.Loop, (From: tuned.Band.From.Hertz, To: tuned.Band.To.Hertz));
        var centre = FreeFilter.Rounded(
            OpenLoop.Margins(loop).GainCrossovers is [var first, ..]
                ? first.Frequency.Hertz : Math.Sqrt(band.From * band.To), 3);
        var name = Enumerable.Range(0, int.MaxValue).Select(i => new string('_', i).Insert(0, "rival"))
            .First(stem =>
                !document.Parameters.Any(parameter => parameter.Name.StartsWith(stem, StringComparison.Ordinal)));
        var filter = new FreeFilter(
            name, zeros, loop.Reset.Order, (Math.Min(band.From, centre / 10), 3 * Math.Max(band.To, 10 * centre)));

        // The search starts from the element's describing function, from its base-linear filter, and from no filter.
        var element = new ResetLoop { Plant = 1, Reset = loop.Reset, Cs = loop.Cs };
        Complex Response(ResetLoop of, double hertz) => OpenLoop.Solve(of, Frequency.FromHertz(hertz), 1) is
        { Status: ResponseStatus.Ok } response ? response.Element.Harmonic(1) : Complex.One;
        var linear = element.WithoutResets();
        var sign = new[] { 1, -1 }.MinBy(sign => filter.Fit(hertz => sign * Response(linear, hertz), centre).Error);
        Func<double, Complex>[] shapes =
            [hertz => Response(element, hertz), hertz => Response(linear, hertz), _ => sign];

        // Where the crossover sets the loop's gain, that of the filter counts only beside a parallel path.
        var (gain, size) = ($"{name}_gain", shapes[0](centre).Magnitude);
        TuningVariable[] ofGain = document.CrossoverHz is not null && !HasBlock(document, "c2") ? []
            : [new(gain, FreeFilter.Rounded(size / GainReach, 2), FreeFilter.Rounded(size * GainReach, 2))];
        TuningVariable[] added = [.. filter.Variables, .. ofGain];
        var starts = Array.ConvertAll(shapes, shape => filter.Fit(hertz => sign * shape(hertz), centre).Values
            .Concat(ofGain.Select(_ => shape(centre).Magnitude)).Select(value => FreeFilter.Rounded(value, 5))
                .ToArray());
        string Expression(Func<string, string> text) => (sign < 0 ? "-" : "") + (ofGain is [] ? filter.Expression(text)
            : $"{text(gain)} * {filter.Expression(text)} "
                + $"/ abs(freqresp({filter.Expression(text)}, 2*pi*{Text(centre)}))");

        var rival = InPlaceOfElement(document, name) with
        {
            Name = $"{tuned.Name}, linear rival",
            BandHz = document.BandHz ?? [Text(band.From), Text(band.To)],
            Parameters =
            [
                .. document.Parameters,
                .. added.Zip(starts[0], (variable, value) => new LoopParameter(variable.Name, Text(value))),
                new(name, Expression(variable => variable)),
            ],
        };
        var used = tuned.With(rival).Scope.NamesBehind([.. rival.Expressions, .. rival.ExpressionsOfRuns]);
        var kept =
            document.Tune!.Vary.Where(range => used.Contains(range.Name) || range.Name == "crossover_hz").ToArray();
        var ranges = added.Select(variable => new RangeText(variable.Name, Text(variable.From), Text(variable.To)));
        var tuning =
            LoopTuning.Of(tuned.With(rival with { Tune = document.Tune with { Vary = [.. kept, .. ranges] } }), files);
        double[] now = [.. tuning.Problem.Variables.Take(kept.Length).Select(variable => variable.Start!.Value)];
        double[] before =
            [.. kept.Select(range => variables.First(variable => variable.Name == range.Name).Start!.Value)];
        return new(
            tuning, starts.SelectMany<double[], double[]>(
                start => [[.. now, .. start], [.. before, .. start]]), Expression);
    }

    private static bool HasBlock(LoopDocument document, string key) =>
        document.Blocks.ContainsKey(key) || document.Tune!.Cases.Any(other => other.ContainsKey(key));

    /// <summary>The filter joins C3 where it can. Beside a parallel path, it is an element that never resets.</summary>
    private static LoopDocument InPlaceOfElement(LoopDocument document, string name)
    {
        var blocks = document.Blocks.Where(block => block.Key != "cs").ToDictionary();
        if (HasBlock(document, "c2") || document.Tune!.Cases.Any(other => other.ContainsKey("c3"))
            || blocks.GetValueOrDefault("c3") is not (null or ExpressionBlock))
        {
            return document with { Blocks = blocks, Reset = new() { Base = new ExpressionBlock(name), Gamma = ["1"] } };
        }

        blocks["c3"] = new ExpressionBlock(
            blocks.GetValueOrDefault("c3") is ExpressionBlock c3 ? $"{name} * ({c3.Expression})" : name);
        return document with { Blocks = blocks, Reset = null };
    }
}
