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

    /// <summary>How far from zero the trigger must go between two resets. 0 is no dead band.</summary>
    public double DeadBand { get; private init; }

    /// <summary>The least time from one reset to the next. 0 is no dwell.</summary>
    public double DwellSeconds { get; private init; }

    /// <summary>The HIGS, if the element is one. A, B, C and D are then those of its base-linear lag.</summary>
    public Higs? Higs => ResetStates.Length > 0 ? LagOf : null;

    /// <summary>The HIGS whose lag this is, whether it switches or not.</summary>
    internal Higs? LagOf { get; private init; }

    /// <summary>The plain reset, on which the methods of continuous time rest.</summary>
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

    /// <summary>A hybrid integrator-gain system, whose state integrates ω_h z and stays between 0 and k_h z.</summary>
    /// <param name="integrator">ω_h.</param>
    /// <param name="gain">k_h, above 0.</param>
    /// <exception cref="ArgumentException">The frequency has no value, or the gain is not positive.</exception>
    /// <example><code>var higs = ResetElement.FromHigs(Frequency.FromHertz(60), gain: 1);</code></example>
    public static ResetElement FromHigs(Frequency integrator, double gain)
    {
        Limits.RequireGiven(integrator);
        var higs = gain > 0 && double.IsFinite(gain)
            ? new Higs(integrator, gain, TransferFunction.Constant(1))
            : throw new ArgumentException("The gain of a HIGS must be above 0.");
        return new(MatrixOf([[-higs.Corner]]), [integrator.RadiansPerSecond], [1], 0, [0]) { LagOf = higs };
    }

    /// <summary>This element with a dead band and a dwell, which need a sampled loop.</summary>
    /// <param name="deadBand">See <see cref="DeadBand"/>. It is in the trigger's unit, and sines leave it out.</param>
    /// <param name="dwellSeconds">See <see cref="DwellSeconds"/>.</param>
    /// <exception cref="ArgumentException">A value is negative or not finite, or the element is a HIGS.</exception>
    public ResetElement WithGuards(double deadBand, double dwellSeconds) =>
        !(deadBand >= 0 && dwellSeconds >= 0 && double.IsFinite(deadBand + dwellSeconds))
            ? throw new ArgumentException("A dead band or a dwell is zero or a positive number.")
        : LagOf is not null && deadBand + dwellSeconds > 0
            ? throw new ArgumentException("A HIGS has no resets to leave out, so it takes no dead band and no dwell.")
        : new(MatrixOf(A), [.. B], [.. C], D, [.. Gamma])
        {
            LagOf = LagOf,
            DeadBand = deadBand,
            DwellSeconds = dwellSeconds,
        };

    /// <summary>This element with other γ. Without any it never jumps, and a HIGS becomes its lag.</summary>
    /// <param name="gamma">The γ in (-1, 1] of the first states. The others do not reset.</param>
    /// <exception cref="ArgumentException">γ does not suit the element.</exception>
    public ResetElement WithGamma(params double[] gamma) =>
        LagOf is not null && gamma.Where((value, state) => value != 1 && (state, value) != (0, 0)).Any()
            ? throw new ArgumentException("A HIGS has no gamma.")
            : new(MatrixOf(A), [.. B], [.. C], D, gamma)
            {
                LagOf = LagOf,
                DeadBand = DeadBand,
                DwellSeconds = DwellSeconds,
            };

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
        return new(whole.A, whole.B, whole.C, whole.D, [.. Gamma])
        {
            LagOf = LagOf is null ? null : new(LagOf.Integrator, LagOf.Gain, LagOf.After * filter),
            DeadBand = DeadBand,
            DwellSeconds = DwellSeconds,
        };
    }

    /// <summary>When the states jump on a clock with this sample time, and to what.</summary>
    internal JumpLaw LawOnClock(double period) =>
        Higs is { } higs ? new HigsLaw(higs, period)
        : DeadBand + DwellSeconds > 0 ? new GuardedResetLaw(Law, DeadBand, SamplesOf(DwellSeconds / period))
        : Law;

    /// <summary>A whole number of samples that was written as a time has a rounding error.</summary>
    private static long SamplesOf(double count) => (long)Math.Ceiling(Math.Min(count, 1e15) - 1e-9);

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
