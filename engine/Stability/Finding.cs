namespace Hosidf.Engine;

/// <summary>What one stability test found.</summary>
internal sealed record Finding(StabilityVerdict Verdict, string Reason)
{
    public static Finding Certified(FormattableString reason) => Of(StabilityVerdict.Certified, reason);

    public static Finding NotCertified(FormattableString reason) => Of(StabilityVerdict.NotCertified, reason);

    public static Finding Unstable(FormattableString reason) => Of(StabilityVerdict.Unstable, reason);

    private static Finding Of(StabilityVerdict verdict, FormattableString reason) =>
        new(verdict, FormattableString.Invariant(reason));
}
