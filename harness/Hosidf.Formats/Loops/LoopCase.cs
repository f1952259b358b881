using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.Formats.Loops;

/// <summary>A loop as it is written, or as one entry of <c>cases</c> under <c>[tune]</c> changes it.</summary>
/// <param name="Loop">The loop.</param>
/// <param name="Controlled">The evaluated file behind all but its plant: its hardware and its parameters.</param>
internal sealed record LoopCase(ResetLoop Loop, LoadedLoop Controlled)
{
    /// <summary>The loop as it is written, and then each of its cases.</summary>
    /// <exception cref="LoopException">A case is wrong.</exception>
    public static LoopCase[] AllOf(LoadedLoop nominal) =>
        [new(nominal.Loop, nominal), .. nominal.Document.Tune?.Cases.Select((other, i) => Of(nominal, other, i)) ?? []];

    private static LoopDocument With(LoopDocument document, IEnumerable<KeyValuePair<string, BlockText>> values) =>
        values.Aggregate(document, (changed, entry) => changed.With(entry.Key, entry.Value));

    /// <summary>
    /// One controller must serve every plant. So what the plant depends on changes the plant alone, even if the
    /// controller was worked out from it, and the gain that the crossover gave stays.
    /// </summary>
    private static LoopCase Of(LoadedLoop nominal, IReadOnlyDictionary<string, BlockText> other, int index)
    {
        var (key, document, source) = (Invariant($"tune.cases[{index}]"), nominal.Document, nominal.Document.Source);
        if (other.Keys.FirstOrDefault(name => document.Tune!.Vary.Any(range => range.Name == name)
            || !(document.Parameters.Any(named => named.Name == name) || LoopDocument.BlockKeys.Contains(name)))
            is { } wrong)
        {
            throw source.Error(
                $"{key}.{wrong}", "A case gives a block such as plant, or a parameter that is not varied.");
        }

        try
        {
            var all = With(document, other);
            var scope = ParameterScope.Of(all, nominal.Scope.Files);
            var ofPlant = scope.NamesBehind(all.Blocks["plant"].Expressions);
            var own = other.Where(entry => entry.Key != "plant" && !ofPlant.Contains(entry.Key)).ToList();
            var controlled = own is [] ? nominal : nominal.With(With(document with { CrossoverHz = null }, own));
            var loop = LoopEvaluator.Scaled(controlled.Loop, own is [] ? 1 : nominal.CrossoverGain);
            return new(
                source.At("plant", () => loop with { Plant = scope.Block(all.Blocks["plant"]).ToSystem() }),
                    controlled);
        }
        catch (Exception error) when (error is LoopException or ArgumentException)
        {
            throw source.Error(key, error is LoopException at ? $"{at.Key}: {at.Problem}" : error.Message);
        }
    }
}
