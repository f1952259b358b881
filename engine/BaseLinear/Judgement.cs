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
        StabilityVerdict.Certified => [],
        StabilityVerdict.Unstable =>
        [
            Warning.Of(
                "base-linear-unstable", $"The base-linear loop is unstable: only the resets can hold it. {Reason}"),
        ],
        _ => [Warning.Of("base-linear-not-certified", $"The base-linear loop is not certified stable. {Reason}")],
    };

    /// <summary>Whether a loop is stable only apart from an integrator that none of its signals shows.</summary>
    public bool HasHiddenIntegrator { get; init; }

    public static Judgement Certified(FormattableString reason) => Of(StabilityVerdict.Certified, reason);

    public static Judgement NotCertified(FormattableString reason) => Of(StabilityVerdict.NotCertified, reason);

    public static Judgement Unstable(FormattableString reason) => Of(StabilityVerdict.Unstable, reason);

    private static Judgement Of(StabilityVerdict verdict, FormattableString reason) =>
        new(verdict, FormattableString.Invariant(reason));
}
