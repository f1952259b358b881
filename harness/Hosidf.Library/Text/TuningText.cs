using Hosidf.Analysis.Tuning;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Text;

/// <summary>The design as it was, as tuned, and tuned without resets, side by side.</summary>
internal static class TuningText
{
    public static string Of(TunedLoop tuned)
    {
        var (problem, result) = (tuned.Problem, tuned.Result);
        var table = new TextTable("", "", "before", tuned.IsFeasible ? "tuned" : "closest", "at Hz", "linear")
        {
            TextColumns = 2,
        };
        foreach (var (j, variable) in problem.Variables.Index())
        {
            var linear = result.Linear is { } design ? TunedLoop.LinearValue(variable, design.Values[j]) : null;
            table.Add(
                variable.Name,
                $"{Plain(variable.From)} to {Plain(variable.To)}",
                Plain(variable.Start!.Value),
                Plain(result.Best.Values[j]),
                "",
                linear is { } value ? Plain(value) : "-");
        }

        void Row(string name, string wanted, Func<TunedDesign, WorstValue?> read)
        {
            string Cell(TunedDesign? design) =>
                design is not null && read(design) is { } worst ? Number(worst.Value) : "-";
            var at = read(result.Best) is { Frequency: { } frequency } found
                ? Number(frequency.Hertz) + (found.Case > 0 ? $" (case {Plain(found.Case)})" : "")
                : "";
            table.Add(name, wanted, Cell(result.Start), Cell(result.Best), at, Cell(result.Linear));
        }

        table.Add("");
        var direction = problem.Goal.IsOfOpenLoop ? "maximise" : "minimise";
        Row(CriterionNames.InWords(problem.Goal), direction, design => design.Goal);
        foreach (var (k, limit) in problem.Limits.Index())
        {
            Row(
                CriterionNames.InWords(limit.Criterion),
                CriterionNames.InWords(limit),
                design => design.Limits.ElementAtOrDefault(k));
        }

        Row("base-linear margin", $"at least {Plain(problem.BaseMargin)}", design => design.BaseMargin);
        return $"{Printable(tuned.LoopName)}: {Plain(problem.From.Hertz)} to {problem.To}, "
            + $"seed {Plain(tuned.Seed)}\n\n{table}\n"
            + string.Concat(tuned.Conclusions.Select(sentence => $"{Printable(sentence)}\n"));
    }
}
