using System.Text.RegularExpressions;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Designs;

/// <summary>Converts between the page's fields and a loop document.</summary>
internal static partial class DesignDocument
{
    public static Design ToDesign(this LoopDocument document) => new()
    {
        Name = document.Name ?? "",
        Description = document.Description ?? "",
        From = document.BandHz is [var from, ..] ? from : "",
        To = string.Join(", ", document.BandHz?.Skip(1) ?? []),
        Parameters =
        [
            .. document.Parameters.Select(one =>
                new ParameterFields(one.Name, one.Expression, one.Measured is { } file ? BlockFields.Of(file) : null)),
        ],
        Blocks = LoopDocument.BlockKeys.ToDictionary(
            key => key, key => BlockFields.Of(document.Blocks.GetValueOrDefault(key))),
        Reset = Fields(document.Reset),
        Gamma = document.Reset?.Gamma is [['[', ..] matrix] ? matrix
            : ListText.Join(document.Reset is { Higs: null } reset ? reset.Gamma : ["0"]),
        Cglp = document.Reset?.Cglp is { } cglp ? new(cglp.Hz, cglp.LeadDeg, cglp.CornerHz) : new(),
        Higs = document.Reset?.Higs is { } higs ? new(higs.Hz, higs.Gain) : new(),
        Guards = new(document.Reset?.DeadBand ?? "", document.Reset?.Dwell ?? ""),
        After = BlockFields.Of(document.Reset?.After).ToExpression(),
        Crossover = document.CrossoverHz ?? "",
        Sampling = document.Sampling is { } clock
            ? new(
                clock.RateHz,
                clock.Latency ?? "",
                clock.Element?.ToLowerInvariant().Replace("tustin", "") ?? "",
                clock.Prewarp ?? false)
            : new(),
        Hardware = document.Hardware,
        Scenarios = document.Scenarios,
        Tune = TuneFields.Of(document.Tune),
    };

    public static LoopDocument ToDocument(this Design design) => new()
    {
        Name = design.Name.OrNull(),
        Description = design.Description.OrNull(),
        BandHz = (design.From + design.To).OrNull() is null ? null : [design.From.Trim(), design.To.Trim()],
        CrossoverHz = design.Crossover.OrNull(),
        Parameters =
        [
            .. design.Parameters
                .Where(one => (one.Name + one.Expression).OrNull() is not null)
                .Select(one =>
                    new LoopParameter(one.Name.Trim(), one.Expression) { Measured = one.Measured?.ToMeasured() }),
        ],
        Blocks = design.Blocks
            .Select(block => (block.Key, Text: block.Value.ToText()))
            .Where(block => block.Text is not null)
            .ToDictionary(block => block.Key, block => block.Text!),
        Reset = design.Reset.Form == BlockForm.None ? null : Element(design) with
        {
            Gamma = design.Reset.Form == BlockForm.Higs ? [] : GammaEntries(design.Gamma),
            DeadBand = design.Reset.Form == BlockForm.Higs ? null : design.Guards.DeadBand.OrNull(),
            Dwell = design.Reset.Form == BlockForm.Higs ? null : design.Guards.Dwell.OrNull(),
            After = design.After.OrNull() is { } after ? new ExpressionBlock(after) : null,
        },
        Sampling = design.Sampling is var (rate, latency, element, prewarp) && rate.OrNull() is not null
            ? new(rate, latency.OrNull(), element.OrNull(), prewarp ? true : null)
            : null,
        Hardware = design.Hardware,
        Scenarios = design.Scenarios,
        Tune = design.Tune.ToText((design.From.OrNull() ?? "1", design.To.OrNull() ?? "1000")),
    };

    /// <summary>The loop file, written into the text that the design came from.</summary>
    /// <exception cref="LoopException">No loop file can hold it, as with two parameters of one name.</exception>
    public static string ToToml(this Design design)
    {
        var edited = design.ToDocument();
        if (design.Original.Length == 0)
        {
            return edited.ToToml("");
        }

        // The fields spell some things in their own way, such as a default. A section that they did not change stays.
        var original = LoopDocument.Parse(design.Original, design.FileName);
        var unedited = original.ToDesign().ToDocument();
        bool IsKept(Func<LoopDocument, LoopDocument> part) => part(edited).ToToml() == part(unedited).ToToml();
        return (edited with
        {
            Reset = (IsKept(one => new() { Reset = one.Reset }) ? original : edited).Reset,
            Sampling = (IsKept(one => new() { Sampling = one.Sampling }) ? original : edited).Sampling,
            Tune = (IsKept(one => new() { Tune = one.Tune }) ? original : edited).Tune,
        }).ToToml(WithNewNames(design, original));
    }

    /// <summary>Null for a field that is left empty.</summary>
    public static string? OrNull(this string text) => string.IsNullOrWhiteSpace(text) ? null : text;

    /// <summary>The original text with the new names as its keys, so that each stays by its comments.</summary>
    private static string WithNewNames(Design design, LoopDocument original)
    {
        var names = design.NewNames ?? new Dictionary<string, string>();
        var after = original.Parameters.Select(one => names.GetValueOrDefault(one.Name, one.Name)).ToArray();
        return after.Distinct().Count() < after.Length ? design.Original : ParameterSection().Replace(
            design.Original,
            section => Key().Replace(section.Value, key => names.GetValueOrDefault(key.Value, key.Value)));
    }

    [GeneratedRegex(@"(?m)^[ \t]*\[params\].*(\n(?![ \t]*\[).*)*")]
    private static partial Regex ParameterSection();

    [GeneratedRegex(@"(?m)(?<=^[ \t]*)\w+(?=[ \t]*=)")]
    private static partial Regex Key();

    /// <summary>A list has an entry for each state. A matrix is one entry.</summary>
    private static string[] GammaEntries(string text) => ListText.Rows(text) is [{ Length: > 1 }, _, ..] rows
        ? [$"[{string.Join("; ", rows.Select(ListText.Join))}]"]
        : ListText.Split(text);

    private static BlockFields Fields(ResetText? reset) => reset is null
        ? new() { Form = BlockForm.None }
        : BlockFields.Of(reset.Base) with
        {
            Form = reset.Cglp is not null ? BlockForm.Cglp
                : reset.Higs is not null ? BlockForm.Higs
                : reset.Base is null ? BlockForm.Matrices
                : BlockFields.Of(reset.Base).Form,
            A = string.Join("; ", reset.A?.Select(ListText.Join) ?? []),
            B = ListText.Join(reset.B ?? []),
            C = ListText.Join(reset.C ?? []),
            D = reset.D ?? "",
        };

    private static ResetText Element(Design design) => design.Reset switch
    {
        { Form: BlockForm.Cglp } => new() { Cglp = new(design.Cglp.Hz, design.Cglp.Lead, design.Cglp.Corner) },
        { Form: BlockForm.Higs } => new() { Higs = new(design.Higs.Hz, design.Higs.Gain) },
        { Form: BlockForm.Matrices } reset => new()
        {
            A = ListText.Rows(reset.A),
            B = ListText.Split(reset.B),
            C = ListText.Split(reset.C),
            D = reset.D.OrNull(),
        },
        var reset => new() { Base = reset.ToText() ?? new ExpressionBlock("") },
    };
}
