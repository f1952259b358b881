using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The approximate methods. All put two resets a period at the zeros of the trigger's first harmonic, and differ in
/// whether the higher harmonics change the jump (Γ) and in whether they are kept.
/// </summary>
internal static class TwoResetApproximations
{
    private static readonly Failure SeveralStates = new(
        ResponseStatus.NotApplicable,
        "Theorem 2 (zhang) holds for an element that resets one state, and this one resets several. Use exact.");

    private static readonly Failure ElementDiverges = new(
        ResponseStatus.NotApplicable,
        "The reset element has no describing function here: on its own it diverges at this frequency. Use exact.");

    public static ClosedLoopResponse Solve(
        ContinuousTime model, Judgement baseLinear, Frequency frequency, BaseResponse forced, ClosedLoopOptions options)
    {
        var (element, omega, r) = (model.Loop.Reset, forced.Omega, model.Closed.ResetStates);
        var isZhang = options.Method == ClosedLoopMethod.Zhang;
        if ((isZhang && r > 1) || PeriodicJump.OwnKernel(element, omega) is not { } after)
        {
            return new ClosedLoopResponse(frequency, isZhang && r > 1 ? SeveralStates : ElementDiverges);
        }

        if (PeriodicJump.LosesDigits(element, omega))
        {
            return new ClosedLoopResponse(frequency, Failure.Outgrown);
        }

        var wanted = options.Method == ClosedLoopMethod.DescribingFunction ? 1 : options.Harmonics;
        var count = model.Closed.OrdersInBand(omega, 2, wanted);
        using var table = new HarmonicTable(model.Closed, omega, 2, count, LoopSignal.State + (isZhang ? 1 : 0));
        var gamma = isZhang ? Gamma(element, after, table, omega) : 1;

        // Theorem 2's E_1 = 1 / (1 + L_l + Γ L_ρ). Over the base-linear value, it scales the element's input, and so
        // the trigger and the jumps. The reset phase θ obeys e^(jθ) = conj(Zs) / |Zs|.
        var jumps = PeriodicJump.Phasors(element, after, forced.States);
        var rotation = Complex.Conjugate(forced.Trigger) / forced.Trigger.Magnitude;
        Complex returned = 0;
        for (var j = 0; j < r; j++)
        {
            returned += table[0, LoopSignal.Error, j] * (gamma * (jumps[j] * rotation).Imaginary);
        }

        var scale =
            1 / (1 - returned * new Complex(0, 2 * omega / Math.PI) / (rotation * forced.Phasors[LoopSignal.Error]));
        var state = new TwoResetState(model, baseLinear, omega, options, scale, gamma);
        return new ClosedLoopResponse(frequency, state, table.LoopHarmonics(state.OrbitFrom(forced, jumps), forced))
        {
            Gamma = isZhang ? gamma : null,
            FindWarnings = state.Warnings,
        };
    }

    /// <summary>
    /// Γ: the factor by which the higher harmonics, returning to the reset state, change the jump. The paper's Δ_c^1
    /// is cancelled on paper, so Γ stays finite where the shaping filter makes the jump zero.
    /// </summary>
    private static double Gamma(ResetElement element, Matrix after, in HarmonicTable table, double omega)
    {
        var jumpPerState = PeriodicJump.PerState(element, after[0, 0]);
        return 1 / (1 - jumpPerState * 2 * omega / Math.PI * table.SumOfHigherRealParts(LoopSignal.State, 0));
    }
}
