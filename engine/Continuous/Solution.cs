namespace Hosidf.Engine;

/// <summary>How the search for a steady state ended: with an orbit, or with a failure.</summary>
internal sealed record Solution(Failure? Failure)
{
    /// <summary>A period that is so many times shorter than a delay's correction makes too long a sum.</summary>
    private const double MostPeriodsInCorrection = 2000;

    private static readonly Failure TooSlow = new(
        ResponseStatus.NotSolved, "The period is too long beside a barely damped mode to follow the trigger.");

    private static readonly Failure TooFast = new(
        ResponseStatus.NotSolved, "The period is too short beside the delay to follow every reset round the loop.");

    private static readonly Failure NoStepResponse = new(
        ResponseStatus.NotSolved, "A jump goes round the delay without being smoothed. Add a roll-off to the loop.");

    private static readonly Failure JumpingTrigger = new(
        ResponseStatus.NotApplicable,
        "A reset makes the trigger jump after the delay. Add a roll-off to C3, C4, C1 or Cs.");

    private static readonly Failure IllPosed = new(
        ResponseStatus.NotApplicable, "The loop is ill-posed: its gain is -1 at infinite frequency.");

    public Orbit? Orbit { get; init; }

    /// <summary>The kernel on which the orbit was solved.</summary>
    public Kernel? Kernel { get; init; }

    /// <summary>The responses that go with the kernel.</summary>
    public LoopPaths? Paths { get; init; }

    /// <summary>See <see cref="TriggerCheck.Clearance"/>.</summary>
    public double Clearance { get; init; }

    /// <summary>
    /// Whether the trigger has more than two zeros a period: in the closed form, or in the transient.
    /// </summary>
    public bool HasExtraZeros { get; init; }

    /// <summary>Whether the transient was still growing when it was given up.</summary>
    public bool MayDiverge { get; init; }

    /// <summary>The relative error from what the kernel leaves out, or null if it leaves out nothing.</summary>
    public double? Error { get; init; }

    /// <summary>What the user should know about this answer.</summary>
    public IReadOnlyList<Warning> Notes { get; init; } = [];

    /// <summary>Whether the loop resets more than twice a period, or null if that cannot be told.</summary>
    public bool? ResetsRepeatedly => Failure?.Status switch
    {
        null => Orbit!.Jumps.Length > Orbit.HalfPeriods,
        ResponseStatus.Chattering => true,
        ResponseStatus.Unstable => null,
        _ => HasExtraZeros && !MayDiverge ? true : null,
    };

    /// <summary>The steady state that a loop without a measured block reaches from rest.</summary>
    public static Solution Find(
        ContinuousTime model, BaseResponse forced, bool onlyCounts, CancellationToken cancellation)
    {
        if (model.Realisation is not { } system || (model.Delay > 0 && model.TriggerJumps))
        {
            return new(model.Realisation is null ? IllPosed : JumpingTrigger);
        }

        var (period, inTime) = (Math.Tau / forced.Omega, TimeModel.Of(model));
        return inTime is null || (inTime.HasDelay && inTime.AfterStep(forced.Input) is null) ? new(NoStepResponse)
            : !system.Flow.CanTrace(period) ? new(TooSlow)
            : inTime.CorrectionTime > MostPeriodsInCorrection * period ? new(TooFast)
            : OrbitSearch.Find(Kernel.At(inTime, forced), onlyCounts, cancellation);
    }
}
