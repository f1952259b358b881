using System.CommandLine;
using Hosidf.Cli.Options;
using Hosidf.Reports;
using Hosidf.Verification;

namespace Hosidf.Cli.Gating;

/// <summary><c>--json</c>, <c>--out</c> and <c>--junit</c> of a command whose result is a list of checks.</summary>
internal sealed class GateOutput
{
    private readonly JsonOption json = new();

    // Typed as object, so that a start of the tool does not load the verification assembly.
    private readonly OutOption<object> output = new("--out", "the result", (".json", WriteJson), (".xml", WriteJUnit));
    private readonly OutOption<object> junit = new("--junit", "JUnit XML", (".xml", WriteJUnit));

    public Option[] All => [json, output, junit];

    /// <summary>Checks the paths before any work. The function shows a result and gives its exit code.</summary>
    public Func<GateResult, string, ExitCode> Prepare(Invocation call, IReadOnlyList<string> inputs)
    {
        var save = output.Prepare(call, inputs) + junit.Prepare(call, inputs);
        return (result, text) =>
        {
            save?.Invoke(result);
            json.Show(call, result, null, GateJson.Write, _ => text);
            return result.Verdict == Verdict.Passed ? ExitCode.Done : ExitCode.Failed;
        };
    }

    private static void WriteJson(Stream stream, object result) => GateJson.Write(stream, (GateResult)result);

    private static void WriteJUnit(Stream stream, object result) => GateJUnit.Write(stream, (GateResult)result);
}
