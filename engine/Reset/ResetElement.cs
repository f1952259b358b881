using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The reset element Cr: <c>x' = A x + B z</c> and <c>m = C x + D z</c>, where each state is multiplied by its γ when
/// the trigger reaches zero.
/// </summary>
public sealed class ResetElement
{
    private ResetElement(Matrix a, double[] b, double[] c, double d, double[] gamma)
    {
        Limits.RequireStates(a.Size);
        if (!a.IsFinite || !Array.TrueForAll([.. b, .. c, d], double.IsFinite))
        {
            throw new ArgumentException("An entry of the reset element is not a finite number.");
        }

        if (gamma.Length > a.Size)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"gamma has {gamma.Length} value(s), but the element has {a.Size} state(s)."));
        }

        if (!Array.TrueForAll(gamma, value => value is > -1 and <= 1))
        {
            throw new ArgumentException("gamma must lie in (-1, 1]: above -1, and at most 1.");
        }

        var states = Enumerable.Range(0, a.Size).ToArray();
        A = Array.ConvertAll(states, row => Array.AsReadOnly(Array.ConvertAll(states, column => a[row, column])));
        B = Array.AsReadOnly(b);
        C = Array.AsReadOnly(c);
        D = d;
        Gamma = Array.AsReadOnly(Array.ConvertAll(states, state => state < gamma.Length ? gamma[state] : 1));
        Law = new(Gamma);

        Dynamics = a;
        Scales = Eigensystem.Balance(a);
        Input = Array.ConvertAll(states, state => b[state] / Scales[state]);
        Output = Array.ConvertAll(states, state => c[state] * Scales[state]);
    }

    /// <summary>A gain of 1 with no states, which makes the loop linear.</summary>
    public static ResetElement None { get; } = new(new Matrix(0), [], [], 1, []);

    /// <summary>The rows of A_R.</summary>
    public IReadOnlyList<IReadOnlyList<double>> A { get; }

    /// <summary>The column B_R.</summary>
    public IReadOnlyList<double> B { get; }

    /// <summary>The row C_R.</summary>
    public IReadOnlyList<double> C { get; }

    /// <summary>The feedthrough D_R.</summary>
    public double D { get; }

    /// <summary>The diagonal of A_ρ: one γ for each state, and 1 for a state that does not reset.</summary>
    public IReadOnlyList<double> Gamma { get; }

    /// <summary>The number of states.</summary>
    public int Order => B.Count;

    /// <summary>When the states jump, and to what.</summary>
    internal ResetLaw Law { get; }

    /// <summary>The states whose γ is not 1.</summary>
    internal int[] ResetStates => Law.States;

    /// <summary>The engine works on balanced states. A user's state is this factor times the balanced one.</summary>
    internal double[] Scales { get; }

    internal Matrix Dynamics { get; }

    internal double[] Input { get; }

    internal double[] Output { get; }

    internal Complex[] Poles => field ??= Eigensystem.Eigenvalues(Dynamics);

    internal Exponential Exponential => field ??= new Exponential(Dynamics);

    /// <summary>
    /// The element with this base-linear transfer function, in the controller form of MATLAB's <c>tf2ss</c>, whose
    /// first state is the highest derivative. <c>1 / s</c> gives a Clegg integrator and <c>1 / (s / w + 1)</c> a FORE.
    /// </summary>
    /// <param name="baseLinear">The transfer function Cl between resets. It is proper and has no delay.</param>
    /// <param name="gamma">The γ in (-1, 1] of the first states. The others do not reset.</param>
    /// <exception cref="ArgumentException">The base is improper or has a delay, or γ does not suit it.</exception>
    /// <example>
    /// <code>
    /// var fore = ResetElement.FromBase(1 / (TransferFunction.S / 770 + 1), gamma: 0);
    /// </code>
    /// </example>
    public static ResetElement FromBase(TransferFunction baseLinear, params double[] gamma)
    {
        if (!baseLinear.IsProper || baseLinear.DelaySeconds != 0)
        {
            throw new ArgumentException(baseLinear.IsProper
                ? "The base of a reset element cannot have a delay. Move it to C1 or C3."
                : "The base of the reset element is improper: it has more zeros than poles.");
        }

        var (numerator, denominator) = baseLinear.Expand();
        var above = new double[denominator.Length];
        numerator.CopyTo(above, above.Length - numerator.Length);
        var feedthrough = above[0] / denominator[0];
        var (b, c) = (new double[baseLinear.Order], new double[baseLinear.Order]);
        for (var i = 0; i < c.Length; i++)
        {
            b[i] = i == 0 ? 1 : 0;
            c[i] = (above[i + 1] - feedthrough * denominator[i + 1]) / denominator[0];
        }

        return new(Polynomial.Companion(denominator), b, c, feedthrough, gamma);
    }

    /// <summary>The element with these matrices.</summary>
    /// <param name="a">The rows of A_R.</param>
    /// <param name="b">The column B_R.</param>
    /// <param name="c">The row C_R.</param>
    /// <param name="d">The feedthrough D_R.</param>
    /// <param name="gamma">The γ in (-1, 1] of the first states. The others do not reset.</param>
    /// <exception cref="ArgumentException">The sizes do not match, or a number is out of range.</exception>
    public static ResetElement FromStateSpace(double[][] a, double[] b, double[] c, double d, params double[] gamma)
    {
        Limits.RequireStates(a.Length);
        if (Array.Exists([.. a, b, c], line => line.Length != a.Length))
        {
            throw new ArgumentException("a must be square, and b and c must have one entry for each of its rows.");
        }

        return new(MatrixOf(a), [.. b], [.. c], d, gamma);
    }

    /// <summary>This element with a linear filter behind it, which is not in the path of C2 as C3 is.</summary>
    /// <param name="filter">Its states come last and do not reset. It is proper and has no delay.</param>
    /// <exception cref="ArgumentException">The filter is improper, has a delay, or has too many states.</exception>
    public ResetElement FollowedBy(TransferFunction filter)
    {
        if (!filter.IsProper || filter.DelaySeconds != 0)
        {
            throw new ArgumentException(filter.IsProper
                ? "The filter behind a reset element cannot have a delay. Move it to C1 or C3."
                : "The filter behind the reset element is improper: it has more zeros than poles.");
        }

        var whole = new StateSpace(MatrixOf(A), [.. B], [.. C], D).Then(StateSpace.Of(filter));
        return new(whole.A, whole.B, whole.C, whole.D, [.. Gamma]);
    }

    private static Matrix MatrixOf(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        var matrix = new Matrix(rows.Count);
        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = 0; column < rows.Count; column++)
            {
                matrix[row, column] = rows[row][column];
            }
        }

        return matrix;
    }
}
