namespace Hosidf.Engine;

/// <summary>Watches a transient from period to period: whether it settles, stalls, fades or grows.</summary>
internal sealed class Settling
{
    private double leastDrift = double.PositiveInfinity;
    private int periodsWithoutGain;
    private int resets;
    private int nextCheck = 256;
    private double lastSwing;

    public int NextAttempt { get; set; }

    /// <summary>The trigger's swing over the first periods, against which growth is judged.</summary>
    public double EarlySwing { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Whether a long transient has shown that it dies out, so that following it further adds little.
    /// </summary>
    public bool IsFading { get; private set; }

    /// <summary>Whether the drift has stopped falling.</summary>
    public bool IsStalled => periodsWithoutGain >= 20;

    /// <summary>Whether the drift has fallen to rounding error, or has stopped falling close to it.</summary>
    public bool HasSettled(Transient transient, double drift)
    {
        if (transient.Period >= nextCheck)
        {
            EarlySwing = nextCheck == 256 ? Math.Max(1, transient.Swing) : EarlySwing;
            IsFading = nextCheck > 4000 && transient.Swing < 0.25 * lastSwing;
            (lastSwing, transient.Swing, nextCheck) = (transient.Swing, 0, 2 * nextCheck);
        }

        var isFresh = transient.Log.Count != resets;
        resets = transient.Log.Count;
        (leastDrift, periodsWithoutGain) = drift < leastDrift ? (drift, 0) : (leastDrift, periodsWithoutGain + 1);
        return isFresh && (drift < 1e-12 || (drift < 1e-9 && IsStalled));
    }
}
