using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The equations of a steady state. At each instant the trigger is zero, and the jump is γ - 1 times the
/// state before it, where trigger and state are the base-linear sinusoid plus K from every jump.
/// </summary>
internal static class ResetInstants
{
    /// <summary>Past this many unknowns, following the transient to its end costs less than Newton's method.</summary>
    private const int MostUnknowns = 240;

    private const int MostRounds = 12;

    /// <summary>Convergence is quadratic, so what is left after a step this small is rounding error.</summary>
    private const double LastStep = 1e-9;

    /// <summary>The one solution with two resets a period: θ = -arg(Zs + Kz k), with k from the jump law.</summary>
    public static Orbit? ClosedForm(Kernel kernel)
    {
        var r = kernel.ResetStates;
        var (values, slopes) = (new double[(r + 1) * r], new double[(r + 1) * r]);
        kernel.Sample(kernel.HalfPeriod, halfPeriods: 1, values, slopes);

        // K(0⁺) = I - K(H⁻).
        var after = Matrix.Identity(r);
        for (var index = 0; index < r * r; index++)
        {
            after[index / r, index % r] -= values[index];
        }

        var jumps = PeriodicJump.Phasors(kernel.Element, after, kernel.Forced.States);
        var trigger = kernel.Forced.Trigger;
        for (var j = 0; j < r; j++)
        {
            trigger -= values[r * r + j] * jumps[j];
        }

        return Complex.IsFinite(trigger) && trigger != 0 ? Orbit.AtZerosOf(trigger, kernel.Omega, jumps) : null;
    }

    /// <summary>The solution near a guess, by Newton's method on the instants and jumps, or null.</summary>
    public static Orbit? Refine(Kernel kernel, Orbit guess)
    {
        var (orbit, block) = (guess, kernel.ResetStates + 1);
        var rounds = guess.Jumps.Length * block <= MostUnknowns ? MostRounds : 0;
        for (var round = 0; round < rounds && IsInOrder(orbit); round++)
        {
            // The unknowns of a reset, each of order 1: its jumps over their scales, then its phase.
            double[] units = [
                .. Enumerable.Range(0, block - 1)
                    .Select(j => kernel.JumpScale(j, orbit.Jumps.Max(x => Math.Abs(x.Size[j])))),
                1 / kernel.Omega];
            var (jacobian, residual) = Linearise(kernel, orbit, units);
            var step = new LinearSolver(jacobian).Solve(residual);
            orbit = orbit with
            {
                Jumps = [.. orbit.Jumps.Select((jump, i) => new Jump(
                    jump.Time - step[i * block + block - 1] * units[^1],
                    [.. jump.Size.Select((size, j) => size - step[i * block + j] * units[j])]))],
            };

            if (step.Max(Math.Abs) < LastStep)
            {
                return IsInOrder(orbit) ? orbit : null;
            }
        }

        return null;
    }

    private static bool IsInOrder(Orbit orbit) =>
        orbit.Jumps.Select((jump, i) => orbit.Numbered(i + 1).Time > jump.Time).All(rises => rises);

    private static (Matrix Jacobian, double[] Residual) Linearise(Kernel kernel, Orbit orbit, double[] units)
    {
        var (r, count) = (kernel.ResetStates, orbit.Jumps.Length);
        var (jacobian, residual) = (new Matrix(count * (r + 1)), new double[count * (r + 1)]);
        var (values, slopes) = (new double[(r + 1) * r], new double[(r + 1) * r]);
        for (var i = 0; i < count; i++)
        {
            var (jump, own) = (orbit.Jumps[i], i * (r + 1));
            for (var row = 0; row <= r; row++)
            {
                var (value, slope) = kernel.Forced[LoopSignal.State + row].Evaluate(jump.Time);
                residual[own + row] = row < r ? value - jump.Size[row] / kernel.Element.Law.Gains[row] : value;
                jacobian[own + row, own + r] = slope * units[r];
                jacobian[own + row, own + row] -= row < r ? units[row] / kernel.Element.Law.Gains[row] : 0;
            }

            for (var back = 1; back <= count; back++)
            {
                var (time, size, sign) = orbit.Numbered(i - back);
                var other = (i - back + count) % count * (r + 1);
                kernel.Sample(back == count ? orbit.Span : jump.Time - time, orbit.HalfPeriods, values, slopes);
                for (var index = 0; index < values.Length; index++)
                {
                    var (row, j) = (own + index / r, index % r);
                    residual[row] += sign * values[index] * size[j];
                    jacobian[row, other + j] += sign * values[index] * units[j];
                    jacobian[row, own + r] += sign * slopes[index] * size[j] * units[r];
                    jacobian[row, other + r] -= sign * slopes[index] * size[j] * units[r];
                }
            }
        }

        return (jacobian, residual);
    }
}
