using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The responses of a sampled base-linear loop to the jumps of its reset states, at one frequency.</summary>
/// <param name="angle">θ = ωT.</param>
/// <param name="states">Gx, by rows: to each reset state after its jump, from the jump of each.</param>
/// <param name="trigger">Gz: to the trigger, from the jump of each.</param>
internal sealed class JumpResponse(double angle, Complex[] states, Complex[] trigger)
{
    public double Angle => angle;

    public Complex[] States => states;

    public Complex[] Trigger => trigger;

    /// <summary>1 + q, which adds the sample before.</summary>
    public Complex Sum { get; } = 1 + Complex.FromPolarCoordinates(1, -angle);

    /// <summary>|1 - q|², the power gain of a difference of two samples.</summary>
    public double DifferenceGain { get; } = Math.Pow(2 * Math.Sin(angle / 2), 2);

    public static JumpResponse Of(SampledPaths paths, double angle)
    {
        var (fromJumps, count) = (paths.FromJumps(angle), paths.ResetStates);
        var states = new Complex[count * count];
        for (var i = 0; i < states.Length; i++)
        {
            states[i] = fromJumps[i % count][LoopSignal.State + i / count];
        }

        return new(angle, states, Array.ConvertAll(fromJumps, path => path[paths.Trigger]));
    }

    /// <summary>The responses if the part of them that comes round the loop changes by a factor.</summary>
    /// <param name="open">The responses of the open loop.</param>
    /// <param name="factor">The factor.</param>
    public JumpResponse Scaled(JumpResponse open, Complex factor) => new(
        angle,
        [.. open.States.Select((own, i) => own + factor * (states[i] - own))],
        Array.ConvertAll(trigger, value => factor * value));
}
