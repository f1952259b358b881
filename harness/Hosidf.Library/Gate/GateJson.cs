using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hosidf.Verification;

namespace Hosidf.Library.Gating;

/// <summary>The result of the gate as JSON.</summary>
internal static class GateJson
{
    /// <summary>Adding a key does not raise it.</summary>
    private const int FormatVersion = 1;

    public static void Write(Stream stream, GateResult result)
    {
        var document = Members(
            ("version", FormatVersion),
            ("verdict", GateResult.NameOf(result.Verdict)),
            ("summary", result.Summary),
            ("checks", List(result.Checks, Check)));
        using (var json = new Utf8JsonWriter(stream))
        {
            document.WriteTo(json);
        }

        stream.WriteByte((byte)'\n');
    }

    private static JsonObject Check(CheckResult check) => Members(
        ("subject", check.Subject),
        ("name", check.Name),
        ("kind", check.Kind),
        ("verdict", GateResult.NameOf(check.Verdict)),
        ("verdicts", check.Parts.Length == 0
            ? null
            : Members([.. check.Parts.Select(part => (part.Key, (JsonNode?)GateResult.NameOf(part.Value)))])),
        ("reason", Text(check.Reason)),
        ("compared", check.Compared),
        ("outcomes", Members([.. check.Outcomes.Select(outcome => (outcome.Key, (JsonNode?)outcome.Value))])),
        ("measures", List(check.Measures, measure => Members(
            ("name", measure.Name), ("error", Number(measure.Error)), ("tolerance", Number(measure.Tolerance))))),
        ("findings", List(check.Findings, Finding)));

    private static JsonObject Finding(Finding finding)
    {
        var miss = finding.Miss?.Value;
        return Members(
            ("verdict", GateResult.NameOf(finding.Verdict)),
            ("message", finding.Message),
            ("hz", Number(finding.Hertz)),
            ("input", Text(finding.Input)),
            ("signal", miss?.Signal),
            ("measure", miss?.Measure),
            ("harmonic", miss?.Harmonic),
            ("predicted", Pair(miss?.Predicted)),
            ("reference", Pair(miss?.Reference)),
            ("error", Number(miss?.Error)),
            ("tolerance", Number(miss?.Tolerance)),
            ("reproduce", List(finding.Reproduce, command => command)));
    }

    /// <summary>A member without a value is left out.</summary>
    private static JsonObject Members(params (string Name, JsonNode? Value)[] members) => new(
        from member in members where member.Value is not null select KeyValuePair.Create(member.Name, member.Value));

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    private static JsonNode? Text(string text) => text.Length == 0 ? null : text;

    /// <summary>JSON has no infinity.</summary>
    private static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static JsonArray? Pair(Complex? value) =>
        value is { } number ? new JsonArray(Number(number.Real), Number(number.Imaginary)) : null;
}
