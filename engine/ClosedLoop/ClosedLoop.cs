using System.Diagnostics.CodeAnalysis;

namespace Hosidf.Engine;

/// <summary>The steady state of the closed loop under a sinusoidal input.</summary>
/// <remarks>
/// A frequency without an answer is a result with a <see cref="Response.Status"/>. Only an argument that is invalid or
/// past a limit throws, with an <see cref="ArgumentException"/>.
/// </remarks>
public static class ClosedLoop
{
    private static readonly ClosedLoopOptions Defaults = new();

    /// <summary>The steady state at one frequency.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequency">The frequency of the input.</param>
    /// <param name="options">The method, the input and N_h. Null takes the defaults.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <example>
    /// <code>
    /// var point = ClosedLoop.Solve(loop, Frequency.FromHertz(100));
    /// Console.WriteLine(point.HasAnswer ? $"S_3 = {point.Error.Harmonic(3)}" : point.Reason);
    /// </code>
    /// </example>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "It was released before the overload with a token.")]
    public static ClosedLoopResponse Solve(ResetLoop loop, Frequency frequency, ClosedLoopOptions? options = null) =>
        Solve(loop, frequency, options, CancellationToken.None);

    /// <inheritdoc cref="Solve(ResetLoop, Frequency, ClosedLoopOptions?)"/>
    /// <param name="loop">The loop.</param>
    /// <param name="frequency">The frequency of the input.</param>
    /// <param name="options">The method, the input and N_h. Null takes the defaults.</param>
    /// <param name="cancellation">Stops the work, which for a measured loop includes a fit.</param>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static ClosedLoopResponse Solve(
        ResetLoop loop, Frequency frequency, ClosedLoopOptions? options, CancellationToken cancellation)
    {
        Limits.RequireGiven(frequency);
        var settings = Checked(options, 1);
        return CompiledLoop.Create(loop, cancellation).Solve(frequency, settings, cancellation);
    }

    /// <summary>The steady state at each frequency, computed on all cores.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequencies">The frequencies of the input. The results are in the same order.</param>
    /// <param name="options">The method, the input and N_h. Null takes the defaults.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    /// <example>
    /// <code>
    /// var grid = Frequency.LogSpaced(Frequency.FromHertz(1), Frequency.FromHertz(1000), 200);
    /// var worst = ClosedLoop.Sweep(loop, grid).Where(point => point.HasAnswer).Max(point => point.PseudoSensitivity);
    /// </code>
    /// </example>
    public static IReadOnlyList<ClosedLoopResponse> Sweep(
        ResetLoop loop,
        IReadOnlyList<Frequency> frequencies,
        ClosedLoopOptions? options = null,
        CancellationToken cancellation = default)
    {
        var (settings, compiled) = (Checked(options, frequencies.Count), CompiledLoop.Create(loop, cancellation));
        return ParallelSweep.Responses(
            frequencies, frequency => compiled.Solve(frequency, settings, cancellation), cancellation);
    }

    /// <summary>
    /// The ranges in which the loop resets more than twice a period. The frequencies find them, so one that lies
    /// between two neighbours is missed; each boundary is then refined to 0.001%.
    /// </summary>
    /// <param name="loop">The loop.</param>
    /// <param name="frequencies">Where to look, in any order.</param>
    /// <param name="input">Where the sinusoid enters.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is invalid, or past one of the <see cref="Limits"/>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static ResetRegions MultipleResetRegions(
        ResetLoop loop,
        IReadOnlyList<Frequency> frequencies,
        LoopInput input = LoopInput.Reference,
        CancellationToken cancellation = default)
    {
        var options = Checked(new ClosedLoopOptions { Input = input, Harmonics = 1 }, frequencies.Count);
        var compiled = CompiledLoop.Create(loop, cancellation);
        return loop.Reset.Higs is not null ? ResetRegions.None(frequencies) : ResetRegions.Find(
            frequencies,
            frequency => compiled.ResetsRepeatedly(frequency, options, cancellation),
            frequency => compiled.Solve(frequency, options, cancellation),
            cancellation);
    }

    private static ClosedLoopOptions Checked(ClosedLoopOptions? options, int frequencies)
    {
        options ??= Defaults;
        Limits.RequireSweep(frequencies, options.Harmonics);
        return !double.IsFinite(options.StartPhase) ? throw new ArgumentException("The start phase is not finite.")
            : Enum.IsDefined(options.Method) && Enum.IsDefined(options.Input) ? options
            : throw new ArgumentException("The method or the input is not one of the named values.");
    }
}
