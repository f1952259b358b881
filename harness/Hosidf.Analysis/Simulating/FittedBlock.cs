using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.ReferenceSim;
using static System.FormattableString;

namespace Hosidf.Analysis.Simulating;

/// <summary>The model that the simulator runs in place of a measured response.</summary>
public sealed class FittedBlock
{
    internal FittedBlock(MeasuredBlock source, FittedModel fit) =>
        (Source, Fit, Block) = (source, fit, HeldPlantFit.BlockOf(fit.Model));

    /// <summary>The response as the loop file names it.</summary>
    public MeasuredBlock Source { get; }

    /// <summary>The fit. In a sampled loop it is made through the hold.</summary>
    public FittedModel Fit { get; }

    /// <summary>The model. In a sampled loop it is the plant behind the hold, with the latency in its delay.</summary>
    public Block Block { get; }

    /// <summary>The RMS of the relative error against the data, through the hold if there is one.</summary>
    public double RmsError => Fit.RmsError;

    /// <summary>Says that the numbers come from a fit, and how good that is.</summary>
    public string Note =>
        Invariant($"Simulated on a model fitted to {Source.Reference}, of order {Fit.Model.Order} with a delay of ")
        + Invariant($"{1e6 * Block.Delay:0.#} us{(RateHz is null ? "" : " behind the hold")}. ")
        + (RmsError < 1e-5
            ? "It misses the data by under 0.001% RMS."
            : Invariant($"It misses the data by {100 * RmsError:0.###}% RMS."))
        + (Fit.IsPoor ? $" Do not rely on the result. {Fit.Warnings[0]}" : "");

    internal double? RateHz { get; init; }

    /// <summary>What a measurement without noise would give, if the model were the truth.</summary>
    public MeasuredResponse SamplesAt(IReadOnlyList<Frequency> frequencies)
    {
        double[] hertz = [.. frequencies.Select(frequency => frequency.Hertz)];
        return new(frequencies, RateHz is { } rate
            ? VirtualStage.HeldResponse(Block, new() { RateHz = rate }, hertz)
            : Array.ConvertAll(hertz, Block.ResponseAt));
    }
}
