namespace Hosidf.Engine;

/// <summary>
/// The kernel of a loop with a delay or a measured block. It uses the odd harmonics alone, so its orbits are symmetric.
/// </summary>
internal sealed class SeriesKernel : Kernel
{
    private const double Target = 1e-9;

    private readonly LoopModel model;
    private readonly SeriesCurves curves;

    public SeriesKernel(LoopModel model, BaseResponse forced)
        : base(model.Loop.Reset, forced)
    {
        this.model = model;
        curves = new SeriesCurves(model, model.Closed, forced, Target);
        var typical = Element.JumpGains.Select((gain, j) => gain * forced.States[j].Magnitude).ToArray();
        ExpectedError = curves.Error(new Orbit(Omega, IsSymmetric: true, [new Jump(0, typical)]));
    }

    /// <summary>The truncation error for jumps as large as the base-linear states.</summary>
    public double ExpectedError { get; }

    public override bool HasStates => false;

    public override bool TriggerJumps => false;

    public override double Memory => model.ImpulseResponse.Horizon;

    public override double Noise => Math.Clamp(0.1 * ExpectedError, 0.1 * Target, 1e-4);

    public override bool Serves(bool isSymmetric) => isSymmetric;

    public override void Sample(double lag, bool isSymmetric, Span<double> values, Span<double> slopes)
    {
        for (var index = 0; index < (ResetStates + 1) * ResetStates; index++)
        {
            var curve = curves[Channel.State + index / ResetStates, index % ResetStates];
            (values[index], slopes[index]) = curve.PanelAt(lag).Evaluate(lag);
        }
    }

    public override Func<int, Curve> Waveforms(Orbit orbit) =>
        channel => curves.Waveform(orbit, channel, Forced[channel]);

    public override bool Attracts(Orbit orbit) => new Perturbation(this, model.ImpulseResponse, orbit).DiesOut();

    public override Transient Start(Orbit? from) => new SeriesTransient(this, model.ImpulseResponse);

    public override double? TruncationError(Orbit orbit) => curves.Error(orbit);
}
