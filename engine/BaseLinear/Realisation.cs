using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The closed loop between resets, x' = A x + B w, balanced, with a row of C for each signal. A delay is a Padé
/// approximant here, of so high an order that every pole that lasts beyond a few delays is the true loop's.
/// </summary>
internal sealed class Realisation
{
    /// <summary>The error that an approximant may leave in a mode that lasts.</summary>
    private const double PadeError = 1e-12;

    private static readonly int[] PadeOrders = [3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32];

    private readonly double[][] inputs;

    private Realisation(LoopNetwork network, int[] resetStates)
    {
        var a = new Matrix(network.Order);
        for (var column = 0; column < a.Size; column++)
        {
            network.Rates.Column(column)[..a.Size].CopyTo(a.Column(column));
        }

        var scales = Eigensystem.Balance(a);
        Network = network;
        A = a;
        inputs = Array.ConvertAll(Enum.GetValues<LoopInput>(), input =>
            scales.Select((scale, row) => network.Rates[row, network.VariableOf(input)] / scale).ToArray());
        Rows = Array.ConvertAll(network.Signals, row => row.Zip(scales, (entry, scale) => entry * scale).ToArray());
        SlopeRows = Array.ConvertAll(Rows, row => a.ApplyLeft(row));
        Jumps = Array.ConvertAll(resetStates, state => Matrix.UnitVector(a.Size, state, 1 / scales[state]));
        Poles = Eigensystem.Eigenvalues(a);
        TriggerJumps = Array.Exists(Jumps, jump => Matrix.Dot(Rows[^1], jump) != 0);

        // An eigenvalue is uncertain by the rounding error of the whole matrix.
        var rates = Array.ConvertAll(Poles, pole =>
            Math.Abs(pole.Real) > 1e-10 * pole.Magnitude + 1e-15 * a.Norm() ? pole.Real : 0);
        Growth = rates.DefaultIfEmpty(double.NegativeInfinity).Max();
        Memory = 20 / rates.Where(rate => rate != 0).Select(Math.Abs).DefaultIfEmpty(double.PositiveInfinity).Min();
        FastestRate = Poles.Select(pole => pole.Magnitude).DefaultIfEmpty().Max();
    }

    public LoopNetwork Network { get; }

    public Matrix A { get; }

    public double[][] Rows { get; }

    /// <summary>C A for each channel.</summary>
    public double[][] SlopeRows { get; }

    /// <summary>The columns of E: the change of x for a unit jump of each reset state.</summary>
    public double[][] Jumps { get; }

    public Complex[] Poles { get; }

    /// <summary>The largest real part of a pole; exactly zero for a pole on the axis.</summary>
    public double Growth { get; }

    /// <summary>The time in which the slowest mode off the axis shrinks or grows by e^20.</summary>
    public double Memory { get; }

    /// <summary>The size of the largest pole.</summary>
    public double FastestRate { get; }

    public bool TriggerJumps { get; }

    public Flow Flow => field ??= new Flow(A, Rows, Poles);

    /// <summary>The realisation of a loop of models, or null if its gain is -1 at infinite frequency.</summary>
    public static Realisation? Of(ResetLoop loop)
    {
        Realisation? system = null;
        foreach (var order in PadeOrders)
        {
            system = Wiring.Of(loop, order) is { } network ? new(network, loop.Reset.ResetStates) : null;
            if (system is null || system.A.Size > 2 * Limits.States || system.HasTruePoles(order))
            {
                break;
            }
        }

        return system;
    }

    /// <summary>A block of models on its own, with an approximant for each delay inside it.</summary>
    /// <exception cref="ArgumentException">The block is ill-posed.</exception>
    public static StateSpace OfBlock(LinearSystem block) => Of(new() { Plant = block, C3 = 0 }) is { } alone
        ? new(alone.A, alone.inputs[(int)LoopInput.Disturbance], alone.Rows[LoopSignal.Output], 0)
        : throw new ArgumentException("A block has an inner loop whose gain is -1 at infinite frequency.");

    /// <summary>The state at rest, less the base-linear sinusoid at t = 0.</summary>
    public double[] Rest(double omega, LoopInput input) =>
        Array.ConvertAll(LinearSolver.ForResolvent(A, omega).Solve(inputs[(int)input])[A.Size..], value => -value);

    /// <summary>
    /// Whether each mode is either right or gone after a few delays. A higher order may wait longer, since it costs
    /// states. The error in a mode is that of the approximant at its pole, and builds up while the mode rings.
    /// </summary>
    private bool HasTruePoles(int order)
    {
        var delay = Network.Delays.Sum(line => line.Seconds);
        var leading = Enumerable.Range(order + 1, order).Aggregate(1.0 / (2 * order + 1), (x, k) => x / k / k);
        return delay == 0 || Array.TrueForAll(Poles, pole =>
        {
            var error = Math.Min(1, leading * Math.Pow(pole.Magnitude * delay, 2 * order + 1));
            var cycles = Math.Min(1e3, pole.Magnitude / (Math.Abs(pole.Real) + 1e-300));
            return error * cycles * Math.Exp(Math.Min(0, pole.Real) * (6 + order) * delay) < PadeError;
        });
    }
}
