using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// How large the jump is when a reset falls every half period. Each jump feeds the next through the kernel's value
/// just after it, Kx, so δ = (γ - G Kx)⁻¹ G x, where x is the state that the input alone would give and G = γ - I. The
/// value before it, Kx - I, would round away the Kx of an element that grows.
/// </summary>
internal static class PeriodicJump
{
    /// <summary>Growth by e to this power leaves an error of about 1e-10.</summary>
    private const double LargestGrowth = 13;

    /// <summary>The phasor k of the jump: a reset at phase θ jumps by Im(k e^(jθ)).</summary>
    public static Complex[] Phasors(ResetElement element, Matrix after, ReadOnlySpan<Complex> states)
    {
        var gains = element.Law.Gains;
        if (gains.Length == 1)
        {
            return [states[0] * PerState(element, after[0, 0])];
        }

        var system = new Matrix(gains.Length);
        var (real, imaginary) = (new double[gains.Length], new double[gains.Length]);
        for (var i = 0; i < gains.Length; i++)
        {
            (real[i], imaginary[i]) = (gains[i] * states[i].Real, gains[i] * states[i].Imaginary);
            system[i, i] = element.Law.Gamma[i];
            for (var j = 0; j < gains.Length; j++)
            {
                system[i, j] -= gains[i] * after[i, j];
            }
        }

        var solver = new LinearSolver(system);
        return [.. solver.Solve(real).Zip(solver.Solve(imaginary), (x, y) => new Complex(x, y))];
    }

    /// <summary>The jump over the state that the input alone would give, where one state resets.</summary>
    public static double PerState(ResetElement element, double after) =>
        element.Law.Gains[0] / (element.Law.Gamma[0] - element.Law.Gains[0] * after);

    /// <summary>
    /// Whether the element has several states, and grows so much in half a period that its other modes drown in
    /// rounding error.
    /// </summary>
    public static bool LosesDigits(ResetElement element, double omega) =>
        element is { Order: > 1, ResetStates.Length: > 0 }
        && element.Poles.Max(pole => pole.Real) * Math.PI / omega > LargestGrowth;

    /// <summary>Kx of the element on its own, or null if it diverges when reset at this frequency.</summary>
    public static Matrix? OwnKernel(ResetElement element, double omega)
    {
        var (states, halfPeriod) = (element.ResetStates, Math.PI / omega);
        var after = new Matrix(states.Length);
        if (states.Length == 0)
        {
            return after;
        }

        if (element.Order == 1)
        {
            var growth = Math.Exp(element.Dynamics[0, 0] * halfPeriod);
            after[0, 0] = 1 / (1 + growth);
            return Math.Abs(element.Gamma[0]) * growth > 1 ? null : after;
        }

        var transition = element.Exponential.At(halfPeriod);
        var map = element.Law.AfterFlow(transition);

        // A multiplier of 1 is an integrator that never resets: it only holds a constant, which is taken as zero.
        if (!Eigensystem.Contracts(map) && !(Eigensystem.Radius(map) < 1 + 1e-9))
        {
            return null;
        }

        var solver = new LinearSolver(transition.Scaled(1).AddToDiagonal(1));
        for (var j = 0; j < states.Length; j++)
        {
            var column = solver.Solve(Matrix.UnitVector(element.Order, states[j]));
            for (var i = 0; i < states.Length; i++)
            {
                after[i, j] = column[states[i]];
            }
        }

        return after;
    }
}
