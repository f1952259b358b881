using System.Text.Json;
using Hosidf.Analysis.Tuning;
using Hosidf.Formats.Loops;
using Hosidf.Library.Text;
using Hosidf.Verification;

namespace Hosidf.Library.Gating;

internal sealed class CheckOutcome(
    LoadedLoop loaded, CheckedLoop found) : StudyResult<TunedDesign>(loaded, found.Design)
{
    public override IReadOnlyList<string> Errors => found.Failures;

    public override string ToString() =>
        TuningText.Of(Loaded!.Name, found, Loaded.Loop.Reset.Gamma.Any(gamma => gamma != 1));

    internal override Dictionary<string, Action<Stream>> Formats(string path) => new()
    {
        [".json"] = WriteJson,
        [".xml"] = stream => GateJUnit.Write(stream, "hosidf check", "", [.. Checks()]),
    };

    private protected override void WriteMembers(Utf8JsonWriter json) => TuningJson.Write(json, found);

    private IEnumerable<CheckResult> Checks()
    {
        CheckResult Of(string name, Verdict verdict, string? reason) =>
            new("limit", Loaded!.Name, name, verdict, 1, [], [], reason ?? "", [], [], 0);

        yield return Of("stable, with its margin and a steady state", Value.Fault is null
            ? Verdict.Passed : Verdict.Failed, Value.Fault);
        foreach (var (k, limit) in found.Problem.Limits.Index())
        {
            var name = $"{CriterionNames.InWords(limit.Criterion)} {CriterionNames.InWords(limit)}";
            yield return k >= Value.Limits.Count ? Of(name, Verdict.CouldNotRun, Value.Fault)
                : Value.BrokenLimits.Contains(k) ? Of(name, Verdict.Failed, found.Broken(k))
                : Of(name, Verdict.Passed, null);
        }
    }
}
