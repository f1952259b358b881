using System.Numerics;
using System.Runtime.CompilerServices;
using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.ReferenceSim;

namespace Hosidf.Analysis.Simulating;

/// <summary>
/// Fits the plant of a sampled loop, which was measured through the hold, so that the simulator's own hold gives the
/// data back.
/// </summary>
internal static class HeldPlantFit
{
    /// <summary>A slider asks for the same plant again and again.</summary>
    private static readonly ConditionalWeakTable<MeasuredResponse, Tuple<Complex[], FittedBlock>> Last = [];

    /// <param name="sources">The measured responses in the plant's expression.</param>
    /// <exception cref="ArgumentException">The response cannot be fitted.</exception>
    public static FittedBlock Of(
        LoadedLoop loaded, IReadOnlyList<MeasuredBlock> sources, double rateHz, CancellationToken cancellation)
    {
        var (data, plant) = (loaded.Measured(sources[0]), loaded.Document.Blocks["plant"]);
        var lowest = sources.Max(source => loaded.Measured(source).Frequencies[0].Hertz);
        var highest = sources.Min(source => loaded.Measured(source).Frequencies[^1].Hertz);
        int[] kept =
        [
            .. Enumerable.Range(0, data.Values.Count)
                .Where(i => data.Frequencies[i].Hertz >= lowest && data.Frequencies[i].Hertz <= highest),
        ];
        var frequencies = Array.ConvertAll(kept, i => data.Frequencies[i]);
        var values = Array.ConvertAll(frequencies, frequency =>
            BlockAlgebra.AtMeasured(loaded, frequency.RadiansPerSecond).Of(plant).ResponseAt(frequency.Hertz));
        if (Last.TryGetValue(data, out var last) && last.Item2.RateHz == rateHz && last.Item1.SequenceEqual(values))
        {
            return last.Item2;
        }

        var deviations = data.Uncertainties is { } stated
            ? kept.Zip(values, (i, value) => stated[i] / data.Values[i].Magnitude * value.Magnitude)
            : null;
        var fit = ModelFitter.FitThroughHold(
            new(frequencies, values, deviations),
            Frequency.FromHertz(rateHz),
            (model, points) => VirtualStage.HeldResponse(
                BlockOf(model), new() { RateHz = rateHz }, [.. points.Select(at => at.Hertz)]),
            cancellation);
        var block = new FittedBlock(sources[0], fit) { RateHz = rateHz };
        Last.AddOrUpdate(data, new(values, block));
        return block;
    }

    internal static Block BlockOf(TransferFunction model) => new(
        model.Gain,
        [.. model.Numerator.Select(factor => factor.ToArray())],
        [.. model.Denominator.Select(factor => factor.ToArray())],
        model.DelaySeconds,
        [],
        []);
}
