using System.CommandLine;
using Hosidf.Cli.Options;

namespace Hosidf.Cli.Gating;

/// <summary><c>--json</c>, <c>--out</c> and <c>--junit</c> of a command whose result is a list of checks.</summary>
internal sealed class GateOutput
{
    private readonly ResultOutput output = new("the result", ".json", ".xml") { AlwaysPrints = true };
    private readonly OutOption junit = new("--junit", "JUnit XML", ".xml");

    public Option[] All => [.. output.All, junit];

    /// <summary>Checks the paths before any work.</summary>
    public void Check(Invocation call, string[] inputs)
    {
        output.Out.Check(call, inputs);
        junit.Check(call, inputs);
    }

    public ExitCode Show(Invocation call, StudyResult result) =>
        output.Show(call, result, isSaved: junit.Save(call, result));
}
