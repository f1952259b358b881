namespace Hosidf.Engine;

/// <summary>Sets a loop's gain from the crossover that it should have.</summary>
/// <example>
/// <code>
/// var gain = Crossover.GainFor(loop with { C3 = pid }, Frequency.FromHertz(120));
/// var scaled = loop with { C3 = gain * pid };
/// </code>
/// </example>
public static class Crossover
{
    /// <summary>The factor on C3 that makes |L_1 C4| equal 1 at a frequency.</summary>
    /// <param name="loop">The loop, continuous or sampled.</param>
    /// <param name="frequency">The wanted crossover.</param>
    /// <exception cref="ArgumentException">The open loop has no response there, or its gain is zero.</exception>
    public static double GainFor(ResetLoop loop, Frequency frequency)
    {
        var response = OpenLoop.Solve(loop, frequency, harmonics: 1);
        if (response.Status != ResponseStatus.Ok)
        {
            throw new ArgumentException($"The open loop has no response at {frequency}. {response.Reason}");
        }

        // On a clock this is the mean over its phases, as in the margins, and not the cycle of one exact frequency.
        var gain = 1 / OpenLoop.LoopGain(loop, frequency).Magnitude;
        return double.IsNormal(gain)
            ? gain
            : throw new ArgumentException($"The open loop's gain at {frequency} is zero, so no factor brings it to 1.");
    }
}
