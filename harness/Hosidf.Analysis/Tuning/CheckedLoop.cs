using Hosidf.Analysis.Scenarios;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Analysis.Tuning;

/// <summary>A loop as it is, held to its limits over all its cases.</summary>
/// <param name="HasGoal">Whether the file gives the problem's goal. It is measured, but never fails the check.</param>
public sealed record CheckedLoop(TuningProblem Problem, TunedDesign Design, bool HasGoal)
{
    /// <summary>What keeps the loop from passing, in sentences.</summary>
    public IReadOnlyList<string> Failures =>
        [.. Design.Fault is { } fault ? [fault] : (string[])[], .. Design.BrokenLimits.Select(Broken)];

    /// <exception cref="LoopException">The loop has no limits, or one is wrong.</exception>
    public static CheckedLoop Of(LoadedLoop loaded, CancellationToken cancellation)
    {
        var problem = LoopTuning.Unvaried(loaded, new ScenarioFiles());
        return new(problem, Tuner.Check(
            problem, cancellation), loaded.Document.Tune is not { Minimise: null, Maximise: null });
    }

    public string Broken(int index) =>
        $"The {CriterionNames.InWords(Problem.Limits[index], Design.Limits[index], "the loop")}.";
}
