using System.Numerics;
using MathNet.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The higher-order describing functions of the open loop: Zhang and HosseinNia's Theorem 1, which is exact.
/// </summary>
/// <remarks>
/// A frequency without an answer is a result with a <see cref="Response.Status"/>. Only an argument that is invalid or
/// past a limit throws, with an <see cref="ArgumentException"/>.
/// </remarks>
public static class OpenLoop
{
    /// <summary>The steady state at one frequency, with <paramref name="harmonics"/> odd harmonics.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequency">The frequency of the input.</param>
    /// <param name="harmonics">N_h, the number of odd harmonics.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <example><code>var l3 = OpenLoop.Solve(loop, Frequency.FromHertz(100)).Output.Harmonic(3);</code></example>
    public static OpenLoopResponse Solve(ResetLoop loop, Frequency frequency, int harmonics = 100)
    {
        Limits.RequireGiven(frequency);
        Limits.RequireSweep(1, harmonics);
        return Solve(CompiledLoop.OpenLoopOf(loop), frequency, harmonics, CancellationToken.None);
    }

    /// <summary>The steady state at each frequency, computed on all cores.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequencies">The frequencies of the input. The results are in the same order.</param>
    /// <param name="harmonics">N_h, the number of odd harmonics.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static IReadOnlyList<OpenLoopResponse> Sweep(
        ResetLoop loop,
        IReadOnlyList<Frequency> frequencies,
        int harmonics = 100,
        CancellationToken cancellation = default)
    {
        Limits.RequireSweep(frequencies.Count, harmonics);
        var solver = CompiledLoop.OpenLoopOf(loop);
        return ParallelSweep.Responses(
            frequencies, frequency => Solve(solver, frequency, harmonics, cancellation), cancellation);
    }

    /// <summary>Every crossover of the first harmonic L_1 C4, with its signed margin.</summary>
    /// <param name="loop">The loop.</param>
    /// <exception cref="ArgumentException">The loop has more than 200 states.</exception>
    public static Margins Margins(ResetLoop loop) => Margins(loop, CancellationToken.None);

    /// <inheritdoc cref="Margins(ResetLoop)"/>
    /// <param name="loop">The loop.</param>
    /// <param name="cancellation">Stops the work, which for a measured loop may include a fit.</param>
    public static Margins Margins(ResetLoop loop, CancellationToken cancellation) =>
        MarginSearch.Find(CompiledLoop.OpenLoopOf(loop), cancellation);

    /// <summary>The describing function of the loop gain, L_1 C4, from which the margins come.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequency">The frequency of the error.</param>
    /// <returns>Not-a-number where there is none: outside a measured band, or where the element diverges.</returns>
    /// <exception cref="ArgumentException">The frequency has no value, or the loop is past a limit.</exception>
    public static Complex LoopGain(ResetLoop loop, Frequency frequency)
    {
        Limits.RequireGiven(frequency);
        return CompiledLoop.OpenLoopOf(loop).FirstHarmonicGain(frequency.RadiansPerSecond);
    }

    private static OpenLoopResponse Solve(
        IOpenLoopSolver solver, Frequency frequency, int harmonics, CancellationToken cancellation)
    {
        try
        {
            return solver.Solve(frequency, harmonics, cancellation);
        }
        catch (NonConvergenceException)
        {
            return new(frequency, Failure.NoEigenvalues);
        }
    }
}
