using System.Globalization;
using Hosidf.Measurements.Files;
using Tomlyn;
using Tomlyn.Parsing;

namespace Hosidf.Formats.Toml;

/// <summary>
/// Makes the exception for a fault in one file. The line and the key are null where they are not known.
/// </summary>
internal delegate InputException TomlFault(int? line, string? key, string problem);

/// <summary>A TOML value with its place: a table, a list, or a scalar held as text.</summary>
internal sealed class TomlNode(TomlParseEventKind kind, int line, string key, TomlFault fault, string text = "")
{
    private const int DeepestNesting = 8;

    public int Line => line;

    /// <summary>The path from the root, such as <c>reset.gamma</c> or <c>tune.limits[0].max</c>.</summary>
    public string Key => key;

    public string Text => text;

    public bool IsTable => kind == TomlParseEventKind.StartTable;

    public bool IsList => kind == TomlParseEventKind.StartArray;

    public bool IsText => kind == TomlParseEventKind.String;

    public bool IsNumber => kind is TomlParseEventKind.Integer or TomlParseEventKind.Float;

    /// <summary>The value, if it is true or false.</summary>
    public bool? Boolean => kind == TomlParseEventKind.Boolean ? text == "true" : null;

    /// <summary>The value, if it is a finite number.</summary>
    public double? Finite =>
        IsNumber && double.Parse(text, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
            ? value
            : null;

    public OrderedDictionary<string, TomlNode> Entries => field ??= [];

    public List<TomlNode> Items => field ??= [];

    /// <summary>The root table of a TOML text.</summary>
    public static TomlNode Parse(string toml, TomlFault fault)
    {
        var typed = TomlText.WithPlainLines(toml);
        try
        {
            return Build(typed, fault);
        }
        catch (TomlException error)
        {
            // Signs are made plain only in a text that needs it, since a name in quotes may mean them as they are.
            var plain = TomlText.WithPlainSigns(typed);
            return plain != typed ? Parse(plain, fault) : throw TomlSyntaxHints.Explain(error, typed, fault);
        }
    }

    public InputException Error(string problem) => fault(line, key, problem);

    /// <summary>The error for an entry of this table, on the table's own line if it has no such entry.</summary>
    public InputException Error(string name, string problem) =>
        fault(Entries.GetValueOrDefault(name, this).Line, KeyOf(name), problem);

    /// <summary>The line of a key or, if it is not there, that of the nearest table around it.</summary>
    public int? LineOf(string path) => Entries.Values.Concat(Items.Where(item => item.IsTable))
        .Where(child => path == child.Key || path.StartsWith($"{child.Key}.", StringComparison.Ordinal)
            || path.StartsWith($"{child.Key}[", StringComparison.Ordinal))
        .Select(child => (int?)(child.LineOf(path) ?? child.Line))
        .FirstOrDefault();

    private static TomlNode Build(string toml, TomlFault fault)
    {
        var parser = TomlParser.Create(toml, new TomlParserOptions { DecodeScalars = true });
        var root = new TomlNode(TomlParseEventKind.StartTable, 1, "", fault);
        var open = new Stack<TomlNode>();
        var (name, line, lines) = ("", 1, toml.Split('\n'));
        bool IsHeader(int number) => lines[number - 1].AsSpan().TrimStart().StartsWith('[');
        while (parser.MoveNext())
        {
            var token = parser.Current;
            switch (token.Kind)
            {
                case TomlParseEventKind.PropertyName:
                    (name, line) = (parser.GetPropertyName(), token.Span?.Start.Line + 1 ?? line);
                    break;
                case TomlParseEventKind.StartTable or TomlParseEventKind.StartArray:
                    open.Push(open.Count > DeepestNesting
                        ? throw fault(line, null, "Lists or tables are nested too deep.")
                        : open.Count == 0 ? root
                        : open.Peek().Entries.GetValueOrDefault(name) is { IsList: true, Items: [.., var last] } tables
                            && IsHeader(tables.Line) && IsHeader(line)

                            // Other tables may stand between those of an array, and before a part of its last one.
                            ? token.Kind == TomlParseEventKind.StartArray ? tables : last
                        : open.Peek().Add(name, token.Kind, line, ""));
                    break;
                case TomlParseEventKind.EndTable or TomlParseEventKind.EndArray:
                    open.Pop();
                    break;
                case not (TomlParseEventKind.StartDocument or TomlParseEventKind.EndDocument):
                    open.Peek().Add(name, token.Kind, line, ScalarText(parser));
                    break;
            }
        }

        return root;
    }

    private static string ScalarText(TomlParser parser) => parser.Current.Kind switch
    {
        TomlParseEventKind.String => parser.GetString().Replace('\u00A0', ' '),
        TomlParseEventKind.Integer => parser.Current.GetInt64().ToString(CultureInfo.InvariantCulture),
        TomlParseEventKind.Float => parser.Current.GetDouble().ToString(CultureInfo.InvariantCulture),
        TomlParseEventKind.Boolean => parser.Current.GetBoolean() ? "true" : "false",
        _ => "",
    };

    private string KeyOf(string name) => key.Length == 0 ? name : $"{key}.{name}";

    /// <summary>Adds a child and returns it. A table named again, as by dotted keys, is the earlier one.</summary>
    private TomlNode Add(string name, TomlParseEventKind childKind, int childLine, string childText)
    {
        var path = !IsList ? KeyOf(name)
            : childKind == TomlParseEventKind.StartTable ? FormattableString.Invariant($"{key}[{Items.Count}]")
            : key;
        var child = new TomlNode(childKind, childLine, path, fault, childText);
        if (IsList)
        {
            Items.Add(child);
        }
        else if (!Entries.TryAdd(name, child))
        {
            var earlier = Entries[name];
            return earlier.IsTable && child.IsTable
                ? earlier
                : throw fault(child.Line, null, FormattableString.Invariant(
                    $"{Spelling.Quote(name)} is already set on line {earlier.Line}. Remove one of the two."));
        }

        return child;
    }
}
