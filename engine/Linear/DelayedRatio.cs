using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A model with delays inside it, as an inner loop has: Σ forward / (1 + Σ back), where each term is a transfer
/// function with its own delay. It keeps the sums that it was built from as factors, so that equal ones cancel.
/// </summary>
internal sealed class DelayedRatio : LinearSystem
{
    /// <summary>Each term costs the solver a delay line, and products of sums multiply their number.</summary>
    private const int MostTerms = 16;

    private readonly TransferFunction factor;

    // Each sum starts with 1, and goes on by rising delay.
    private readonly TransferFunction[][] above;
    private readonly TransferFunction[][] below;

    private DelayedRatio(TransferFunction factor, TransferFunction[][] above, TransferFunction[][] below)
    {
        (this.factor, this.above, this.below) = (factor, Without(above, below), Without(below, above));
        (Forward, Back) = (Expand(factor, this.above), Expand(1, this.below)[1..]);
    }

    /// <summary>The paths from the input to the output.</summary>
    public TransferFunction[] Forward { get; }

    /// <summary>The paths from the output back to it, with the sign of negative feedback. Each has a delay.</summary>
    public TransferFunction[] Back { get; }

    public TransferFunction[] Terms => [.. Forward, .. Back];

    /// <summary>The least common denominator of all terms.</summary>
    public TransferFunction CommonDenominator => field ??= Terms.Aggregate(
        TransferFunction.Constant(1), (common, term) => common * (common * term).DenominatorAlone);

    internal override IEnumerable<LinearSystem> Leaves => Terms;

    internal override IEnumerable<double> CornerFrequencies => Terms.SelectMany(term => term.CornerFrequencies);

    public static LinearSystem Sum(LinearSystem left, LinearSystem right)
    {
        var (a, b) = (Of(left), Of(right));
        var missing = Without(b.below, a.below);
        var sum = Merged(
            [.. Expand(a.factor, [.. a.above, .. missing]),
                .. Expand(b.factor, [.. b.above, .. Without(a.below, b.below)])]);
        TransferFunction[][] above = sum.Length > 1 ? [[1, .. sum[1..].Select(term => term / sum[0])]] : [];
        return Simplest(sum.FirstOrDefault(0), above, [.. a.below, .. missing]);
    }

    public static LinearSystem Product(LinearSystem left, LinearSystem right)
    {
        var (a, b) = (Of(left), Of(right));
        return Simplest(a.factor * b.factor, [.. a.above, .. b.above], [.. a.below, .. b.below]);
    }

    public static LinearSystem Quotient(LinearSystem left, LinearSystem right)
    {
        var (a, b) = (Of(left), Of(right));
        return Simplest(a.factor / b.factor, [.. a.above, .. b.below], [.. a.below, .. b.above]);
    }

    private protected override ComplexVector Evaluate(Vector<double> omega)
    {
        ComplexVector forward = 0, back = 1;
        foreach (var term in Forward)
        {
            forward += term.At(omega);
        }

        foreach (var term in Back)
        {
            back += term.At(omega);
        }

        return forward * back.Reciprocal();
    }

    private static DelayedRatio Of(LinearSystem model) => model as DelayedRatio ?? new((TransferFunction)model, [], []);

    private static LinearSystem Simplest(
        TransferFunction factor, TransferFunction[][] above, TransferFunction[][] below)
    {
        var ratio = new DelayedRatio(factor, above, below);
        return factor.Gain == 0 || ratio.above.Length + ratio.below.Length == 0 ? factor : ratio;
    }

    private static TransferFunction[] Expand(TransferFunction factor, TransferFunction[][] sums) =>
        sums.Aggregate(new[] { factor }, (terms, sum) => Merged(terms.SelectMany(x => sum.Select(y => x * y))));

    /// <summary>The terms by rising delay, with those of one delay added up.</summary>
    private static TransferFunction[] Merged(IEnumerable<TransferFunction> terms)
    {
        List<TransferFunction> merged = [];
        foreach (var term in terms.Where(term => term.Gain != 0).OrderBy(term => term.DelaySeconds))
        {
            if (merged is [.., var last] && last.SharesDelayWith(term))
            {
                merged[^1] += term;
            }
            else
            {
                merged.Add(term);
            }
        }

        merged.RemoveAll(term => term.Gain == 0);
        return merged.Count <= MostTerms
            ? [.. merged]
            : throw new ArgumentException($"A block has more than the limit of {MostTerms} different delays in a sum.");
    }

    private static TransferFunction[][] Without(TransferFunction[][] sums, TransferFunction[][] others)
    {
        static bool Same(TransferFunction x, TransferFunction y) =>
            x / y is { Gain: 1, Order: 0, RelativeDegree: 0, DelaySeconds: 0 };
        var left = sums.ToList();
        foreach (var other in others)
        {
            left.Remove(left.Find(sum => sum.Length == other.Length && sum.Zip(other, Same).All(same => same))!);
        }

        return [.. left];
    }
}
