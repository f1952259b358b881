using System.Text.Json;
using Hosidf.Engine;

namespace Hosidf.Formats.Results;

/// <summary>What all JSON results share. It uses no serializer, whose reflection would slow every start.</summary>
public static class JsonText
{
    /// <summary>Writes one object, with the format's version and any loop's name, and ends the line.</summary>
    public static void Write(Stream stream, string? loopName, Action<Utf8JsonWriter> members)
    {
        // Not disposed: that would flush half a document after an error.
        var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteNumber("version", ResultNames.FormatVersion);
        json.Text("loop", loopName);
        members(json);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes a list, and passes a long one on to the stream as it grows.</summary>
    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > 1 << 15)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members) =>
        json.List(name, items, item =>
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        });

    /// <summary>Writes the sentences as <c>warnings</c>, and each with its code as <c>codedWarnings</c>.</summary>
    public static void Warnings(this Utf8JsonWriter json, IReadOnlyList<Warning> warnings, bool evenIfNone = false)
    {
        if (warnings.Count > 0 || evenIfNone)
        {
            json.List("warnings", warnings, warning => json.WriteStringValue(warning.Message));
            json.CodedWarnings(warnings);
        }
    }

    public static void CodedWarnings(this Utf8JsonWriter json, IEnumerable<Warning> warnings) =>
        json.Objects("codedWarnings", warnings, warning =>
        {
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
        });

    /// <summary>Writes a member, unless it has no text.</summary>
    public static void Text(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    /// <summary>Writes a member, unless it has no value.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WritePropertyName(name);
            json.Value(number);
        }
    }

    /// <summary>JSON has no infinity, so a number that is not finite becomes null.</summary>
    public static void Value(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value + 0.0);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
