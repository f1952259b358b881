using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hosidf.Engine;

/// <summary>The frequency responses of a reset element between resets, for its r reset states.</summary>
internal readonly ref struct ElementResponse
{
    private readonly Span<ComplexVector> values;
    private readonly int count;

    /// <summary>Evaluates into <paramref name="buffer"/>, whose length <see cref="BufferLength"/> gives.</summary>
    public ElementResponse(ResetElement element, Vector<double> omega, Span<ComplexVector> buffer)
    {
        values = buffer;
        count = element.ResetStates.Length;
        values[0] = element.D;
        if (element.Order == 1)
        {
            FillFirstOrder(element, omega);
        }
        else if (element.Order == 2)
        {
            FillSecondOrder(element, omega);
        }
        else if (element.Order > 2)
        {
            for (var lane = 0; lane < ComplexVector.Lanes; lane++)
            {
                FillLane(element, omega[lane], lane);
            }
        }
    }

    /// <summary>Cl, from the input to the output.</summary>
    public ComplexVector BaseLinear => values[0];

    public static int BufferLength(ResetElement element) => 1 + 3 * element.ResetStates.Length;

    /// <summary>
    /// Rows over some frequencies: Cl, then from the input to each state, then from each to the output.
    /// </summary>
    public static void FillRows(ResetElement element, ReadOnlySpan<Vector<double>> omega, Span<ComplexVector> rows)
    {
        var n = omega.Length;
        if (element is { Order: 1, ResetStates.Length: 1 })
        {
            // The common case, in a loop without calls.
            var first = new FirstOrder(element);
            for (var i = 0; i < n; i++)
            {
                (rows[i], rows[n + i], rows[2 * n + i], _) = first.At(omega[i]);
            }

            return;
        }

        Span<ComplexVector> buffer = stackalloc ComplexVector[BufferLength(element)];
        for (var i = 0; i < n; i++)
        {
            var response = new ElementResponse(element, omega[i], buffer);
            for (var row = 0; row <= 2 * response.count; row++)
            {
                rows[row * n + i] = buffer[row];
            }
        }
    }

    /// <summary>From the input to a reset state: the paper's Δ_l.</summary>
    public ComplexVector InputToState(int state) => values[1 + state];

    /// <summary>From the derivative of a reset state to that state.</summary>
    public ComplexVector JumpToItself(int state) => values[1 + 2 * count + state];

    private void FillFirstOrder(ResetElement element, Vector<double> omega)
    {
        var all = new FirstOrder(element).At(omega);
        values[0] = all.BaseLinear;
        if (count == 1)
        {
            (_, values[1], values[2], values[3]) = all;
        }
    }

    private void FillSecondOrder(ResetElement element, Vector<double> omega)
    {
        var (a, b, c) = (element.Dynamics, element.Input, element.Output);
        var first = new ComplexVector(new Vector<double>(-a[0, 0]), omega);
        var second = new ComplexVector(new Vector<double>(-a[1, 1]), omega);
        var scale = (first * second - a[0, 1] * a[1, 0]).Reciprocal();

        // The resolvent, by rows.
        ReadOnlySpan<ComplexVector> r = [second * scale, scale * a[0, 1], scale * a[1, 0], first * scale];
        values[0] += (r[0] * b[0] + r[1] * b[1]) * c[0] + (r[2] * b[0] + r[3] * b[1]) * c[1];
        for (var j = 0; j < count; j++)
        {
            var state = element.ResetStates[j];
            values[1 + j] = r[2 * state] * b[0] + r[2 * state + 1] * b[1];
            values[1 + count + j] = r[state] * c[0] + r[2 + state] * c[1];
            values[1 + 2 * count + j] = r[3 * state];
        }
    }

    private void FillLane(ResetElement element, double omega, int lane)
    {
        var order = element.Order;
        var resolvent = LinearSolver.ForResolvent(element.Dynamics, omega);
        Complex Output(double[] x) => new(Matrix.Dot(element.Output, x), Matrix.Dot(element.Output, x.AsSpan(order)));

        var driven = resolvent.Solve(element.Input);
        values[0] = values[0].With(lane, Output(driven) + element.D);
        for (var j = 0; j < count; j++)
        {
            var state = element.ResetStates[j];
            var released = resolvent.Solve(Matrix.UnitVector(order, state));
            values[1 + j] = values[1 + j].With(lane, new Complex(driven[state], driven[order + state]));
            values[1 + count + j] = values[1 + count + j].With(lane, Output(released));
            values[1 + 2 * count + j] =
                values[1 + 2 * count + j].With(lane, new Complex(released[state], released[order + state]));
        }
    }

    private readonly struct FirstOrder(ResetElement element)
    {
        private readonly Vector<double> rate = new(-element.Dynamics[0, 0]);
        private readonly double b = element.Input[0], c = element.Output[0], d = element.D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (ComplexVector BaseLinear, ComplexVector ToState, ComplexVector ToOutput, ComplexVector ToItself) At(
            Vector<double> omega)
        {
            var resolvent = new ComplexVector(rate, omega).Reciprocal();
            return (resolvent * (b * c) + d, resolvent * b, resolvent * c, resolvent);
        }
    }
}
