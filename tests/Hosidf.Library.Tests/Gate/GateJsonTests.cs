using System.Text.Json.Nodes;
using Hosidf.Verification;
using static Hosidf.Library.Tests.GateSamples;

namespace Hosidf.Library.Tests;

public class GateJsonTests
{
    [Fact]
    public void A_failure_has_the_keys_of_the_manual()
    {
        var expected = JsonNode.Parse("""
            { "version": 1, "verdict": "failed",
              "summary": "FAILED: 0 passed, 1 failed, 0 could not run, 0 did not apply.",
              "checks": [ {
                "subject": "a", "name": "exact", "kind": "agreement", "verdict": "failed", "reason": "why",
                "verdicts": { "plant": "failed" }, "compared": 1, "outcomes": { "passed": 1 },
                "measures": [ { "name": "peak", "error": 0.5, "tolerance": 1e-6 } ],
                "findings": [ {
                  "verdict": "failed", "message": "a at 5 Hz: wrong", "hz": 5, "input": "r", "signal": "e",
                  "measure": "harmonics", "harmonic": 3, "predicted": [1, 2], "reference": [null, 0],
                  "error": 0.5, "tolerance": 1e-8, "reproduce": ["run"] } ] } ] }
            """);

        var actual = JsonNode.Parse(Written(GateJson.Write, new([Check("a", Verdict.Failed, Failure)])));

        Assert.True(JsonNode.DeepEquals(expected, actual), actual!.ToJsonString());
    }
}
