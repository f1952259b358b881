using Hosidf.Analysis.Tuning;
using Hosidf.App.Designs;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Views;

/// <summary>What <c>hosidf check</c> says of one limit, or of a fault of the loop.</summary>
internal sealed record LimitsView(string Text, bool IsKept)
{
    /// <exception cref="FieldException">A limit is wrong.</exception>
    public static LimitsView[] All(Setup setup, DesignRequest request)
    {
        RequireNoFiles(setup, request.Design.Tune.Limits);
        var (problem, design, _) = Evaluation.AtFields(() => CheckedLoop.Of(setup.Loaded, setup.Cancellation));
        return
        [
            .. design.Fault is { } fault ? [new(fault, IsKept: false)] : (LimitsView[])[],
            .. problem.Limits.Zip(design.Limits).Select((one, index) => new LimitsView(
                CriterionNames.InWords(one.First, one.Second, "the loop"), !design.BrokenLimits.Contains(index))),
        ];
    }

    /// <summary>The server opens no path that a request names, and the page cannot upload a scenario's files.</summary>
    /// <exception cref="FieldException">A criterion needs a scenario, and a scenario reads a file.</exception>
    public static void RequireNoFiles(Setup setup, IEnumerable<CriterionFields> criteria)
    {
        if (criteria.Any(one => one.Measure == "scenario") && setup.Loaded.Document.Scenarios.Any(ReadsFile))
        {
            throw new FieldException(null, "A scenario reads a file, which only the command line can open.");
        }
    }

    private static bool ReadsFile(ScenarioText scenario) => scenario.Inputs.Values
        .Any(sources => sources.SelectMany(source => source).Any(entry => entry.Key is "file" or "psd"));
}
