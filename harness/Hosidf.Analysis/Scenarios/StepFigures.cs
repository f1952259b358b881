using System.Numerics;
using Hosidf.Engine;

namespace Hosidf.Analysis.Scenarios;

/// <summary>
/// The overshoot and the settling time of a loop's simulated step responses. They are taken against the value at which
/// the loop comes to rest, which follows from its gain at 0 Hz, and not against the last sample.
/// </summary>
/// <param name="loop">The loop that is simulated.</param>
/// <param name="input">Where the step of 1 enters.</param>
/// <param name="cancellation">Ends the work.</param>
internal sealed class StepFigures(ResetLoop loop, LoopInput input, CancellationToken cancellation)
{
    /// <summary>The usual band: a share of the step in y, or of the largest distance from the final value.</summary>
    private const double Band = 0.02;

    /// <summary>A response has reached its limit at this share of the bandwidth.</summary>
    private const double NearZero = 1e-9;

    /// <summary>Whether the loop is unstable, so that it settles at no time, however quiet a trace looks.</summary>
    public bool Diverges { get; } = Stability.Check(loop, cancellation).Conclusion == StabilityConclusion.Diverges;

    /// <param name="trace">The response.</param>
    /// <param name="key">e, y or u.</param>
    /// <returns>
    /// For y under a step in the reference, the overshoot as a share of its final value. The settling time, if the
    /// signal stays in the band for at least the second half of the trace.
    /// </returns>
    public (double? Overshoot, double? SettlingSeconds) Of(ResultTrace trace, string key)
    {
        if (Diverges || trace.Reason is not null || FinalValue(key) is not { } final)
        {
            return (null, null);
        }

        var values = trace[key];
        var isStep = input == LoopInput.Reference && key == "y" && Math.Abs(final) > 1e-6 * values.Max(Math.Abs);
        var size = isStep ? Math.Abs(final) : values.Max(value => Math.Abs(final - value));
        var settling = new Settling(Band * size, final);
        foreach (var (time, value) in trace.Seconds.Zip(values))
        {
            settling.Add(time, final - value);
        }

        var settled = settling.After(0);
        return (isStep ? settling.Overshoot : null, 2 * settled <= trace.Seconds[^1] ? settled : null);
    }

    /// <summary>At rest nothing resets. Null if the signal drifts, or no model tells.</summary>
    private double? FinalValue(string key)
    {
        if (ModelledLoop.Of(CompiledLoop.Create(loop, cancellation)).Model is not { } model)
        {
            return null;
        }

        var signal = key switch { "e" => LoopSignal.Error, "y" => LoopSignal.Output, _ => LoopSignal.Control };
        Complex At(double share) => model.Phasors(share * model.Bandwidth, input)[signal];
        return CirclePoint.Integrates(At(NearZero), At(2 * NearZero)) ? null : At(NearZero).Real;
    }
}
