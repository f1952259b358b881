namespace Hosidf.Engine;

/// <summary>
/// Finds the true steady state. With onlyCounts it may stop once it is clear that there are extra resets.
/// </summary>
internal delegate Solution ExactSearch(BaseResponse forced, bool onlyCounts, CancellationToken cancellation);

/// <summary>The closed loop in continuous time, by any of the methods.</summary>
internal sealed class ContinuousClosedLoop(ContinuousTime model, Judgement baseLinear, ExactSearch search)
    : ClosedLoopSolver
{
    public override ClosedLoopResponse Solve(
        Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        var (forced, refusal) = Prepare(frequency, options);
        return forced is null ? new ClosedLoopResponse(frequency, refusal!)
            : model.ResetStates == 0 ? Linear(frequency, forced, options)
            : options.Method == ClosedLoopMethod.Exact
                ? Exact(frequency, forced, search(forced, onlyCounts: false, cancellation), options.Harmonics)
            : TwoResetApproximations.Solve(model, baseLinear, frequency, forced, options);
    }

    public override bool? ResetsRepeatedly(
        Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation) =>
        Prepare(frequency, options).Forced is not { } forced ? null
        : model.ResetStates == 0 ? false
        : search(forced, onlyCounts: true, cancellation).ResetsRepeatedly;

    // A result keeps these functions, so they are made where they cannot keep the kernel alive.
    private static Func<double?>? Constant(double? error) => error is null ? null : () => error;

    private Func<IEnumerable<Warning>> Warner(bool isCutOff, IReadOnlyList<Warning> notes) =>
        () => [.. isCutOff ? [Failure.CutOffWarning(model.Band)] : (Warning[])[], .. baseLinear.Warnings, .. notes];

    private ClosedLoopResponse Exact(Frequency frequency, BaseResponse forced, Solution solution, int harmonics)
    {
        if (solution is not { Orbit: { } orbit, Kernel: { } kernel, Paths: { } paths })
        {
            return new(frequency, solution.Failure!) { FindWarnings = Warner(isCutOff: false, solution.Notes) };
        }

        var wanted = orbit.IsSymmetric ? harmonics : 2 * harmonics - 1;
        var count = model.Closed.OrdersInBand(forced.Omega, orbit.Step, wanted);
        using var table = new HarmonicTable(paths, forced.Omega, orbit.Step, count, LoopSignal.State);
        var state = new OrbitState(orbit, paths, kernel.Forced, count, kernel.TracerOf(orbit).Trace)
        {
            TriggerNoise = kernel.Noise,
        };
        return new(frequency, state, table.LoopHarmonics(orbit, kernel.Forced))
        {
            FindWarnings = Warner(count < wanted, solution.Notes),
            EstimateTruncation = Constant(solution.Error),
        };
    }

    /// <summary>The base-linear response, or why the method cannot start from it.</summary>
    private (BaseResponse? Forced, Failure? Refusal) Prepare(
        Frequency frequency, ClosedLoopOptions options)
    {
        if (model.IsRational && model.Realisation is null)
        {
            return (null, new(ResponseStatus.NotApplicable, baseLinear.Reason));
        }

        // Resets can hold an unstable loop, but only the exact method can tell.
        var resets = model.Closed.ResetStates > 0;
        if (baseLinear.Verdict == StabilityVerdict.Unstable
            && !(resets && options.Method == ClosedLoopMethod.Exact))
        {
            var advice = resets ? " The resets may hold it, which only the exact method can tell." : "";
            return (null, new(
                resets ? ResponseStatus.NotApplicable : ResponseStatus.Unstable,
                $"The base-linear loop is unstable. {baseLinear.Reason}{advice}"));
        }

        // The closed loop is smooth across a block's undamped pole, but the formulas divide by zero on it.
        var omega = frequency.RadiansPerSecond;
        omega *= model.Resonates(omega, step: 1) ? 1 + 1e-12 : 1;
        if (model.Closed.OrdersInBand(omega, 2, 1) < 1)
        {
            return (null, Failure.OutOfBand(model.Band));
        }

        var forced = model.Closed.Forced(omega, options.Input);
        return baseLinear.Refusal is { } refusal ? (null, refusal)
            : !forced.IsFinite ? (null, Failure.Overflow)
            : resets && !double.IsNormal(forced.Trigger.Magnitude) ? (null, Failure.SilentTrigger)
            : (forced, null);
    }

    private ClosedLoopResponse Linear(
        Frequency frequency, BaseResponse forced, ClosedLoopOptions options)
    {
        var count = options.Method == ClosedLoopMethod.DescribingFunction ? 1 : options.Harmonics;
        using var table = new HarmonicTable(model.Closed, forced.Omega, 2, count, LoopSignal.State);
        var orbit = Orbit.WithoutResets(forced.Omega);
        var state = new OrbitState(orbit, model.Closed, forced, count);
        return new ClosedLoopResponse(frequency, state, table.LoopHarmonics(orbit, forced))
        {
            Gamma = options.Method == ClosedLoopMethod.Zhang ? 1 : null,
            FindWarnings = () => baseLinear.Warnings,
        };
    }
}
