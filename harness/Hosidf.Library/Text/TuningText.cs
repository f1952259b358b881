using Hosidf.Analysis.Tuning;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Text;

/// <summary>
/// Designs side by side on their goal and limits: as it was, as tuned, with γ = 1, and the linear rival.
/// </summary>
internal static class TuningText
{
    public static string Of(TunedLoop tuned)
    {
        var (problem, result) = (tuned.Problem, tuned.Result);
        TunedDesign?[] others = tuned.HasResets ? [result.Linear, result.Rival] : [];
        string[] titles = ["gamma = 1", "rival"];
        var table = new TextTable(
            ["", "", "before", tuned.IsFeasible ? "tuned" : "closest", "at Hz", .. titles[..others.Length]])
        {
            TextColumns = 2,
        };
        var ofRival = result.RivalProblem?.Variables.Zip(result.Rival?.Values ?? []).ToList() ?? [];
        static string Cell(double? value) => value is { } number ? Plain(number) : "-";
        void Variable(TuningVariable variable, double? before, double? after, double? linear)
        {
            var rival = ofRival.Where(pair => pair.First.Name == variable.Name).Select(pair => (double?)pair.Second);
            string[] last = [Cell(linear), Cell(rival.FirstOrDefault())];
            table.Add([variable.Name, $"{Plain(variable.From)} to {Plain(variable.To)}", Cell(
                before), Cell(after), "", .. last[..others.Length]]);
        }

        foreach (var (j, variable) in problem.Variables.Index())
        {
            var linear = result.Linear is { } design ? TunedLoop.LinearValue(variable, design.Values[j]) : null;
            Variable(variable, variable.Start, result.Best.Values[j], linear);
        }

        ofRival.Where(pair => !problem.Variables.Any(own => own.Name == pair.First.Name)).ToList()
            .ForEach(pair => Variable(pair.First, null, null, null));
        table.Add("");
        foreach (var (name, wanted, read) in Rows(problem, hasGoal: true, tuned.HasResets))
        {
            string Of(TunedDesign? design) => design is null ? "-" : Value(read(design));
            table.Add(
                [name, wanted, Of(result.Start), Of(result.Best), Place(read(result.Best)), .. others.Select(Of)]);
        }

        return $"{Printable(tuned.LoopName)}: {Plain(problem.From.Hertz)} to {problem.To}, "
            + $"seed {Plain(tuned.Seed)}\n\n{table}\n"
            + string.Concat(tuned.Conclusions.Select(sentence => $"{Printable(sentence)}\n"));
    }

    public static string Of(string name, CheckedLoop loop, bool hasResets)
    {
        var (problem, design) = (loop.Problem, loop.Design);
        var table = new TextTable("", "", "worst", "at Hz", "") { TextColumns = 2 };
        foreach (var (k, (what, wanted, read)) in Rows(problem, loop.HasGoal, hasResets).Index())
        {
            var (limit, worst) = (loop.HasGoal ? k - 1 : k, read(design));
            var isBroken =
                limit < problem.Limits.Count ? design.BrokenLimits.Contains(limit) : worst?.Value < problem.BaseMargin;
            table.Add(what, wanted, Value(worst), Place(worst), limit < 0 || worst is null ? "" : isBroken
                ? "BROKEN" : "holds");
        }

        return $"{Printable(name)}: {Plain(problem.From.Hertz)} to {problem.To}\n\n{table}\n"
            + (design.IsFeasible ? "The loop keeps every limit in every case.\n" : "");
    }

    private static string Value(WorstValue? worst) => worst is null ? "-"
        : double.IsPositiveInfinity(worst.Value) ? "not settled"
        : Number(worst.Value);

    private static string Place(WorstValue? worst) => ((worst?.Frequency is { } at ? Number(at.Hertz) : "")
        + (worst?.Case > 0 ? $" (case {Plain(worst.Case)})" : "")).Trim();

    private static IEnumerable<(string Name, string Wanted, Func<TunedDesign, WorstValue?> Read)> Rows(
        TuningProblem problem, bool hasGoal, bool hasResets)
    {
        if (hasGoal)
        {
            yield return (Printable(CriterionNames.InWords(problem.Goal)), problem.Goal.IsMaximised
                ? "maximise" : "minimise", design => design.Goal);
        }

        foreach (var (k, limit) in problem.Limits.Index())
        {
            yield return (Printable(CriterionNames.InWords(limit.Criterion)), CriterionNames.InWords(limit), design =>
                design.Limits.ElementAtOrDefault(k));
        }

        yield return (hasResets ? "base-linear margin" : "modulus margin", $"at least {Plain(problem.BaseMargin)}",
            design => design.BaseMargin);
    }
}
