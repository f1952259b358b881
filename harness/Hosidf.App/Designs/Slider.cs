using System.Globalization;
using System.Text.RegularExpressions;
using Hosidf.App.Text;

namespace Hosidf.App.Designs;

/// <summary>The texts that a slider steps through, so that the page needs no arithmetic.</summary>
/// <param name="At">The stop that is nearest to the field's value.</param>
internal sealed partial record Slider(IReadOnlyList<string> Stops, int At)
{
    private const int StepsInADecade = 80;
    private const string Number = @"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)";

    /// <summary>From -0.99 to 1 in hundredths: the range of γ.</summary>
    public static Slider ForGamma(double value) => new(
        [.. Enumerable.Range(-99, 200).Select(step => Display.Number(step / 100.0))],
        Math.Clamp((int)Math.Round(100 * value) + 99, 0, 199));

    /// <summary>From a tenth to ten times the value. "2*pi*100" keeps its form and becomes "2*pi*103".</summary>
    public static Slider ForParameter(string expression, double value)
    {
        if (value == 0)
        {
            return ForGamma(0);
        }

        var scaled = Scaling(expression.Trim());
        var stops = Enumerable.Range(-StepsInADecade, 2 * StepsInADecade + 1)
            .Select(step => step == 0 ? expression : scaled(Math.Pow(10, (double)step / StepsInADecade)));
        return new([.. stops], StepsInADecade);
    }

    private static Func<double, string> Scaling(string expression)
    {
        static double ValueOf(Capture number) => double.Parse(number.Value, CultureInfo.InvariantCulture);

        // The largest number of a product is the one that a designer would change, and never the 2 of 2*pi.
        var turn = FullTurn().Match(expression).Groups["two"];
        var numbers = Product().Match(expression).Groups["number"].Captures
            .Where(number => !turn.Success || number.Index != turn.Index);
        if (numbers.MaxBy(ValueOf) is not { } largest)
        {
            return factor => $"{Display.Number(factor, 3)}*({expression})";
        }

        var (head, tail) = (expression[..largest.Index], expression[(largest.Index + largest.Length)..]);
        var power = head.TrimEnd().EndsWith('/') ? -1 : 1;
        return factor => head + Display.Number(ValueOf(largest) * Math.Pow(factor, power), 3) + tail;
    }

    [GeneratedRegex(@"(?<![\w.])(?<two>2)\s*\*\s*(pi|π)\b|\b(pi|π)\s*\*\s*(?<two>2)(?![\w.])")]
    private static partial Regex FullTurn();

    [GeneratedRegex($@"^-?(?:(?:(?<number>{Number})|(?>\p{{L}}\w*)|\([^()]*\))(?:\s*[*/]\s*|$))+$")]
    private static partial Regex Product();
}
