using Hosidf.Engine;
using Hosidf.Formats.Loops;
using static System.FormattableString;

namespace Hosidf.Analysis.Tuning;

/// <summary>Says what the numbers of a tuning mean.</summary>
internal static class TuningConclusions
{
    // Two searches of one problem differ by a few tenths of a per cent, so a smaller gain shows nothing.
    private const double NoGain = 0.005;
    private const double LittleGain = 0.1;

    // A value within this part of its range, or of its bound, is taken to be held by it.
    private const double Touching = 0.002;

    public static IEnumerable<string> Of(TunedLoop tuned)
    {
        var (problem, result, best) = (tuned.Problem, tuned.Result, tuned.Result.Best);
        if (!result.IsComplete)
        {
            yield return "The search was stopped, so this is the best design that it had confirmed.";
        }

        if (!best.IsFeasible)
        {
            yield return $"No feasible design was found. {Obstacle(problem, best)}";
        }
        else if (!tuned.IsImproved)
        {
            yield return $"Nothing better than the start was found. {WhyNoBetter(problem, result)}".TrimEnd();
        }

        if (best.IsFeasible && best.BaseMargin!.Value < problem.BaseMargin * (1 + 10 * Touching))
        {
            var loop = tuned.HasResets ? "base-linear loop" : "loop";
            yield return Invariant($"The {loop} has little more than its least margin, {problem.BaseMargin}.");
        }

        var held = problem.Variables.Zip(best.Values).Where(pair => IsAtBound(pair.First, pair.Second)).ToList();
        if (result.IsComplete && best.Fault is null && held is not [])
        {
            yield return $"At the end of its range: {string.Join(", ", held.Select(pair => pair.First.Name))}. "
                + "A wider one may do better.";
        }

        if (HighestPole(result) is { } hertz
            && problem.Limits.All(limit => (limit.Criterion.To ?? problem.To).Hertz < hertz))
        {
            yield return Invariant($"The rival has poles at {hertz:G4} Hz, above every limit's range, where it may ")
                + "amplify noise. For a fair match, give the limit on u a wider hz.";
        }

        if (tuned.HasResets && AgainstRival(problem, result) is { } verdict)
        {
            yield return verdict;
        }
    }

    private static bool IsAtBound(TuningVariable variable, double value) => new[] { variable.From, variable.To }
            .Any(end => Math.Abs(value - end) <= Touching * Math.Min(variable.To - variable.From, Math.Abs(end)))
            && !(variable.IsOfResets && value > 1 - Touching && variable.To == 1);

    private static double? HighestPole(TuningResult result) => result.Rival is { IsFeasible: true } rival
        ? result.RivalProblem!.Variables.Zip(rival.Values)
            .Where(pair => LinearRival.IsPoleFrequency(pair.First)).Max(pair => (double?)pair.Second)
        : null;

    private static string WhyNoBetter(TuningProblem problem, TuningResult result)
    {
        var (start, goal) = (result.Start!, problem.Goal);
        var outside =
            problem.Variables.Where(one => one.Start < one.From || one.Start > one.To).Select(one => one.Name).ToList();
        var met = problem.Limits.Zip(start.Limits)
            .Where(pair => Math.Abs(pair.Second.Value - pair.First.Bound) <= 10 * Touching * pair.First.Bound)
            .Select(pair => CriterionNames.InWords(pair.First.Criterion)).ToList();
        return outside is not [] ? $"The start lies outside the range of {string.Join(", ", outside)}."
            : !result.IsComplete ? ""
            : result.NearMiss is { } miss
                && (miss.Goal is null || goal.Level(miss.Goal.Value) < goal.Level(start.Goal!.Value) - NoGain)
                ? $"Designs that looked better failed a closer look. {Obstacle(problem, miss)}"
            : met is not [] ? $"The start already lies on the limit of {string.Join(" and of ", met)}."
            : "No values within the ranges gave a better goal.";
    }

    /// <summary>A design with γ = 1 is a linear one too, so the rival is no worse than that.</summary>
    private static string? AgainstRival(TuningProblem problem, TuningResult result)
    {
        var (goal, best) = (problem.Goal, result.Best);
        var rival = new[] { result.Rival, result.Linear }.OfType<TunedDesign>().Where(design => design.IsFeasible)
            .MinBy(design => goal.Level(design.Goal!.Value));
        var isSettled = result is { IsComplete: true, Rival: not null };
        if (rival is null || !best.IsFeasible)
        {
            return rival is not null ? "A linear controller does keep the limits."
                : best.IsFeasible && isSettled
                    ? $"Reset buys a feasible design: no linear rival was found. {Obstacle(problem, result.Rival!)}"
                : null;
        }

        var (reset, linear) = (best.Goal!.Value, rival.Goal!.Value);
        var gain = reset == linear ? 0 : (goal.IsMaximised ? reset - linear : linear - reset) / Math.Abs(linear);
        var other = rival == result.Rival ? "for a linear controller of the same order" : "with gamma = 1";
        var figures = Invariant($"{CriterionNames.InWords(goal)} is {reset:g4} with resets, and {linear:g4} {other}");
        return gain switch
        {
            _ when goal is { Metric: DesignMetric.Sigma2 or DesignMetric.Resets or DesignMetric.ResetRisk }
                or { Metric: DesignMetric.Slack } or { Scenario: not null, Figure: ScenarioFigure.Resets } =>
                "Reset buys nothing here: a linear controller keeps the limits too, and nothing resets.",
            < -NoGain => $"Reset is not worth it here: {figures}.",
            < NoGain => $"Reset buys nothing here: {figures}.",
            _ when !isSettled => "The linear rival was not tuned to the end, so it is open whether reset is worth it.",
            < LittleGain => Invariant($"Reset buys only {100 * gain:0.0}% here: {figures}."),
            < double.PositiveInfinity => Invariant($"Reset buys {100 * gain:0}%: {figures}."),
            _ => $"Reset is worth it here: {figures}.",
        };
    }

    private static string Obstacle(TuningProblem problem, TunedDesign closest) => closest.Fault is { } fault
        ? $"Even the closest design fails: {fault}"
        : closest.BrokenLimits is [] ? "They lie too near a limit to be sure of."
        : "In the way: " + string.Join("; ", closest.BrokenLimits.Select(
            k => CriterionNames.InWords(problem.Limits[k], closest.Limits[k], "the closest design"))) + ".";
}
