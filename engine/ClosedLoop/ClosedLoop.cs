using MathNet.Numerics;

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
    public static ClosedLoopResponse Solve(ResetLoop loop, Frequency frequency, ClosedLoopOptions? options = null)
    {
        Limits.RequireGiven(frequency);
        return Solve(LoopModel.Of(loop), frequency, Checked(options, 1), CancellationToken.None);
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
        var (model, settings) = (LoopModel.Of(loop), Checked(options, frequencies.Count));
        return ParallelSweep.Responses(
            frequencies, frequency => Solve(model, frequency, settings, cancellation), cancellation);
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
        var model = LoopModel.Of(loop);
        var options = Checked(new ClosedLoopOptions { Input = input, Harmonics = 1 }, frequencies.Count);
        bool? ResetsRepeatedly(Frequency frequency) =>
            ClosedLoop.ResetsRepeatedly(model, frequency, options, cancellation);
        return ResetRegions.Find(
            frequencies, ResetsRepeatedly, frequency => Solve(model, frequency, options, cancellation), cancellation);
    }

    private static ClosedLoopOptions Checked(ClosedLoopOptions? options, int frequencies)
    {
        options ??= Defaults;
        Limits.RequireSweep(frequencies, options.Harmonics);
        return !double.IsFinite(options.StartPhase) ? throw new ArgumentException("The start phase is not finite.")
            : Enum.IsDefined(options.Method) && Enum.IsDefined(options.Input) ? options
            : throw new ArgumentException("The method or the input is not one of the named values.");
    }

    private static bool? ResetsRepeatedly(
        LoopModel model, Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        if (model.Loop.Sampling is not null || model.Closed.ResetStates == 0)
        {
            var response = Solve(model, frequency, options, cancellation);
            return response.HasAnswer ? response.ResetPhases.Count > 2 * response.Periods : null;
        }

        try
        {
            var forced = Prepare(model, frequency, options).Forced;
            return forced is null ? null : ExactMethod.ResetsRepeatedly(model, forced, cancellation);
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private static ClosedLoopResponse Solve(
        LoopModel model, Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        try
        {
            var isExact = options.Method == ClosedLoopMethod.Exact;
            var response = model.Loop.Sampling is null
                ? SolveContinuous(model, frequency, options, cancellation)
                : SampledClosedLoop.Solve(
                    model, frequency, options.Input, options.Harmonics, isExact, cancellation,
                    phase: options.StartPhase);
            return !response.HasAnswer || response.IsFinite ? response : new(frequency, Failure.Overflow);
        }
        catch (NonConvergenceException)
        {
            return new(frequency, Failure.NoEigenvalues);
        }
    }

    private static ClosedLoopResponse SolveContinuous(
        LoopModel model, Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        var (forced, refusal) = Prepare(model, frequency, options);
        return forced is null ? new ClosedLoopResponse(frequency, refusal!)
            : model.Closed.ResetStates == 0 ? Linear(model, frequency, forced, options)
            : options.Method == ClosedLoopMethod.Exact
                ? ExactMethod.Solve(model, frequency, forced, options.Harmonics, cancellation)
            : TwoResetApproximations.Solve(model, frequency, forced, options);
    }

    /// <summary>The base-linear response, or why the method cannot start from it.</summary>
    private static (BaseResponse? Forced, Failure? Refusal) Prepare(
        LoopModel model, Frequency frequency, ClosedLoopOptions options)
    {
        if (model.Kind == BlockKind.Rational && model.Realisation is null)
        {
            return (null, new(ResponseStatus.NotApplicable, model.BaseLinear.Reason));
        }

        // Resets can hold an unstable loop, but only the exact method can tell.
        var resets = model.Closed.ResetStates > 0;
        if (model.BaseLinear.Verdict == StabilityVerdict.Unstable
            && !(resets && options.Method == ClosedLoopMethod.Exact))
        {
            var advice = resets ? " The resets may hold it, which only the exact method can tell." : "";
            return (null, new(
                resets ? ResponseStatus.NotApplicable : ResponseStatus.Unstable,
                $"The base-linear loop is unstable. {model.BaseLinear.Reason}{advice}"));
        }

        // The closed loop is smooth across a block's undamped pole, but the formulas divide by zero on it.
        var omega = frequency.RadiansPerSecond;
        omega *= model.Resonates(omega, step: 1) ? 1 + 1e-12 : 1;
        if (model.Closed.OrdersInBand(omega, 2, 1) < 1)
        {
            return (null, Failure.OutOfBand(model.Closed));
        }

        var forced = model.Closed.Forced(omega, options.Input);
        return !forced.IsFinite ? (null, Failure.Overflow)
            : resets && !double.IsNormal(forced.Trigger.Magnitude) ? (null, Failure.SilentTrigger)
            : (forced, null);
    }

    private static ClosedLoopResponse Linear(
        LoopModel model, Frequency frequency, BaseResponse forced, ClosedLoopOptions options)
    {
        var count = options.Method == ClosedLoopMethod.DescribingFunction ? 1 : options.Harmonics;
        using var table = new HarmonicTable(model.Closed, forced.Omega, 2, count, LoopSignal.State);
        var orbit = Orbit.WithoutResets(forced.Omega);
        var state = new OrbitState(orbit, model.Closed, forced, count);
        return new ClosedLoopResponse(frequency, state, table.LoopHarmonics(orbit, forced))
        {
            Gamma = options.Method == ClosedLoopMethod.Zhang ? 1 : null,
            FindWarnings = () => ClosedLoopWarnings.For(model, isCutOff: false),
        };
    }
}
