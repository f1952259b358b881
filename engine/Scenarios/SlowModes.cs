using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Parts the integrators of x[k+1] - x[k] = Change x[k] + Input v[k] from its other modes.</summary>
internal sealed class SlowModes
{
    /// <summary>A pole this near to z = 1 is an integrator, with a leak at most: it lasts 100,000 samples.</summary>
    private const double Slow = 1e-5;

    /// <summary>The points on a circle round the integrators. They leave 2^-64 of a pole twice as far.</summary>
    private const int Points = 64;

    private readonly Matrix change;
    private readonly double radius;

    /// <param name="order">The number of states.</param>
    /// <param name="step">Takes a state through one sample of an input.</param>
    public SlowModes(int order, Action<double[], double> step)
    {
        (change, Input) = (new Matrix(order), new double[order]);
        step(Input, 1);
        for (var i = 0; i < order; i++)
        {
            var state = Matrix.UnitVector(order, i);
            step(state, 0);
            state.CopyTo(change.Column(i));
        }

        var distances = Array.ConvertAll(Eigensystem.Eigenvalues(change.AddToDiagonal(-1)), pole => pole.Magnitude);
        var next = distances.Where(distance => distance > Slow).Append(1).Min();
        radius = Math.Max(next / 2, Math.Sqrt(next * distances.Where(distance => distance <= Slow).Append(0).Max()));
        Count = distances.Count(distance => distance <= Slow);
    }

    /// <summary>The number of integrators.</summary>
    public int Count { get; }

    public double[] Input { get; }

    /// <summary>(wI - Change)⁻¹ Input, at w = z - 1.</summary>
    public Complex[] StateAt(Complex w)
    {
        var parts = LinearSolver.ForResolvent(change.Scaled(1).AddToDiagonal(-w.Real), w.Imaginary).Solve(Input);
        return [.. Input.Select((_, i) => new Complex(parts[i], parts[Input.Length + i]))];
    }

    /// <summary>
    /// The mean of w^power times <see cref="StateAt"/> round the integrators. The power 0 gives the state at which the
    /// other modes rest under a unit input, 1 the integrators' share of that input, and <see cref="Count"/> a state
    /// that stays as it is without one.
    /// </summary>
    public double[] Moment(int power)
    {
        var mean = new double[Input.Length];
        for (var point = 0; point < Points; point++)
        {
            var w = Complex.FromPolarCoordinates(radius, Math.Tau * (point + 0.5) / Points);
            var weight = Complex.Pow(w, power);
            Matrix.AddScaled(mean, 1.0 / Points, Array.ConvertAll(StateAt(w), state => (weight * state).Real));
        }

        return mean;
    }
}
