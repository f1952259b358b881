using System.Numerics;

namespace Hosidf.Engine;

/// <summary>How two blocks make one.</summary>
internal enum Connection
{
    Sum,
    Product,
    Quotient,
}

/// <summary>Two blocks joined by arithmetic, with a measured response somewhere in them.</summary>
internal sealed class MeasuredCombination : LinearSystem
{
    /// <summary>A part that stands twice is evaluated twice, so nesting can double the work at each level.</summary>
    private const int MostParts = 256;

    private readonly Connection connection;
    private readonly LinearSystem left;
    private readonly LinearSystem right;

    public MeasuredCombination(Connection connection, LinearSystem left, LinearSystem right)
    {
        (this.connection, this.left, this.right) = (connection, left, right);
        Band = (Math.Max(left.Band.From, right.Band.From), Math.Min(left.Band.To, right.Band.To));
        var problem = !(Band.From < Band.To) ? "Two measured responses in one block have no frequencies in common."
            : connection == Connection.Quotient && right is TransferFunction { Gain: 0 } ? "A block is divided by zero."
            : Leaves.Count() > MostParts ? $"A block with a measured response is past the limit of {MostParts} parts."
            : null;
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }

    internal override (double From, double To) Band { get; }

    internal override IEnumerable<LinearSystem> Leaves => left.Leaves.Concat(right.Leaves);

    internal override IEnumerable<double> CornerFrequencies =>
        Leaves.Distinct().SelectMany(leaf => leaf.CornerFrequencies);

    internal override Complex Divisor(double omega) =>
        left.Divisor(omega) * right.Divisor(omega) * (connection == Connection.Quotient ? right.At(omega) : 1);

    internal override LinearSystem Replacing(Func<MeasuredResponse, LinearSystem> replacement) =>
        Connect(connection, left.Replacing(replacement), right.Replacing(replacement));

    private protected override ComplexVector Evaluate(Vector<double> omega) => connection switch
    {
        Connection.Sum => left.At(omega) + right.At(omega),
        Connection.Product => left.At(omega) * right.At(omega),
        _ => left.At(omega) * right.At(omega).Reciprocal(),
    };
}
