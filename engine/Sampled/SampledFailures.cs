namespace Hosidf.Engine;

/// <summary>Why a sampled loop has no answer at a frequency.</summary>
internal static class SampledFailures
{
    public static Failure Divergence { get; } = new(
        ResponseStatus.Unstable, "From rest, the response of the sampled loop grows without bound.");

    public static Failure Undecided { get; } = new(
        ResponseStatus.NotSolved,
        "The response of the sampled loop is still growing, too slowly to tell where it ends.");

    public static Failure Approximation { get; } = new(
        ResponseStatus.NotApplicable,
        "This method is for loops in continuous time. Use the exact method on a sampled loop.");

    public static Failure TooSlow { get; } = new(
        ResponseStatus.NotSolved,
        "A period has over 10 million samples. The clock hardly matters there: analyse the loop without sampling.");

    public static Warning DeadBandLeftOut { get; } = Warning.Of(
        "dead-band-left-out",
        "The dead band is left out, as for a sine that is large beside it. A scenario shows what it does.");

    public static Failure PastNyquist(double rate) => new(
        ResponseStatus.NotApplicable,
        $"The frequency is not below {Frequency.FromHertz(rate / 2)}, half the sample rate.");

    public static Warning CutOffWarning(SampledTime loop) => loop.Open.Plant.Band.To < Math.PI
        ? Failure.CutOffWarning(loop.Band)
        : Warning.Of(
            "harmonics-above-nyquist",
            "Harmonics above half the sample rate alias, and are not listed. Peaks and RMS values hold them.");

    public static Failure NoStates(Judgement baseLinear) => new(
        ResponseStatus.NotSolved,
        $"The base-linear loop is unstable. {baseLinear.Reason} Whether the resets hold it takes a model or a good fit "
        + "of the plant, with a delay of at most a few hundred samples.");
}
