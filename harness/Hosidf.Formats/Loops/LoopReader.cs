using System.Text;
using Hosidf.Formats.Loops.Expressions;
using Hosidf.Measurements.Responses;

namespace Hosidf.Formats.Loops;

/// <summary>Reads TOML into a <see cref="LoopDocument"/>. It checks keys and shapes, and evaluates nothing.</summary>
internal static class LoopReader
{
    private static readonly string[] TopKeys =
    [
        "version", "name", "description", "band_hz", "crossover_hz", "params", "reset", "blocks", "sampling",
        "hardware", "scenarios", "tune",
    ];

    private static readonly string[] ResetKeys =
        ["gamma", "base", "a", "b", "c", "d", "cglp", "higs", "after", "dead_band", "dwell"];

    private static readonly string[] SamplingKeys = ["rate_hz", "latency", "element", "prewarp"];
    private static readonly string[] HardwareKeys = ["resolution", "saturation", "anti_windup"];
    private static readonly string[] GoalKeys =
        ["peak", "rms", "metric", "scenario", "figure", "input", "hz", "weight"];
    private static readonly string[] FormKeys = ["num", "den", "frf", .. ResponseFile.OptionKeys];

    public static LoopDocument Read(string toml, string name)
    {
        LoopFile.RequireSize(Encoding.UTF8.GetByteCount(toml), name);
        var root = TomlTable.Parse(
            toml, LoopDocument.Version, (line, key, problem) => new LoopException(name, line, key, problem));
        var top = Table(root.Node, TopKeys);
        return new LoopDocument
        {
            Source = new(name, root.Node, toml),
            Name = top.Optional("name", Text),
            Description = top.Optional("description", Text),
            BandHz = top.Optional("band_hz", Scalars),
            CrossoverHz = top.Optional("crossover_hz", Scalar),
            Parameters = top.Optional("params", Parameters) ?? [],
            Reset = top.Optional("reset", Reset),
            Blocks = top.Optional("blocks", node => Table(node, LoopDocument.BlockKeys).Map(Block)) ?? [],
            Sampling = top.Optional("sampling", Sampling),
            Hardware = top.Optional("hardware", Hardware),
            Scenarios = top.Has("scenarios") ? [.. top.Table("scenarios").Node.Entries.Select(Scenario)] : [],
            Tune = top.Optional("tune", Tune),
        };
    }

    private static LoopParameter[] Parameters(TomlNode node) =>
        [.. new TomlTable(node).Keys.Select(name => LoopParameter.Of(name, Named(node.Entries[name])))];

    private static BlockText Named(TomlNode node) =>
        node.IsList ? new ExpressionBlock(Syntax.ListOf(Rows(node))) : Block(node);

    private static BlockText Block(TomlNode node)
    {
        if (!node.IsTable)
        {
            return node.IsList
                ? throw node.Error("Coefficients are written as { num = [1], den = [1, 2] }.")
                : new ExpressionBlock(Scalar(node));
        }

        var form = Table(node, FormKeys);
        return (form.Has("num"), form.Has("den"), form.Has("frf")) switch
        {
            (true, true, false) when node.Entries.Count == 2 =>
                new CoefficientBlock(Scalars(form["num"]), Scalars(form["den"])),
            (false, false, true) => new MeasuredBlock(Text(form["frf"]))
            {
                Options = form.Keys.Where(key => key != "frf").ToDictionary(key => key, key => Scalar(form[key])),
            },
            _ => throw node.Error("Give both num and den, or frf alone."),
        };
    }

    private static ResetText Reset(TomlNode node)
    {
        var reset = Table(node, ResetKeys);
        return new ResetText
        {
            Gamma = reset.Optional("gamma", Gamma) ?? [],
            Base = reset.Optional("base", Block),
            A = reset.Optional("a", Rows),
            B = reset.Optional("b", Vector),
            C = reset.Optional("c", Vector),
            D = reset.Optional("d", d => Vector(d) is [var single] ? single : throw d.Error("d is one number.")),
            Cglp = reset.Optional("cglp", Cglp),
            Higs = reset.Optional("higs", Higs),
            DeadBand = reset.Optional("dead_band", Scalar),
            Dwell = reset.Optional("dwell", Scalar),
            After = reset.Optional("after", Block),
        };
    }

    /// <summary>A matrix becomes one expression, since only its values can tell whether it is diagonal.</summary>
    private static string[] Gamma(TomlNode node) =>
        Rows(node) is var rows && rows is [var row] ? row : [Syntax.ListOf(rows)];

    private static CglpText Cglp(TomlNode node)
    {
        var cglp = new TomlTable(node).Only("hz", "lead_deg", "corner_hz");
        return new(Scalar(cglp["hz"]), Scalar(cglp["lead_deg"]), Scalar(cglp["corner_hz"]));
    }

    private static HigsText Higs(TomlNode node)
    {
        var higs = new TomlTable(node).Only("hz", "gain");
        return new(Scalar(higs["hz"]), higs.Optional("gain", Scalar) ?? "1");
    }

    private static SamplingText Sampling(TomlNode node)
    {
        var clock = Table(node, SamplingKeys);
        return new(
            Scalar(clock["rate_hz"]),
            clock.Optional("latency", Scalar),
            clock.Optional("element", Text),
            Switch(clock, "prewarp"));
    }

    private static bool? Switch(TomlTable table, string key) =>
        table.Has(key) ? table[key].Boolean ?? throw table.Error(key, "Give true or false, without quotes.") : null;

    private static HardwareText Hardware(TomlNode node)
    {
        var hardware = Table(node, HardwareKeys);
        return new(
            hardware.Optional("resolution", Scalar),
            hardware.Optional("saturation", Scalars),
            Switch(hardware, "anti_windup"));
    }

