namespace Hosidf.Engine;

/// <summary>
/// The slack of the sampled-beta condition over frequency, with the multipliers that make its least value largest. A
/// positive least value proves a sampled loop stable with its resets.
/// </summary>
public sealed class StabilitySlack
{
    internal StabilitySlack(SlackForm form, double least, IEnumerable<JumpResponse> curve, double rate)
    {
        var responses = curve.ToArray();
        var values = Array.ConvertAll(responses, form.SlackAt);
        Frequencies = Array.ConvertAll(responses, at => Frequency.FromRadiansPerSecond(at.Angle * rate)).AsReadOnly();
        (Least, Values, Frequency) = (least, values.AsReadOnly(), Frequencies[Array.IndexOf(values, values.Min())]);
        Weights = [.. form.Beta.Select((_, state) => form.Weights.Column(state).ToArray().AsReadOnly())];
        (Beta, Mu) = (form.Beta.AsReadOnly(), form.Mu);
    }

    /// <summary>The slack: the least value over all frequencies, to within 1e-4. It is at most 1.</summary>
    public double Least { get; }

    /// <summary>The frequency at which <see cref="Values"/> are least.</summary>
    public Frequency Frequency { get; }

    /// <summary>
    /// The slack that is left if each measured point may be off by three standard deviations, which can be negative
    /// infinity. It is null for a model, and where <see cref="Least"/> is not positive.
    /// </summary>
    public double? WithUncertainty { get; internal init; }

    /// <summary>The frequencies of the curve, rising to half the rate.</summary>
    public IReadOnlyList<Frequency> Frequencies { get; }

    /// <summary>The slack at each frequency.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The rows of P, the symmetric weights of the reset states. The first entry is 1.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Weights { get; }

    /// <summary>β, the weight of the trigger for each reset state.</summary>
    public IReadOnlyList<double> Beta { get; }

    /// <summary>μ, the weight of the trigger's change from one sample to the next, which is positive.</summary>
    public double Mu { get; }
}
