using System.Globalization;
using System.Text;
using Hosidf.Library.Text;
using Hosidf.Verification;
using static Hosidf.Library.Text.TextTable;

namespace Hosidf.Library.Gating;

/// <summary>For a person: a table for each kind of check, the findings, and the verdict.</summary>
internal static class GateText
{
    private const int FindingsPerCheck = 3;

    public static string Of(GateResult result)
    {
        var text = new StringBuilder();
        foreach (var kind in result.Checks.GroupBy(check => check.Kind))
        {
            text.Append(Heading(kind.Key)).Append('\n').Append(Table(kind)).Append('\n');
            if (kind.Key == CheckCatalog.Plausibility)
            {
                text.Append(CheckCatalog.Find(kind.First().Name).Meaning).Append("\n\n");
            }
        }

        var shown = new HashSet<string>();
        foreach (var paragraph in Reasons(result).Concat(result.Checks.SelectMany(check => Findings(check, shown))))
        {
            text.AppendJoin('\n', paragraph.Select(Printable)).Append("\n\n");
        }

        return text.Append(result.Summary).Append('\n').ToString();
    }

    /// <summary>The number of points with each outcome.</summary>
    public static string Outcomes(GateResult result)
    {
        var table = new TextTable("outcome", "points") { TextColumns = 1 };
        foreach (var (outcome, count) in result.Checks.SelectMany(check => check.Outcomes))
        {
            table.Add(outcome, Plain(count));
        }

        return $"{table}\n";
    }

    private static string Heading(string kind) => kind switch
    {
        "agreement" => "Agreement of the engine with the simulator",
        "model-error" => "Model error of the approximate methods, against its record",
        "data" => "Agreement of the measured data with their fit, within their uncertainty",
        "published-measurements" => "Plausibility against the paper's measurements",
        _ => char.ToUpperInvariant(kind[0]) + kind[1..].Replace('-', ' '),
    };

    private static TextTable Table(IEnumerable<CheckResult> checks)
    {
        var table = new TextTable("subject", "check", "verdict", "measure", "points", "error", "tolerance")
        {
            TextColumns = 4,
        };
        foreach (var check in checks)
        {
            var (worst, points) = (check.Worst?.Value, check.Compared == 0 ? "" : Plain(check.Compared));
            table.Add([check.Subject, check.Name, Word(check.Verdict), .. Cells(worst, points)]);

            // Where there is one check, there is room for all its measures. Those of the data are all that it gives.
            var showsAll = checks.Count() == 1 || check.Kind == "data";
            foreach (var other in check.Measures.Where(measure => showsAll && measure.Name != worst?.Name))
            {
                table.Add(["", "", "", .. Cells(other, "")]);
            }
        }

        return table;
    }

    private static string[] Cells(Measure? measure, string points) =>
        [measure?.Name ?? "", points, Size(measure?.Error), Size(measure?.Tolerance)];

    private static string Word(Verdict verdict) => GateResult.NameOf(verdict).Replace('-', ' ') is var word
        && verdict is Verdict.Failed or Verdict.CouldNotRun ? word.ToUpperInvariant() : word;

    private static string Size(double? value) => value switch
    {
        null => "",
        > 0 and < 1e-3 => value.Value.ToString("0.#e0", CultureInfo.InvariantCulture),
        _ => value.Value.ToString("g3", CultureInfo.InvariantCulture),
    };

    private static IEnumerable<string[]> Reasons(GateResult result) =>
        from check in result.Checks
        where check.Verdict is Verdict.DoesNotApply or Verdict.Passed && check.Reason.Length > 0
        group check.Name by (check.Subject, check.Verdict, check.Reason) into same
        group same.Key.Subject by (Names: string.Join(", ", same), same.Key.Verdict, same.Key.Reason) into alike
        let extent = alike.Key.Names == "data" ? "The fit"
            : alike.Key.Verdict == Verdict.Passed ? "Left out at some points"
            : "Does not apply"
        select new[] { $"{extent}: {alike.Key.Names} on {string.Join(", ", alike)}", $"  {alike.Key.Reason}" };

    private static IEnumerable<string[]> Findings(CheckResult check, HashSet<string> shown)
    {
        foreach (var finding in check.Findings.Take(FindingsPerCheck).Where(finding => shown.Add(finding.Message)))
        {
            yield return
            [
                $"{(check.Verdict == Verdict.Passed ? "Tolerated" : Word(finding.Verdict))}: {check.Name}",
                $"  {finding.Message}",
                .. finding.Reproduce.Select(command => $"    {command}"),
            ];
        }

        if (check.Findings.Length - FindingsPerCheck is > 0 and var more)
        {
            yield return [$"... and {Plain(more)} more in {check.Name} on {check.Subject}. --json lists them all."];
        }
    }
}