    private static ScenarioText Scenario(KeyValuePair<string, TomlNode> entry)
    {
        string[] keys = [.. ScenarioText.InputKeys, "feedforward", .. ScenarioText.SettingKeys];
        var table = !keys.Contains(entry.Key) || (entry.Value.IsTable && entry.Value.Entries.Keys.Any(keys.Contains))
            ? new TomlTable(entry.Value).Only(
                keys, key => HardwareKeys.Contains(key) ? " It belongs under [hardware]." : null)
            : throw entry.Value.Error("Each scenario has a section with its name, such as [scenarios.move].");
        return new(entry.Key)
        {
            Inputs = ScenarioText.InputKeys.Where(table.Has).ToDictionary(key => key, key => Sources(table[key])),
            Feedforward =
                table.Optional("feedforward",
                    node => new TomlTable(node).Only(ScenarioText.FeedforwardKeys).Map(Scalar))
                ?? [],
            Settings = ScenarioText.SettingKeys.Where(table.Has).ToDictionary(key => key, key => Scalar(table[key])),
        };
    }

    private static IReadOnlyList<IReadOnlyDictionary<string, string>> Sources(TomlNode node) =>
    [
        .. (node.IsList ? node.Items : [node]).Select(source =>
        {
            var kinds = Array.FindAll(ScenarioText.SourceKeys, keys => source.Entries.ContainsKey(keys[0]));
            return source.IsTable && kinds is [var kind]
                ? new TomlTable(source).Only(kind).Keys.ToDictionary(
                    key => key,
                    key =>
                        ScenarioText.NameKeys.Contains(key) ? Text(source.Entries[key]) : Scalar(source.Entries[key]))
                : throw source.Error(
                    "A source is a table with exactly one of distance, step, hz, file, rms and psd, such as "
                    + "{ step = 1e-6 }. Sources that add stand in a list.");
        }),
    ];

    private static TuneText Tune(TomlNode node)
    {
        var tune = new TomlTable(node).Only("minimise", "maximise", "limits", "base_margin", "vary", "cases");
        return new TuneText
        {
            Minimise = tune.Optional("minimise", goal => Criterion(goal, GoalKeys)),
            Maximise = tune.Optional("maximise", Text),
            Limits = [.. Tables(tune, "limits").Select(limit => Criterion(limit, [.. GoalKeys, "min", "max"]))],
            BaseMargin = tune.Optional("base_margin", Scalar),
            Vary = tune.Has("vary") ? [.. tune.Table("vary").Node.Entries.Select(Range)] : [],
            Cases = [.. Tables(tune, "cases").Select(other => new TomlTable(other).Map(Named))],
        };
    }

    private static List<TomlNode> Tables(TomlTable table, string key) => !table.Has(key) ? []
        : table[key] is { IsList: true } list && list.Items.TrueForAll(item => item.IsTable) ? list.Items
        : throw table.Error(key, $"Give a list of tables: {key} = [{{ ... }}, {{ ... }}].");

    private static RangeText Range(KeyValuePair<string, TomlNode> entry) => Scalars(entry.Value) is [var from, var to]
        ? new(entry.Key, from, to)
        : throw entry.Value.Error("Give the lowest and the highest value, as in [5, 300].");

    private static CriterionText Criterion(TomlNode node, string[] keys)
    {
        if (node.IsText)
        {
            return new() { Metric = node.Text };
        }

        var table = new TomlTable(node).Only(keys);
        return new CriterionText
        {
            Peak = table.Optional("peak", Text),
            Rms = table.Optional("rms", Text),
            Metric = table.Optional("metric", Text),
            Scenario = table.Optional("scenario", Text),
            Figure = table.Optional("figure", Text),
            Input = table.Optional("input", Text),
            Hz = table.Optional("hz", Scalars),
            Weight = table.Optional("weight", Scalar),
            Min = table.Optional("min", Scalar),
            Max = table.Optional("max", Scalar),
        };
    }

    private static string[][] Rows(TomlNode node) =>
        node.IsList && node.Items.Exists(row => row.IsList) ? [.. node.Items.Select(Scalars)] : [Scalars(node)];

    private static string[] Vector(TomlNode node) => Rows(node) switch
    {
        [var row] => row,
        var rows when Array.TrueForAll(rows, row => row.Length == 1) => [.. rows.Select(row => row[0])],
        _ => throw node.Error("The element has one input and one output, so this is a single row or column."),
    };

    private static string[] Scalars(TomlNode node) => node.IsList ? [.. node.Items.Select(Scalar)] : [Scalar(node)];

    private static string Scalar(TomlNode node) => node switch
    {
        { IsNumber: true } => node.Finite is null ? throw node.Error("A number must be finite.") : node.Text,
        { IsText: true } => Text(node),
        _ => throw node.Error("Expected a number, or an expression in quotes such as \"2*pi*100\"."),
    };

    private static string Text(TomlNode node) => node.IsText
        ? node.Text.Replace('\u202F', ' ').Replace('\u2212', '-')
        : throw node.Error("Expected a text in quotes.");

    private static TomlTable Table(TomlNode node, IReadOnlyList<string> keys) => new TomlTable(node).Only(keys, key =>
        LoopDocument.BlockKeys.Contains(key) ? " It belongs under [blocks]."
        : ResetKeys.Contains(key) ? " It belongs under [reset]."
        : SamplingKeys.Contains(key) ? " It belongs under [sampling]."
        : HardwareKeys.Contains(key) ? " It belongs under [hardware]."
        : TopKeys.Contains(key) ? " It belongs at the top of the file, before the first section."
        : Spelling.SuggestKey(key, keys)
            ?? $" The keys here are {string.Join(", ", keys)}; names of your own go under [params].");
}
