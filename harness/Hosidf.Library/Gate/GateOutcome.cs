using Hosidf.Verification;

namespace Hosidf.Library.Gating;

/// <summary>A list of checks, with its text.</summary>
internal sealed class GateOutcome(GateResult result, string text) : StudyResult(null)
{
    public override bool Succeeded => result.Verdict == Verdict.Passed;

    public override string ToString() => text;

    public override void WriteJson(Stream stream) => GateJson.Write(stream, result);

    internal override Dictionary<string, Action<Stream>> Formats(string path) =>
        new() { [".json"] = WriteJson, [".xml"] = stream => GateJUnit.Write(stream, result) };
}
