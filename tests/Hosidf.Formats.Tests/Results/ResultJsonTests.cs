using System.Text.Json.Nodes;
using Hosidf.Formats.Results;
using static Hosidf.Formats.Tests.Results.SampleResults;

namespace Hosidf.Formats.Tests.Results;

public class ResultJsonTests
{
    private static void Json(Stream stream, ResultTable table) =>
        JsonText.Write(stream, table.LoopName, json => ResultJson.Write(json, table));

    [Fact]
    public void A_table_has_the_documented_shape()
    {
        var expected = JsonNode.Parse("""
            { "version": 1, "loop": "\"µ\" <b>", "method": "simulated", "points": [
              { "hz": 0.5, "status": "ok", "resets": 2, "orders": [1, 3],
                "harmonics": { "cr": [[0, -2], [0.25, 0]], "l": [[-1, 0], [0, 0]] },
                "peak": { "cr": 3, "l": 1 }, "rms": { "cr": 1.5, "l": 0.75 }, "mean": { "cr": 0, "l": 0 },
                "resetPhases": [0, 3] },
              { "hz": 2, "status": "unstable", "reason": "It grows, fast." },
              { "hz": 3, "status": "ok", "resets": 0, "orders": [1, 2],
                "harmonics": { "cr": [[4, 0], [5, 0]], "l": [[6, 0], [7, 0]] },
                "peak": { "cr": 9, "l": null }, "rms": { "cr": 8, "l": 2 }, "mean": { "cr": 7, "l": 1 },
                "resetPhases": [] } ] }
            """);

        var text = Text(stream => Json(stream, Table("\"µ\" <b>")));

        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(text)), text);
    }

    [Fact]
    public void A_sampled_subharmonic_of_a_measured_loop_has_all_its_keys()
    {
        var expected = JsonNode.Parse("""
            { "version": 1, "loop": "a", "method": "exact", "input": "r", "notes": ["Through a fit."],
              "sampling": { "rateHz": 100, "latency": 0.001, "element": "zoh" }, "points": [
              { "hz": 10, "status": "subharmonic", "periods": 2, "resets": 2, "orders": [1],
                "harmonics": { "e": [[1, 0]], "y": [[1, 0]], "u": [[1, 0]] },
                "peak": { "e": 2, "y": 2, "u": 2 }, "rms": { "e": 1, "y": 1, "u": 1 },
                "mean": { "e": 0, "y": 0, "u": 0 },
                "uncertainty": { "harmonics": { "e": [0.25], "y": [0.25], "u": [0.25] },
                                 "peak": { "e": 0.5, "y": 0.5, "u": 0.5 } },
                "resetPhases": [1, 8], "resetSamples": [2, 13], "sigma2": 0.4, "resetShift": 0.1, "resetRisk": 0.9 } ] }
            """);

        var text = Text(stream => Json(stream, Subharmonic));

        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(text)), text);
    }

    [Fact]
    public void A_long_sweep_is_written_while_it_is_solved()
    {
        using var stream = new MemoryStream();
        var table = Table("a");
        var writtenBeforeLast = 0L;
        var points = Enumerable.Repeat(table.Points.First(), 5000).Select(point =>
        {
            writtenBeforeLast = stream.Length;
            return point;
        });

        Json(stream, table with { Points = points });

        Assert.InRange(writtenBeforeLast, 0.9 * stream.Length, stream.Length);
    }
}
