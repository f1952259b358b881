namespace Hosidf.Engine;

/// <summary>A loop as it is run in time: itself, or the loop of its fits if a block is measured.</summary>
/// <param name="Model">The loop of models, or null if no good fit stands for a table.</param>
/// <param name="Error">The largest RMS error of a fit, as a share of the response.</param>
/// <param name="Refusal">Why there is no model.</param>
internal sealed record ModelledLoop(TimeBase? Model, double Error = 0, string Refusal = "")
{
    /// <summary>The model with a gain that is lower and higher by twice the fits' error.</summary>
    public IEnumerable<TimeBase> WithinItsError => new[] { 1 / (1 + 2 * Error), 1 + 2 * Error }.Select(Model!.WithGain);

    public static ModelledLoop Of(CompiledLoop loop) =>
        loop.BaseLinear.Refusal is { } refusal ? new(null, 0, refusal.Reason)
        : loop.HasGoodFits ? new(loop.Fitted, loop.FitError)
        : new(null, 0, "No model fits the measured response well: see `hosidf fit`.");
}
