using System.Numerics;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>
/// What an expression comes to for the simulator: a matrix of numbers, which may be 1 by 1, or a block.
/// </summary>
internal sealed class Operand
{
    private readonly Block? block;

    public Operand(Complex[][] rows) => Rows = rows;

    private Operand(Block block) => (this.block, Rows, IsModel) = (block, [], true);

    public Complex[][] Rows { get; }

    public bool IsBlock => block is not null;

    /// <summary>Whether it is a block, or a number that was one, such as tf(5).</summary>
    public bool IsModel { get; init; }

    public bool IsNumber => Rows is [[_]];

    public Complex Number => Rows[0][0];

    public double Real => Number.Real;

    public Complex[] Entries => [.. Rows.SelectMany(row => row)];

    public double[] Reals => Array.ConvertAll(Entries, entry => entry.Real);

    public double[][] RealRows => Array.ConvertAll(Rows, row => Array.ConvertAll(row, entry => entry.Real));

    public Block Block => block ?? Block.Constant(Real);

    public static implicit operator Operand(Complex number) => new([[number]]);

    public static implicit operator Operand(double number) => new Complex(number, 0);

    /// <summary>A block whose factors have all cancelled is a number.</summary>
    public static implicit operator Operand(Block block) =>
        block is { IsPlain: true, Numerators: [], Denominators: [], Delay: 0 }
            ? new([[block.Gain]]) { IsModel = true }
            : new Operand(block);

    public Operand Map(Func<Complex, Complex> change, Operand other) =>
        new(Array.ConvertAll(Rows, row => row.Select(change).ToArray())) { IsModel = IsModel || other.IsModel };
}
