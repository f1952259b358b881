namespace Hosidf.Engine;

/// <summary>
/// The response h(t) of the reset states and the trigger to one jump, from frequency responses: K(t) - K(0⁻) at a
/// frequency so low that one jump dies out before the next. It guides the search for an orbit and tests that it
/// attracts; the orbit's numbers never come from it.
/// </summary>
internal sealed class ImpulseResponse
{
    private const double Accuracy = 1e-4;

    private readonly int states;
    private readonly SeriesCurves curves;
    private readonly double[] before;
    private readonly double[] lasting;

    public ImpulseResponse(LoopModel model)
    {
        states = model.Closed.ResetStates;
        var lowest = model.Closed.Band.From * (1 + 1e-9);
        var omega = Math.Max(lowest, Bandwidth(model) / 8);
        SeriesCurves Build() => new(model, model.Closed, model.Closed.Forced(omega, LoopInput.Reference), Accuracy);
        curves = Build();
        for (var round = 0; round < 6 && omega > lowest && !HasSettled(); round++)
        {
            omega = Math.Max(lowest, omega / 3.1);
            curves = Build();
        }

        Horizon = Math.PI / omega;
        before = [.. Enumerable.Range(0, Size).Select(index => -CurveOf(index).Panels[^1].Ends.Last)];

        // Only a state can keep a part of the jump, as a Clegg integrator does beside a linear one.
        lasting =
            [.. before.Select((value, index) => index < states * states && Math.Abs(value) > 0.005 ? -2 * value : 0)];
        Lasts = Array.Exists(lasting, value => value != 0);
    }

    /// <summary>The time after which h is taken to be constant.</summary>
    public double Horizon { get; }

    /// <summary>Whether h has a part that never dies out.</summary>
    public bool Lasts { get; }

    /// <summary>The number of entries, laid out as in <see cref="Kernel.Sample"/>.</summary>
    public int Size => (states + 1) * states;

    /// <summary>Panels that resolve the trigger's response.</summary>
    public Curve TriggerMesh => CurveOf(Size - 1);

    public (double Value, double Slope) Evaluate(int index, double lag)
    {
        if (lag >= Horizon)
        {
            return (lasting[index], 0);
        }

        var (value, slope) = CurveOf(index).PanelAt(lag).Evaluate(lag);
        return (value - before[index], slope);
    }

    /// <summary>The highest frequency at which the loop gain is near its largest, or above one half.</summary>
    private static double Bandwidth(LoopModel model)
    {
        double Gain(double omega) => model.Closed.LoopGain(omega).Magnitude;
        var grid = AdaptiveGrid.Coarse(model.BandOf(Gain));
        var level = Math.Min(0.5, 0.7 * grid.Select(Gain).Where(double.IsFinite).DefaultIfEmpty().Max());
        return Math.Min(grid.LastOrDefault(omega => Gain(omega) >= level, grid[0]), 1 / model.Delay);
    }

    private Curve CurveOf(int index) => curves[Channel.State + index / states, index % states];

    private bool HasSettled() => Enumerable.Range(0, Size).Select(CurveOf).All(curve =>
    {
        var (last, allowed) = (curve.Panels[^1].Ends.Last, 10 * Accuracy * curve.Peak());
        return Enumerable.Range(16, 16).All(i => Math.Abs(curve.At(curve.Span * i / 32) - last) <= allowed);
    });
}
