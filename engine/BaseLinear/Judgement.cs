namespace Hosidf.Engine;

/// <summary>What a stability condition shows.</summary>
public enum StabilityVerdict
{
    /// <summary>The condition holds.</summary>
    Certified,

    /// <summary>The condition does not hold or does not apply, which proves nothing either way.</summary>
    NotCertified,

    /// <summary>The system that the condition is about diverges.</summary>
    Unstable,
}

/// <summary>What one stability test found.</summary>
internal sealed record Judgement(StabilityVerdict Verdict, string Reason)
{
    /// <summary>What a steady state must be warned of, if this is the verdict on its base-linear loop.</summary>
    public Warning[] Warnings => Verdict switch
    {
        StabilityVerdict.Certified => Notes,
        StabilityVerdict.Unstable =>
        [
            Warning.Of(
                "base-linear-unstable", $"The base-linear loop is unstable: only the resets can hold it. {Reason}"),
            .. Notes,
        ],
        _ => [Warning.Of("base-linear-not-certified", $"The base-linear loop is not certified stable. {Reason}")],
    };

    /// <summary>The number of unstable closed-loop poles, or 0 where they were not counted.</summary>
    public int UnstablePoles { get; init; }

    /// <summary>What was set aside on the way to the verdict.</summary>
    public Warning[] Notes { get; init; } = [];

    /// <summary>
    /// Why the closed loop gets no answer at any frequency, where its data cannot tell whether it has one.
    /// </summary>
    public Failure? Refusal { get; init; }

    /// <summary>Whether measured points lie so close to their fit that both circle -1 alike.</summary>
    public bool HoldsForPoints { get; init; } = true;

    /// <summary>Whether a loop is stable only apart from an integrator that none of its signals shows.</summary>
    public bool HasHiddenIntegrator { get; init; }

    public static Judgement Certified(FormattableString reason) => Of(StabilityVerdict.Certified, reason);

    public static Judgement NotCertified(FormattableString reason) => Of(StabilityVerdict.NotCertified, reason);

    public static Judgement Unstable(FormattableString reason) => Of(StabilityVerdict.Unstable, reason);

    /// <summary>The data cannot tell. The reason says what to measure.</summary>
    public static Judgement Withheld(string reason, ResponseStatus status = ResponseStatus.NotSolved) =>
        new(StabilityVerdict.NotCertified, reason)
        {
            Refusal = new(status, $"The data do not show whether the loop is stable. {reason}"),
        };

    public static Judgement Marginal(TimeBase time) => double.IsFinite(time.NyquistFrequency)
        ? NotCertified(
            $"A pole of the sampled loop lies on the unit circle, as with parallel integrators or a cancelled one.")
        : NotCertified($"A closed-loop pole lies on the imaginary axis, as when a zero cancels an integrator.");

    public static Judgement ApartFromHiddenIntegrator(FormattableString rest) => new(
        StabilityVerdict.Certified,
        $"Apart from a hidden integrator, as when two stand in parallel, {FormattableString.Invariant(rest)}")
    {
        HasHiddenIntegrator = true,
    };

    private static Judgement Of(StabilityVerdict verdict, FormattableString reason) =>
        new(verdict, FormattableString.Invariant(reason));
}
