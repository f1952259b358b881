using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The open loop on one time base.</summary>
internal interface IOpenLoopSolver
{
    TimeBase Time { get; }

    OpenLoopResponse Solve(Frequency frequency, int harmonics, CancellationToken cancellation);

    /// <summary>L_1 C4, or not-a-number where there is none.</summary>
    Complex FirstHarmonicGain(double omega);

    /// <summary>Whether it is the element's divergence that leaves the loop without a first harmonic here.</summary>
    bool Diverges(double omega) => true;
}

/// <summary>The closed loop on one time base.</summary>
internal abstract class ClosedLoopSolver
{
    public abstract ClosedLoopResponse Solve(
        Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation);

    /// <summary>Whether the loop resets more than twice a period, or null if that cannot be told.</summary>
    public virtual bool? ResetsRepeatedly(
        Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation) =>
        Solve(frequency, options, cancellation) is { HasAnswer: true } response
            ? response.ResetPhases.Count > 2 * response.Periods
            : null;
}
