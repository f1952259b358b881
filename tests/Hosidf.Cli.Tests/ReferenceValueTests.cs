using System.Numerics;
using System.Text.Json;

namespace Hosidf.Cli.Tests;

/// <summary>
/// Every row of tests/data/reference-values.json, which was computed outside this project with NumPy and SciPy, against
/// the JSON that the tool prints for the bundled loop.
/// </summary>
public class ReferenceValueTests
{
    // Relative to the signal's largest harmonic. The exact rows come from a simulation and are less precise.
    private const double FormulaTolerance = 1e-9;
    private const double ExactTolerance = 1e-8;
    private const double PeakTolerance = 1e-6;

    private static readonly Dictionary<string, JsonElement> Rows = JsonDocument
        .Parse(typeof(ReferenceValueTests).Assembly.GetManifestResourceStream("reference-values.json")!)
        .RootElement.EnumerateArray()
        .ToDictionary(row => $"{row.GetProperty("kind")} {Arguments(row)}");

    public static TheoryData<string> AllRows => [.. Rows.Keys];

    public static TheoryData<string> SimulatedRows => [.. Rows.Keys.Where(key => Kind(key) is "open" or "exact")];

    [Theory]
    [MemberData(nameof(AllRows))]
    public void The_engine_matches(string row) =>
        Compare(Kind(row) == "open" ? "open" : $"closed --method {Kind(row)}", row);

    [Theory]
    [MemberData(nameof(SimulatedRows))]
    public void The_simulator_matches(string row) => Compare(Kind(row) == "open" ? "simulate --open" : "simulate", row);

    private static string Kind(string key) => key.Split(' ')[0];

    private static string Arguments(JsonElement row) => $"{row.GetProperty("loop")} --hz {row.GetProperty("hz")}"
        + (row.TryGetProperty("input", out var input) ? $" --input {input}" : "");

    private static void Compare(string command, string key)
    {
        var row = Rows[key];
        var point = ToolRun.Of($"{command} {Arguments(row)} --json").AssertDone().Points.Single();
        var tolerance = Kind(key) == "exact" ? ExactTolerance : FormulaTolerance;

        Assert.Equal([1, 3, 5, 7], point.GetProperty("orders").EnumerateArray().Take(4).Select(n => n.GetInt32()));
        foreach (var signal in row.GetProperty("harmonics").EnumerateObject())
        {
            var (expected, actual) = (row.Harmonics(signal.Name), point.Harmonics(signal.Name));
            var scale = expected.Max(Complex.Abs);
            foreach (var (index, value) in expected.Index())
            {
                Near.Equal(value, actual[index], tolerance * scale, $"{signal.Name}, order {2 * index + 1}");
            }
        }

        if (Kind(key) == "exact")
        {
            Assert.Equal(row.Number("resets"), point.Number("resets"));
            foreach (var signal in row.GetProperty("peak").EnumerateObject())
            {
                var peak = signal.Value.GetDouble();
                Near.Equal(peak, point.Number("peak", signal.Name), PeakTolerance * peak, $"peak of {signal.Name}");
            }
        }
    }
}
