using Hosidf.Analysis.Scenarios;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.Analysis.Tuning;

/// <summary>A loop with the numbers that a tuning found for it.</summary>
/// <param name="Document">With the best design's numbers. Offer it only if that design is feasible.</param>
public sealed record TunedLoop(
    string LoopName, int Seed, TuningProblem Problem, TuningResult Result, LoopDocument Document)
{
    /// <summary>The linear rival, if it was tuned: its loop, and its filter as an expression in s.</summary>
    public (LoopDocument Document, string Expression)? Rival { get; init; }

    public bool IsFeasible => Result.Best.IsFeasible;

    /// <summary>Whether the loop has an element that resets. One that has none is its own linear design.</summary>
    public bool HasResets => Result.Linear != Result.Best;

    /// <summary>Whether the result is feasible, and the design as it was is not, or has a worse goal.</summary>
    public bool IsImproved =>
        IsFeasible && !(Result.Start is { } start && Tuner.IsAsGood(start, Result.Best, Problem.Goal));

    /// <summary>In plain sentences: what reset bought, or which limit is in the way, and what to look at.</summary>
    public IReadOnlyList<string> Conclusions => [.. TuningConclusions.Of(this)];

    /// <summary>
    /// A variable's value in the linear design: 1 for γ, and null for another that has no effect there.
    /// </summary>
    public static double? LinearValue(TuningVariable variable, double value) =>
        !variable.IsOfResets ? value : variable.Name == "gamma" ? 1 : null;

    /// <summary>Tunes a loop by its <c>[tune]</c> section. Once it is cancelled, it returns its best so far.</summary>
    /// <exception cref="LoopException">The section is missing or wrong.</exception>
    /// <exception cref="UsageException">An option is out of range.</exception>
    public static TunedLoop Find(LoadedLoop loaded, TuningOptions options, CancellationToken cancellation)
    {
        if (options.Effort is not (>= 0.01 and <= 100))
        {
            throw new UsageException("The effort is a factor from 0.01 to 100.");
        }

        var tuning = LoopTuning.Of(loaded, new ScenarioFiles());
        var result = Tuner.Run(tuning.Problem, options, cancellation);
        return new(loaded.Name, options.Seed, tuning.Problem, result, tuning.DocumentFor(result.Best.Values))
        {
            Rival = result.Rival?.Values is { } values && tuning.RivalOf(result.Best.Values) is { } rival
                ? (rival.DocumentFor(values), rival.ExpressionFor(values))
                : null,
        };
    }
}
