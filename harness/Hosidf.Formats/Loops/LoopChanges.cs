using Hosidf.Formats.Loops.Expressions;
using Hosidf.Measurements.Files;
using static System.FormattableString;

namespace Hosidf.Formats.Loops;

/// <summary>
/// A loop with other numbers than its file has, or as one of its cases. Each change is made in the document, so the
/// engine and the simulator both get it, and the measured responses keep their fits.
/// </summary>
public static class LoopChanges
{
    /// <summary>The loop with these values for its parameters, gamma, crossover_hz, lead_deg or corner_hz.</summary>
    /// <exception cref="InputException">A name is unknown, or the loop is wrong with these values.</exception>
    public static LoadedLoop WithValues(this LoadedLoop loaded, IReadOnlyDictionary<string, string> values)
    {
        string[] flags = [.. values.SelectMany(value => new[] { "--set", $"{value.Key}={value.Value}" })];
        return Changed(loaded, flags, () =>
            values.Aggregate(loaded.Document, (document, value) => loaded.Setting(document, value.Key, value.Value)));
    }

    /// <summary>The loop as one entry of <c>cases</c> changes it, counted from 1. Case 0 is the loop itself.</summary>
    /// <param name="keepsController">
    /// Whether the controller stays as it was designed, even where it was worked out from the plant or a crossover.
    /// </param>
    /// <exception cref="InputException">There is no such case, or it is wrong.</exception>
    public static LoadedLoop InCase(this LoadedLoop loaded, int number, bool keepsController = true)
    {
        var cases = loaded.Document.Tune?.Cases ?? [];
        return Changed(loaded, ["--case", Invariant($"{number}")], () =>
        {
            if (number < 0 || number > cases.Count)
            {
                throw new ArgumentException(cases.Count == 0
                    ? "The loop has no cases under [tune]."
                    : Invariant($"The cases are 1 to {cases.Count}, and 0 is the loop as it is written."));
            }

            var alone = cases.Count == 0
                ? loaded.Document
                : loaded.Document with { Tune = loaded.Document.Tune! with { Cases = [] } };
            return number == 0 ? alone
                : keepsController ? WithSameController(loaded, alone, cases[number - 1])
                : With(alone, cases[number - 1]);
        });
    }

    /// <summary>The document with another value for one of the names that a tuning can vary.</summary>
    /// <exception cref="ArgumentException">The loop has no such name.</exception>
    internal static LoopDocument Setting(this LoadedLoop loaded, LoopDocument document, string name, string text) =>
        (name, document.Reset) switch
        {
            _ when document.Parameters.Any(one => one.Name == name) => document.With(name, new ExpressionBlock(text)),
            ("crossover_hz", _) => document with { CrossoverHz = text },
            ("lead_deg", { Cglp: { } cglp } reset) =>
                document with { Reset = reset with { Cglp = cglp with { LeadDeg = text } } },
            ("corner_hz", { Cglp: { } cglp } reset) =>
                document with { Reset = reset with { Cglp = cglp with { CornerHz = text } } },
            ("gamma", { } reset) => document with { Reset = reset with { Gamma = GammaWith(loaded, text) } },
            _ => throw new ArgumentException(
                $"{Spelling.Quote(name)} is not a parameter, gamma, crossover_hz, lead_deg or corner_hz here."
                + Spelling.Suggest(name, document.Parameters.Select(one => one.Name))),
        };

    /// <summary>Every state that resets today takes the new γ. If none does, the first takes it.</summary>
    private static string[] GammaWith(LoadedLoop loaded, string text)
    {
        var today = loaded.Loop.Reset.Gamma;
        var stated = loaded.Document.Reset!.Gamma.Count;
        var last = today.ToList().FindLastIndex(gamma => gamma != 1);
        return [.. today.Take(Math.Max(stated, last + 1))
            .Select((gamma, i) => gamma != 1 || (last < 0 && i == 0) ? text : "1")];
    }

    private static LoadedLoop Changed(LoadedLoop loaded, string[] flags, Func<LoopDocument> change)
    {
        try
        {
            var changed = loaded.With(change());
            var ofFiles = loaded.CodedWarnings.Where(warning => warning.Code is "measurement-file" or "not-utf-8");
            changed.CodedWarnings = [.. ofFiles, .. changed.CodedWarnings];
            changed.Flags = [.. loaded.Flags, .. flags];
            return changed;
        }
        catch (Exception error) when (error is LoopException or ArgumentException)
        {
            // The file's line is not named, since what stands there is not at fault.
            var cause = error is LoopException at ? $"{at.Key}: {at.Problem}" : error.Message;
            throw new InputException(loaded.Source, $"with {string.Join(' ', flags)}", cause);
        }
    }

    private static LoopDocument With(LoopDocument document, IEnumerable<KeyValuePair<string, BlockText>> values) =>
        values.Aggregate(document, (changed, entry) =>
            LoopDocument.BlockKeys.Contains(entry.Key) || document.Parameters.Any(one => one.Name == entry.Key)
                ? changed.With(entry.Key, entry.Value)
                : throw new ArgumentException($"{Spelling.Quote(entry.Key)} is neither a block nor a parameter."));

    /// <summary>The plant gets its own copy of each parameter behind it, and C3 keeps the crossover's gain.</summary>
    private static LoopDocument WithSameController(
        LoadedLoop loaded, LoopDocument document, IReadOnlyDictionary<string, BlockText> other)
    {
        var all = With(document, other);
        var ofPlant = ParameterScope.Of(all, loaded.Scope.Files).NamesBehind(all.Blocks["plant"].Expressions);
        var copied = all.Parameters.Where(one => ofPlant.Contains(one.Name)).ToArray();
        string Unused(string name) => document.Parameters.Any(one => one.Name == name) ? Unused($"{name}_") : name;
        string Renamed(string text) =>
            copied.Aggregate(text, (done, one) => Syntax.Rename(done, one.Name, Unused($"{one.Name}_in_case")));
        var plant = LoopParameter.Of(Unused("case_plant"), all.Blocks["plant"]);
        var kept = With(document, other.Where(entry => entry.Key != "plant" && !ofPlant.Contains(entry.Key)));
        var c3 = LoopParameter.Of(Unused("designed_c3"), kept.Blocks.GetValueOrDefault("c3", new ExpressionBlock("1")));
        return kept
            .With("plant", new ExpressionBlock(plant.Name))
            .With("c3", new ExpressionBlock(Invariant($"{loaded.CrossoverGain:R} * {c3.Name}"))) with
        {
            CrossoverHz = null,
            Parameters =
            [
                .. kept.Parameters,
                .. copied.Append(plant).Select(one =>
                    one with { Name = Renamed(one.Name), Expression = Renamed(one.Expression) }),
                c3,
            ],
        };
    }
}
