using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Analysis.Scenarios;

/// <summary>A scenario of a loop file for one case, and what the loop does in it.</summary>
internal sealed record ScenarioRow(LoopScenario Given, ScenarioResult Result)
{
    /// <summary>The name, with the case unless it is the loop as written.</summary>
    public string Label =>
        Given.Case == 0 ? Given.Name : FormattableString.Invariant($"{Given.Name}, case {Given.Case}");

    public double Rate => Given.Loop.Sampling!.Rate.Hertz;

    /// <summary>Why the loop is unstable whatever this run shows, or null.</summary>
    public string? Instability { get; init; }
}

/// <summary>The scenarios of a loop file, each for every case.</summary>
internal sealed record ScenarioRuns(IReadOnlyList<ScenarioRow> Rows, IReadOnlyList<Warning> Warnings)
{
    /// <param name="loaded">The loop.</param>
    /// <param name="name">The one scenario to run, or null for all.</param>
    /// <param name="options">All but the hardware, which is the file's.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static ScenarioRuns Of(
        LoadedLoop loaded, string? name, ScenarioOptions options, CancellationToken cancellation)
    {
        var files = new ScenarioFiles();
        var all = LoopScenario.Of(loaded, name, files);

        // A run may be too short, or start too gently, to show that a loop is unstable.
        var instabilities = all.Select(one => one.Loop).Distinct(ReferenceEqualityComparer.Instance).ToDictionary(
            loop => loop!,
            loop =>
                Stability.Check((ResetLoop)loop!, cancellation) is { Conclusion: StabilityConclusion.Diverges } report
                ? (report.FreeResponse ?? report.BaseLinear).Reason
                : null,
            ReferenceEqualityComparer.Instance);
        ScenarioRow Run(LoopScenario one)
        {
            var result = UsageException.Guard(() =>
                one.Scenario.Run(one.Loop, options with { Hardware = one.Hardware }, cancellation));
            var isMissed = instabilities[one.Loop] is not null && result.Status == ScenarioStatus.Ok;
            return new(one, isMissed ? result.Diverging(one.Scenario, "The loop is unstable.") : result)
            {
                Instability = instabilities[one.Loop],
            };
        }

        var rows = Array.ConvertAll(all, Run);
        return new(rows, [.. files.Warnings, .. rows.SelectMany(row => row.Result.Warnings).Distinct()]);
    }
}
