using static System.FormattableString;
using static Hosidf.Engine.StabilityVerdict;

namespace Hosidf.Engine;

/// <summary>Says in a sentence what the verdicts come to, and in a second why, or what to try.</summary>
internal static class StabilitySummary
{
    public static string Of(TimeBase model, Judgement baseLinear, StabilityReport report) => report.Conclusion switch
    {
        StabilityConclusion.Proven => "Stability is proven. ",
        StabilityConclusion.Decays => "The loop decays in free runs, but its stability is unproven. ",
        StabilityConclusion.Diverges => "The loop diverges. ",
        _ => "Stability is undecided. ",
    } + Grounds(model, baseLinear, report);

    private static string Grounds(TimeBase model, Judgement baseLinear, StabilityReport report)
    {
        var resets = model.Loop.Reset.ResetStates.Length > 0;
        var stable = baseLinear.HasHiddenIntegrator ? "stable apart from a hidden integrator"
            : model.IsMeasured ? "stable as far as the measured band shows"
            : "stable";
        return (baseLinear.Verdict, report.Conclusion) switch
        {
            _ when model.Loop.Reset.Higs is not null => "No reset certificate covers a HIGS, so "
                + (model is SampledTime ? "only its free runs count." : "give it a sample rate to run it on."),
            (Certified, _) when !resets => $"Nothing resets, and the linear loop is {stable}.",
            (Unstable, _) when !resets =>
                "Nothing resets, and the linear loop is unstable: check the sign of its gain and its margins.",
            (Unstable, StabilityConclusion.Diverges) =>
                "It is unstable without its resets, and they do not hold it: check its gain's sign and its margins.",
            (Unstable, _) => "Only the base-linear loop is known to be unstable, and the resets may hold it: "
                + "prefer a design that is stable without them.",
            (NotCertified, StabilityConclusion.Diverges) => "A free run grows, whatever the loop does without resets.",
            (NotCertified, _) => "Even the loop without resets cannot be judged: "
                + (model.IsMeasured
                    ? char.ToLowerInvariant(baseLinear.Reason[0]) + baseLinear.Reason[1..]
                    : "look for an undamped pole, or an integrator that a zero cancels."),
            (_, StabilityConclusion.Proven) => $"With its resets the loop is {stable}, with "
                + (report.Slack is { } slack
                    ? Invariant($"a slack of {slack.Least:G3}.")
                    : Invariant($"{report.Vector!.MarginDegrees:G3} degrees to spare.")),
            (_, StabilityConclusion.Diverges) => $"Without resets it is {stable}, so the resets drive it: try a gamma "
                + "nearer to 1, less lag in the trigger, or more margin without resets.",
            _ when report.OpenLoop.Verdict == Unstable => $"Without resets the loop is {stable}, but its element on "
                + "its own diverges at some frequencies: simulate the loop there, or change gamma.",
            _ => $"Without resets the loop is {stable}, and with them nothing is proven either way, "
                + $"{(report.SampledBeta is null ? WhyNotHBeta(model, report.Vector) : WhyNotSampled(report.Slack))}.",
        };
    }

    private static string WhyNotSampled(StabilitySlack? slack) => slack switch
    {
        null => "as the sampled-beta test cannot decide this loop: check its closed-loop response, and simulate it",
        { WithUncertainty: not null } => "as the slack is within the measurement's uncertainty: measure again, longer",
        _ => Invariant($"as the slack is {slack.Least:G3} at {slack.Frequency.Hertz:G4} Hz: try a gamma nearer to 1, ")
            + "a higher rate, or more margin without resets",
    };

    private static string WhyNotHBeta(TimeBase model, StabilityVector? vector)
    {
        if (vector is not { MarginDegrees: <= 0 })
        {
            return "as the H-beta test cannot decide this loop: check its closed-loop response, and simulate it";
        }

        if (vector.ToDegrees - vector.FromDegrees > 360)
        {
            return "as the H-beta test misses by far: check its closed-loop response, and simulate it";
        }

        var worst = vector.Degrees.Index().MaxBy(angle => Math.Abs(angle.Item - 90)).Index;
        var change = model.Loop.Reset.Poles.Contains(0)
            ? "a lag in place of the reset integrator"
            : "more gain in parallel with the element or a shaping filter";
        return Invariant($"as the H-beta test misses by {-vector.MarginDegrees:G3} degrees, most near ")
            + Invariant($"{vector.Frequencies[worst].Hertz:G4} Hz: simulate it, or try {change}");
    }
}
