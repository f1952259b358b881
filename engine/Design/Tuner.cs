namespace Hosidf.Engine;

/// <summary>
/// Tunes a reset controller on its exact responses, and linear controllers to compare it with.
/// </summary>
/// <example>
/// <code>
/// var result = Tuner.Run(new TuningProblem
/// {
///     Variables = [new("kp", 5, 300), new("gamma", -0.5, 1) { IsOfResets = true }],
///     Loops = x => [new ResetLoop { Plant = plant, C3 = x[0] * pid, Reset = ResetElement.FromBase(lag, x[1]) }],
///     Goal = new(DesignMetric.PeakError) { Input = LoopInput.Disturbance },
///     Limits = [new(new(DesignMetric.PeakError), 2)],
///     From = Frequency.FromHertz(2),
///     To = Frequency.FromHertz(2000),
/// });
/// Console.WriteLine($"{result.Best.Goal?.Value} with resets, {result.Linear?.Goal?.Value} without");
/// </code>
/// </example>
public static class Tuner
{
    // The parts of the progress that the linear designs take. They need no search for the resets, so they are quick.
    private const double LinearShare = 0.1, RivalShare = 0.3;

    // A free filter gives the goal several valleys.
    private const int RivalSearches = 6;

    /// <summary>Searches the whole range of every variable, on all cores.</summary>
    /// <param name="problem">The variables, the goal and the limits.</param>
    /// <param name="options">The seed, the effort, and where to report progress.</param>
    /// <param name="cancellation">Stops the search, which then returns the best that it has confirmed.</param>
    /// <exception cref="ArgumentException">The problem or the effort is out of range.</exception>
    /// <exception cref="OperationCanceledException">It was stopped before any design with resets was tried.</exception>
    public static TuningResult Run(
        TuningProblem problem, TuningOptions? options = null, CancellationToken cancellation = default)
    {
        (problem, options) = (problem.Checked(), options ?? new());
        if (options.Effort is not (>= 0.01 and <= 100) || problem.Variables.Count == 0)
        {
            throw new ArgumentException(
                problem.Variables.Count == 0
                    ? "There is no variable to tune." : "The effort is a factor from 0.01 to 100.");
        }

        var space = DesignSpace.Of(problem, isLinear: false, cancellation);
        var (search, resets) = (new DesignSearch(space, options, cancellation), space.Problem.HasResets);
        void Run(DesignSearch one, int searches, string stage, double from, double to) => one.Run(searches, done =>
            options.Progress?.Invoke(new(
                from + (to - from) * done, one != search, stage, one.Best is { IsFeasible: true } best
                    ? best.Goal!.Value : null)));

        var (start, linear, rival, rivalProblem) = default((TunedDesign?, TunedDesign?, DesignSearch?, TuningProblem?));
        TuningResult Result(TunedDesign best, bool isComplete) => new(best, linear, start, isComplete)
        {
            Rival = rival?.Best,
            RivalProblem = rivalProblem,
            NearMiss = search.NearMiss,
        };
        try
        {
            var values = StartOf(problem);
            start = values is null ? null : search.Enter(values);
            if (!resets)
            {
                Run(search, 1, "tuning", 0, 1);
                return Result(linear = search.Best!, isComplete: true);
            }

            var plain = new DesignSearch(DesignSpace.Of(problem, isLinear: true, cancellation), options, cancellation);
            _ = values is null ? null : plain.Enter(values);
            Run(plain, 1, "without resets", 0, LinearShare);
            linear = plain.Best!;
            Run(search, 1, "with resets", LinearShare, problem.Rival is null ? 1 : 1 - RivalShare);

            // Where the bounds allow γ = 1, the linear design is among those with resets. It enters last, as it would
            // draw the search into its own valley.
            if (linear.IsFeasible && !IsAsGood(search.Best!, linear, problem.Goal))
            {
                search.Enter(
                    [.. problem.Variables.Zip(linear.Values, (range, value) => range.IsOfResets ? range.To : value)]);
            }

            if (problem.Rival?.Invoke(search.Best!.Values)?.Checked() is { } other)
            {
                (rivalProblem, rival) =
                    (other, new(DesignSpace.Of(other, isLinear: false, cancellation), options, cancellation));
                Run(rival, RivalSearches, "linear rival", 1 - RivalShare, 1);
            }

            return Result(search.Best!, isComplete: true);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return Result(search.Best ?? throw new OperationCanceledException(cancellation), isComplete: false);
        }
    }

    /// <summary>The check that every result of <see cref="Run"/> has passed, for the design as it is.</summary>
    internal static TunedDesign Check(TuningProblem problem, CancellationToken cancellation) =>
        DesignSpace.Of(problem.Checked(), isLinear: false, cancellation).Check(StartOf(problem)!, null, cancellation)
            .Design!;

    /// <summary>Whether a design is feasible, with a goal that is no worse than that of another feasible one.</summary>
    internal static bool IsAsGood(TunedDesign one, TunedDesign other, Criterion goal) =>
        one.IsFeasible && goal.Level(one.Goal!.Value) <= goal.Level(other.Goal!.Value);

    private static double[]? StartOf(TuningProblem problem) => problem.Variables.All(one => one.Start is not null)
        ? [.. problem.Variables.Select(variable => variable.Start!.Value)]
        : null;
}
