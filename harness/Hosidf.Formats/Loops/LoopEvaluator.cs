using Hosidf.Engine;

namespace Hosidf.Formats.Loops;

/// <summary>Turns a document into a <see cref="ResetLoop"/>, and lays each fault at the key that caused it.</summary>
internal static class LoopEvaluator
{
    public static LoadedLoop Evaluate(LoopDocument document, MeasuredFiles files)
    {
        var (source, scope) = (document.Source, ParameterScope.Of(document, files));
        if (!document.Blocks.ContainsKey("plant"))
        {
            throw source.Error(
                "blocks.plant", "The loop has no plant.", "Add one under [blocks]: plant = \"1/(s + 1)\".");
        }

        var loop = new ResetLoop { Plant = 1, Sampling = document.Sampling is { } clock ? Clock(clock, scope) : null };
        foreach (var (name, text) in document.Blocks)
        {
            var key = $"blocks.{name}";
            loop = text is ExpressionBlock { Expression: var expression } && IsFileName(expression)
                ? throw source.Error(
                    key,
                    $"{Spelling.Quote(expression)} names a file, so this block is a measured response.",
                    "That is written as { frf = \"stage.csv\" }.")
                : source.At(key, () => With(loop, name, scope.Block(text).ToSystem()));
        }

        var element = document.Reset is { } reset ? new ElementEvaluator(reset, scope).Evaluate(loop.Cs) : null;
        loop = loop with { Reset = element?.Element ?? ResetElement.None };
        _ = source.At(
            loop.Reset.Higs is not null ? "blocks.cs" : loop.Reset.DeadBand > 0 ? "reset.dead_band" : "reset.dwell",
            loop.Validated);
        if (loop.Order > Limits.States)
        {
            throw source.Error("blocks", FormattableString.Invariant(
                $"The loop has {loop.Order} states in all, past the limit of {Limits.States} states."));
        }

        var ofClock = loop.Sampling is null ? [] : source.At("sampling", () => SampledController.Of(loop).Warnings);
        var gain = document.CrossoverHz is { } hertz
            ? source.At("crossover_hz", () => Crossover.GainFor(loop, scope.Hertz(hertz)))
            : 1;
        loop = source.At("crossover_hz", () => Scaled(loop, gain));
        var band = document.BandHz is { } ends
            ? source.At("band_hz", () => Band(scope.Vector(ends)))
            : FrequencyBand.Default(loop, document.MeasuredBlocks.Select(block => files[block]));
        return new(document, scope, loop, band)
        {
            CrossoverGain = gain,
            Hardware = HardwareOf(document.Hardware ?? new(), scope),
            Cglp = element?.Cglp,
            CodedWarnings =
            [
                .. element?.Warning is { } warning
                    ? [Warning.Of("ambiguous-reset-states", source.Error("reset.gamma", warning).Message)]
                    : (Warning[])[],
                .. ofClock.Select(one => Warning.Of(one.Code, source.Error("sampling", one.Message).Message)),
            ],
        };
    }

    /// <summary>The loop with this factor on C3.</summary>
    public static ResetLoop Scaled(ResetLoop loop, double gain) =>
        gain == 1 ? loop : loop with { C3 = LinearSystem.Multiply(gain, loop.C3) };

    private static ResetLoop With(ResetLoop loop, string name, LinearSystem block) => name switch
    {
        "c1" => loop with { C1 = block },
        "c2" => loop with { C2 = block },
        "c3" => loop with { C3 = block },
        "c4" => loop with { C4 = block },
        "cs" => loop with { Cs = block },
        "plant" => loop with { Plant = block },
        _ => throw new ArgumentException($"Unknown block.{Spelling.Suggest(name, LoopDocument.BlockKeys)}"),
    };

    private static Sampling Clock(SamplingText text, ParameterScope scope)
    {
        var source = scope.Source;
        var clock = new Sampling
        {
            Rate = source.At("sampling.rate_hz", () => scope.Hertz(text.RateHz)),
            Prewarp = text.Prewarp ?? false,
            Element = text.Element?.ToUpperInvariant() switch
            {
                null or "TUSTIN" => ElementRule.Tustin,
                "ZOH" => ElementRule.ZeroOrderHold,
                _ => throw source.Error(
                    "sampling.element", $"{Spelling.Quote(text.Element)} is not one of tustin, zoh."),
            },
        };
        return source.At("sampling.latency", () =>
        {
            // A latency past the limit is found here, so that the message can name its line.
            var late = clock with { LatencySeconds = scope.Number(text.Latency ?? "0") };
            return SampledController.Of(new() { Plant = 1, Sampling = late }).Sampling;
        });
    }

    private static Hardware HardwareOf(HardwareText text, ParameterScope scope)
    {
        var hardware = scope.Source.At("hardware.resolution", () =>
            new Hardware { Resolution = scope.Number(text.Resolution ?? "0"), AntiWindup = text.AntiWindup ?? true });
        return text.Saturation is not { } limits ? hardware : scope.Source.At("hardware.saturation", () => hardware with
        {
            Saturation = scope.Vector(limits) switch
            {
                [var both] => (-both, both),
                [var low, var high] => (low, high),
                _ => throw new ArgumentException("Give one limit for both signs, or the lower and the higher."),
            },
        });
    }

    private static FrequencyBand Band(double[] ends) => ends is [> 0 and var from, var to] && to > from
        ? new(Frequency.FromHertz(from), Frequency.FromHertz(to))
        : throw new ArgumentException("The band is two rising, positive frequencies in Hz, such as 1 and 1000.");

    private static bool IsFileName(string text) => Path.GetExtension(text).ToUpperInvariant()
        is ".CSV" or ".TSV" or ".TXT" or ".DAT" or ".XLSX" or ".LVM" or ".TDMS" or ".MAT";
}
