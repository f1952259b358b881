using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A loop of models in time: its states, plus a short correction after each jump and at the start if it has a delay.
/// The states then hold Padé approximants, and the correction makes the sum exact.
/// </summary>
internal sealed class TimeModel
{
    /// <summary>
    /// The start only decides which steady state is reached, so its correction may end at this level.
    /// </summary>
    public const double StartAccuracy = 1e-9;

    /// <summary>Rounding alone can add up to this near a grazing trigger, so no smaller error is claimed.</summary>
    private const double LeastError = 1e-9;

    private readonly DelayCorrection[] afterJump;
    private readonly Lazy<DelayCorrection?>[] afterStep;

    private TimeModel(ContinuousTime model, DelayCorrection[] afterJump, Lazy<DelayCorrection?>[] afterStep) =>
        (Loop, System, this.afterJump, this.afterStep) = (model, model.Realisation!, afterJump, afterStep);

    public ContinuousTime Loop { get; }

    public Realisation System { get; }

    public bool HasDelay => afterJump.Length > 0;

    /// <summary>The time after a jump for which the states alone are not exact.</summary>
    public double CorrectionTime { get; private init; }

    /// <summary>The relative size of what the corrections leave out, or null without a delay.</summary>
    public double? CutOff { get; private init; }

    /// <summary>The model of a well-posed loop without a measured block, or null if a correction has no end.</summary>
    public static TimeModel? Of(ContinuousTime model) => TimeBase.Part(model, Build);

    /// <summary>The correction of a signal after a unit jump of a reset state.</summary>
    public Pulse Correction(int signal, int state) => afterJump[state].Pulses[signal];

    /// <summary>The correction after a unit step of an input, in a loop with a delay; null if it has no end.</summary>
    public DelayCorrection? AfterStep(LoopInput input) => afterStep[(int)input].Value;

    /// <summary>
    /// The correction of a signal's transient when sin(ωt) starts at rest. With c for the correction after a step, it
    /// is the part of the convolution that has not happened yet: -∫ c(τ) ω cos(ω(t - τ)) dτ, from t on.
    /// </summary>
    public static Pulse AtStart(DelayCorrection afterStep, int signal, double omega)
    {
        var step = afterStep.Pulses[signal];
        var panels = Curve.NewPanels();
        List<bool> breaks = [];
        Complex later = 0;
        void Convolve(in Panel panel, bool breaksAfter)
        {
            if (omega * panel.Width > Panel.Reach)
            {
                Convolve(panel.Half(right: true), breaksAfter);
                Convolve(panel.Half(right: false), breaksAfter: false);
                return;
            }

            panels.Add(SineConvolution.Ahead(panel, omega, ref later));
            breaks.Add(breaksAfter);
        }

        for (var i = step.IndexAt(step.EndAbove(StartAccuracy * afterStep.Peaks[signal])) - 1; i >= 0; i--)
        {
            Convolve(step.Panels[i], step.BreaksAfter(i));
        }

        panels.Reverse();
        breaks.Reverse();
        var pulse = new Pulse(panels, breaks, 0);
        Curve.Release(panels);
        return pulse;
    }

    private static TimeModel? Build(ContinuousTime model)
    {
        var system = model.Realisation!;
        if (system.Network.Delays.Length == 0)
        {
            return new(model, [], []);
        }

        if (Wiring.Of(model.Loop, padeOrder: 0) is not { } exact)
        {
            return null;
        }

        var afterJump =
            Array.ConvertAll(model.Loop.Reset.ResetStates, state => MethodOfSteps.Run(exact, system, _ => state));
        var afterStep = Array.ConvertAll(Enum.GetValues<LoopInput>(), input =>
            new Lazy<DelayCorrection?>(() => MethodOfSteps.Run(exact, system, network => network.VariableOf(input))));
        return afterJump.Contains(null) ? null : new(model, afterJump!, afterStep)
        {
            CorrectionTime = afterJump.Max(correction => correction!.Pulses.Max(pulse => pulse.End)),
            CutOff = Math.Max(LeastError, afterJump.Max(correction => correction!.CutOff)),
        };
    }
}
