namespace Hosidf.Engine;

/// <summary>
/// The generalised reset loop:
/// <c>e = r - C4 (y + n)</c>, <c>z = C1 e</c>, <c>u = C3 (Cr(z) + C2 z)</c>, <c>y = P (u + d)</c>,
/// where <c>Cr</c> resets when <c>Cs z</c> reaches zero.
/// </summary>
/// <remarks>
/// Setting a block that is improper, or has a negative delay, throws an <see cref="ArgumentException"/>. Work that does
/// not depend on the frequency is kept with the instance.
/// </remarks>
/// <example>
/// A first-order reset element before a lead, on a mass with a delay:
/// <code>
/// var s = TransferFunction.S;
/// var loop = new ResetLoop
/// {
///     Reset = ResetElement.FromBase(1 / (s / 500 + 1), 0),
///     C3 = 1e5 * (s / 150 + 1) / (s / 5000 + 1),
///     Plant = TransferFunction.Delay(1e-4) / (s * s),
/// };
/// </code>
/// </example>
public sealed record ResetLoop
{
    /// <summary>The plant P.</summary>
    public required LinearSystem Plant { get; init => field = Realisable(value, "The plant"); }

    /// <summary>The reset element Cr. The default is a gain of 1.</summary>
    public ResetElement Reset { get; init; } = ResetElement.None;

    /// <summary>The filter before the element. The default is 1.</summary>
    public LinearSystem C1 { get; init => field = Realisable(value, "C1"); } = TransferFunction.Constant(1);

    /// <summary>The filter in parallel with the element. The default is 0.</summary>
    public LinearSystem C2 { get; init => field = Realisable(value, "C2"); } = TransferFunction.Constant(0);

    /// <summary>The filter after the element. The default is 1.</summary>
    public LinearSystem C3 { get; init => field = Realisable(value, "C3"); } = TransferFunction.Constant(1);

    /// <summary>The filter in the feedback path. The default is 1.</summary>
    public LinearSystem C4 { get; init => field = Realisable(value, "C4"); } = TransferFunction.Constant(1);

    /// <summary>The shaping filter, whose output triggers the resets. The default is 1.</summary>
    public LinearSystem Cs { get; init => field = Realisable(value, "Cs"); } = TransferFunction.Constant(1);

    /// <summary>The clock on which the controller runs. The default, null, is continuous time.</summary>
    public Sampling? Sampling { get; init; }

    /// <summary>The number of states of the element and of all blocks that are models.</summary>
    public int Order => Reset.Order + Blocks.Sum(block =>
        block is DelayedRatio ratio
            ? -ratio.CommonDenominator.RelativeDegree : (block as TransferFunction)?.Order ?? 0);

    internal LinearSystem[] Blocks => [C1, C2, C3, C4, Cs, Plant];

    /// <summary>The base-linear loop: the same loop with γ = 1 for every state.</summary>
    public ResetLoop WithoutResets() => this with { Reset = Reset.WithGamma().WithGuards(0, 0) };

    /// <summary>The loop itself, if its element suits the rest of it.</summary>
    /// <exception cref="ArgumentException">A guard has no clock, or a HIGS has a shaping filter.</exception>
    public ResetLoop Validated() =>
        Sampling is null && Reset.DeadBand + Reset.DwellSeconds > 0
            ? throw new ArgumentException("A dead band or a dwell acts on samples, so the loop needs a sample rate.")
        : Reset.Higs is not null && Cs is not TransferFunction { Order: 0, Gain: 1, DelaySeconds: 0, RelativeDegree: 0 }
            ? throw new ArgumentException("A HIGS switches on its own input, so it takes no shaping filter Cs.")
        : this;

    /// <summary>The loop with something else in the place of each measured response.</summary>
    internal ResetLoop Replacing(Func<MeasuredResponse, LinearSystem> replacement) => this with
    {
        C1 = C1.Replacing(replacement),
        C2 = C2.Replacing(replacement),
        C3 = C3.Replacing(replacement),
        C4 = C4.Replacing(replacement),
        Cs = Cs.Replacing(replacement),
        Plant = Plant.Replacing(replacement),
    };

    private static LinearSystem Realisable(LinearSystem block, string name)
    {
        // Whether a block with a measured part is proper cannot be told from its band.
        var models = (block ?? throw new ArgumentNullException(nameof(block), $"{name} is missing.")).HasMeasurement
            ? []
            : block.Leaves.Cast<TransferFunction>().ToArray();
        return Array.Exists(models, model => !model.IsProper)
            ? throw new ArgumentException(
                $"{name} is improper: it has more zeros than poles. Add a roll-off such as 1/(s/w + 1).")
            : Array.Exists(models, model => model.DelaySeconds < 0)
            ? throw new ArgumentException(
                $"{name} has a negative delay, which looks into the future. A delay is exp(-s*T).")
            : block;
    }
}
