namespace Hosidf.Engine;

/// <summary>
/// The rank of a design: first by how far it is from feasible, and then by its cost. Lower is better. Both only grow
/// as more frequencies are solved, so a design can be given up as soon as it is behind its rival.
/// </summary>
/// <param name="Shortfall">The sum of the broken limits' <see cref="TuningProblem.Level"/>, or a way to fail.</param>
/// <param name="Cost">The goal's level.</param>
internal readonly record struct Score(double Shortfall, double Cost) : IComparable<Score>
{
    // Broken limits add up to less than the first of these, and each further one is a worse way to fail.
    public const double NoSteadyState = 1e3;
    public const double ThinMargin = 2e3;
    public const double Unstable = 3e3;
    public const double NoLoop = 4e3;

    public bool IsFeasible => Shortfall == 0;

    /// <summary>Whether the goal and the limits have values.</summary>
    public bool IsMeasured => Shortfall < NoSteadyState;

    /// <summary>One number that trades the cost against the limits.</summary>
    public double Merit(double penalty) => IsMeasured ? Cost + penalty * Shortfall : double.PositiveInfinity;

    public int CompareTo(Score other) => (Shortfall, Cost).CompareTo((other.Shortfall, other.Cost));

    public bool IsBehind(Score other) => CompareTo(other) > 0;
}
