using System.Globalization;
using System.Text.RegularExpressions;

namespace Hosidf.Formats.Loops;

/// <summary>Writes a <see cref="LoopDocument"/> as TOML.</summary>
internal static partial class LoopWriter
{
    public static string Write(LoopDocument document) => string.Join("\n", Entries(document)
        .GroupBy(entry => TomlText.Path(entry.Path[..^1]))
        .Select(section => (section.Key is "" ? "" : $"[{section.Key}]\n")
            + string.Concat(section.Select(entry => $"{TomlText.Key(entry.Path[^1])} = {entry.Value}\n"))));

    /// <summary>Changes only the entries in which the document differs from the text.</summary>
    public static string WriteInto(string original, LoopDocument document)
    {
        // Reading back refuses what no file can hold, such as two parameters of one name.
        var name = document.Source.Name;
        var (before, after) =
            (Entries(LoopReader.Read(original, name)), Entries(LoopReader.Read(Write(document), name)));
        var gone = before.ExceptBy(after.Select(entry => entry.Id), entry => entry.Id).ToList();
        var changed = after.ExceptBy(before.Select(entry => (entry.Id, entry.Value)), entry => (entry.Id, entry.Value))
            .ToList();
        var editor = new TomlEditor(original);
        changed.ForEach(entry => editor.Set(entry.Path, entry.Value));
        gone.ForEach(entry => editor.Remove(
            after.Exists(kept => kept.Path[0] == entry.Path[0]) ? entry.Path : entry.Path[..1]));
        return original.Length == 0 ? Write(document) : gone is [] && changed is [] ? original : editor.ToString();
    }

    private static List<Entry> Entries(LoopDocument document)
    {
        List<Entry> entries = [];
        void Add(string[] section, params IEnumerable<(string Key, string? Value)> values) => entries.AddRange(
            values.Where(entry => entry.Value is not null)
                .Select(entry => new Entry([.. section, entry.Key], entry.Value!)));

        Add(
            [],
            ("version", LoopDocument.Version.ToString(CultureInfo.InvariantCulture)),
            ("name", Text(document.Name)),
            ("description", Text(document.Description)),
            ("band_hz", List(document.BandHz)),
            ("crossover_hz", Scalar(document.CrossoverHz)));
        Add(
            ["params"],
            document.Parameters.Select(named => (named.Name, Block(named.Measured) ?? Scalar(named.Expression))));
        if (document.Reset is { } reset)
        {
            Add(
                ["reset"],
                ("base", Block(reset.Base)),
                ("cglp", reset.Cglp is var (hz, lead, corner)
                    ? TomlText.Inline(("hz", Scalar(hz)), ("lead_deg", Scalar(lead)), ("corner_hz", Scalar(corner)))
                    : null),
                ("higs", reset.Higs is var (integrator, gain)
                    ? TomlText.Inline(("hz", Scalar(integrator)), ("gain", Scalar(gain)))
                    : null),
                ("a", reset.A is null ? null : TomlText.List(reset.A.Select(row => List(row)!))),
                ("b", List(reset.B)),
                ("c", List(reset.C)),
                ("d", Scalar(reset.D)),
                ("after", Block(reset.After)),
                ("gamma", reset is { Higs: not null, Gamma: [] } ? null
                    : reset.Gamma is [var single] ? Scalar(single)
                    : List(reset.Gamma)),
                ("dead_band", Scalar(reset.DeadBand)),
                ("dwell", Scalar(reset.Dwell)));
        }

        Add(["blocks"], LoopDocument.BlockKeys.Select(key => (key, Block(document.Blocks.GetValueOrDefault(key)))));
        if (document.Sampling is var (rate, latency, rule, prewarp))
        {
            Add(
                ["sampling"],
                ("rate_hz", Scalar(rate)),
                ("latency", Scalar(latency)),
                ("element", Text(rule)),
                ("prewarp", Switch(prewarp)));
        }

        if (document.Hardware is var (resolution, limits, antiWindup))
        {
            Add(
                ["hardware"],
                ("resolution", Scalar(resolution)),
                ("saturation", limits is [var single] ? Scalar(single) : List(limits)),
                ("anti_windup", Switch(antiWindup)));
        }

        foreach (var scenario in document.Scenarios)
        {
            string[] section = ["scenarios", scenario.Name];
            Add(section, scenario.Inputs.Select(input =>
                (input.Key, input.Value is [var single] ? Inline(single) : Lines(input.Value.Select(Inline)))));
            Add(section, ("feedforward", scenario.Feedforward.Count > 0 ? Inline(scenario.Feedforward) : null));
            Add(section, scenario.Settings.Select(setting => (setting.Key, Scalar(setting.Value))));
        }

        if (document.Tune is { } tune)
        {
            Add(
                ["tune"],
                ("minimise", tune.Minimise is { } goal ? Criterion(goal) : null),
                ("maximise", Text(tune.Maximise)),
                ("limits", Lines(tune.Limits.Select(Criterion))),
                ("base_margin", Scalar(tune.BaseMargin)),
                ("cases", Lines(tune.Cases.Select(other =>
                    TomlText.Inline(other.Select(entry => (entry.Key, Block(entry.Value))))))));
            Add(["tune", "vary"], tune.Vary.Select(range => (range.Name, List([range.From, range.To]))));
        }

        return entries;
    }

    private static string Inline(IReadOnlyDictionary<string, string> table) => TomlText.Inline(table.Select(entry =>
        (entry.Key, ScenarioText.NameKeys.Contains(entry.Key) ? Text(entry.Value) : Scalar(entry.Value))));

    private static string Criterion(CriterionText text) => TomlText.Inline(
        ("peak", Text(text.Peak)),
        ("rms", Text(text.Rms)),
        ("metric", Text(text.Metric)),
        ("scenario", Text(text.Scenario)),
        ("figure", Text(text.Figure)),
        ("input", Text(text.Input)),
        ("hz", text.Hz is [var single] ? Scalar(single) : List(text.Hz)),
        ("weight", Scalar(text.Weight)),
        ("min", Scalar(text.Min)),
        ("max", Scalar(text.Max)));

    private static string? Lines(IEnumerable<string> items) =>
        string.Concat(items.Select(item => $"  {item},\n")) is [_, ..] lines ? $"[\n{lines}]" : null;

    public static string? Block(BlockText? block) => block switch
    {
        ExpressionBlock text => Scalar(text.Expression),
        CoefficientBlock ratio => TomlText.Inline(("num", List(ratio.Numerator)), ("den", List(ratio.Denominator))),
        MeasuredBlock measured => TomlText.Inline(
            measured.Options.Select(option => (option.Key, Text(option.Value)))
                .Prepend(("frf", Text(measured.Reference)))),
        _ => null,
    };

    private static string? List(IReadOnlyList<string>? values) =>
        values is null ? null : TomlText.List(values.Select(value => Scalar(value)!));

    private static string? Scalar(string? expression) =>
        expression is not null && BareNumber().IsMatch(expression) ? expression.Replace('E', 'e') : Text(expression);

    private static string? Switch(bool? value) => value is null ? null : value.Value ? "true" : "false";

    private static string? Text(string? text) => text is null ? null : TomlText.Quoted(text);

    // Short enough to fit TOML's 64-bit integers and to stay finite.
    [GeneratedRegex(@"\A-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?\z")]
    private static partial Regex BareNumber();

    private sealed record Entry(string[] Path, string Value)
    {
        public string Id => TomlText.Path(Path);
    }
}
