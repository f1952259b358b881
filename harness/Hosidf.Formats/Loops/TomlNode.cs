using System.Globalization;
using Tomlyn;
using Tomlyn.Parsing;

namespace Hosidf.Formats.Loops;

/// <summary>A TOML value with its line: a table, a list, or a scalar held as text.</summary>
internal sealed class TomlNode(TomlParseEventKind kind, int line, string text = "")
{
    private const int DeepestNesting = 8;

    public int Line => line;

    public string Text => text;

    public bool IsTable => kind == TomlParseEventKind.StartTable;

    public bool IsList => kind == TomlParseEventKind.StartArray;

    public bool IsText => kind == TomlParseEventKind.String;

    public bool IsNumber => kind is TomlParseEventKind.Integer or TomlParseEventKind.Float;

    public OrderedDictionary<string, TomlNode> Entries => field ??= [];

    public List<TomlNode> Items => field ??= [];

    /// <summary>The root table of a TOML text.</summary>
    public static TomlNode Parse(string toml, string source)
    {
        try
        {
            return Build(TomlParser.Create(toml, new TomlParserOptions { DecodeScalars = true }), source);
        }
        catch (TomlException error)
        {
            throw TomlSyntaxHints.Explain(error, toml, source);
        }
    }

    private static TomlNode Build(TomlParser parser, string source)
    {
        var root = new TomlNode(TomlParseEventKind.StartTable, 1);
        var open = new Stack<TomlNode>();
        var (key, line) = ("", 1);
        while (parser.MoveNext())
        {
            var token = parser.Current;
            switch (token.Kind)
            {
                case TomlParseEventKind.PropertyName:
                    (key, line) = (parser.GetPropertyName(), token.Span?.Start.Line + 1 ?? line);
                    break;
                case TomlParseEventKind.StartTable or TomlParseEventKind.StartArray:
                    if (open.Count > DeepestNesting)
                    {
                        throw new LoopException(source, line, null, "Lists or tables are nested too deep.");
                    }

                    open.Push(open.Count == 0 ? root : open.Peek().Add(key, new(token.Kind, line), source));
                    break;
                case TomlParseEventKind.EndTable or TomlParseEventKind.EndArray:
                    open.Pop();
                    break;
                case not (TomlParseEventKind.StartDocument or TomlParseEventKind.EndDocument):
                    open.Peek().Add(key, new(token.Kind, line, ScalarText(parser)), source);
                    break;
            }
        }

        return root;
    }

    private static string ScalarText(TomlParser parser) => parser.Current.Kind switch
    {
        TomlParseEventKind.String => parser.GetString(),
        TomlParseEventKind.Integer => parser.Current.GetInt64().ToString(CultureInfo.InvariantCulture),
        TomlParseEventKind.Float => parser.Current.GetDouble().ToString(CultureInfo.InvariantCulture),
        _ => "",
    };

    /// <summary>Adds a child and returns it. A table named again, as by dotted keys, is the earlier one.</summary>
    private TomlNode Add(string key, TomlNode child, string source)
    {
        if (IsList)
        {
            Items.Add(child);
        }
        else if (!Entries.TryAdd(key, child))
        {
            var earlier = Entries[key];
            return earlier.IsTable && child.IsTable
                ? earlier
                : throw new LoopException(source, child.Line, null, FormattableString.Invariant(
                    $"{Spelling.Quote(key)} is already set on line {earlier.Line}. Remove one of the two."));
        }

        return child;
    }
}
