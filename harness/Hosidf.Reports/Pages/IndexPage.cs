using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Verification;

namespace Hosidf.Reports.Pages;

/// <summary>What a reviewer signs: the verdict, what stands behind it, and what each page found.</summary>
internal static class IndexPage
{
    /// <summary>A smaller error may be rounding, whose digits differ between machines. It gets a bound.</summary>
    private const double Rounding = 1e-6;

    /// <summary>That bound is at least this part of the tolerance, so that it seldom lies near the error.</summary>
    private const double Negligible = 0.01;

    public static Page Of(GateResult gate, IReadOnlyList<LoadedLoop> loops, IReadOnlyList<Page> pages)
    {
        var page = new Page("README", "Validation report");
        page.Say($"**{gate.Summary}**");
        page.Say($"That is the verdict of the accuracy gate of Hosidf {Version}, `hosidf verify`, which holds the "
            + "engine to an independent simulator and to any recorded traces. It says whether the numbers can be "
            + "trusted, not whether a design is good.");
        foreach (
            var loop in loops.Where(one => Stability.Check(one.Loop).BaseLinear.Verdict == StabilityVerdict.Unstable))
        {
            page.Say($"**{Page.Plain(loop.Name)}: the closed loop is unstable without its resets.**");
        }
        page.List(pages.SelectMany(other => other.Cautions).Distinct().Select(caution => $"**{caution}**"));
        Checks(page, gate);
        Independence(page);
        foreach (var other in pages)
        {
            page.Heading($"[{other.Title}]({other.FileName})");
            page.List(other.Findings);
        }

        Subjects(page, gate, loops);
        return page;
    }

    /// <summary>A verdict in words, in bold where it keeps the gate from passing.</summary>
    public static string Words(Verdict verdict) => verdict switch
    {
        Verdict.Passed => "passed",
        Verdict.Failed => "**failed**",
        Verdict.CouldNotRun => "**could not run**",
        _ => "does not apply",
    };

    private static string Version => typeof(ResetLoop).Assembly.GetName().Version!.ToString(3);

    private static void Checks(Page page, GateResult gate)
    {
        page.Heading("What was checked");
        page.Say("A check runs once on each loop or trace, and compares it at many points. The manual's page on the "
            + "accuracy gate defines each error. A row has the run nearest to its tolerance. An error "
            + "that is only rounding is given as a bound, since its digits differ between machines; "
            + "`hosidf verify` prints them.");
        page.Table(
            ["check", "what it shows", "runs", "points"],
            gate.Overview.Select(check => new[]
            {
                $"`{check.Definition.Name}`",
                Page.Plain(check.Definition.Meaning),
                string.Join(", ", check.Results.GroupBy(result => result.Verdict).OrderBy(same => same.Key)
                    .Select(same => $"{Words(same.Key)}: {Digits.Whole(same.Count())}")),
                Digits.Whole(check.Compared),
            }));
        page.Table(["check", "error of", "worst error", "tolerance"], gate.Overview.SelectMany(Measures));
    }

    /// <summary>
    /// A row for each error that is more than rounding, and one for all others under their widest tolerance: which is
    /// the worst differs between machines.
    /// </summary>
    private static IEnumerable<string[]> Measures(CheckOverview check)
    {
        static string Limit(Measure measure) => measure.Tolerance is { } limit ? Digits.Scientific(limit) : "none";
        string[] Row(IEnumerable<Measure> alike, string error) =>
        [
            $"`{check.Definition.Name}`",
            Page.Plain(string.Join(", ", alike.Select(one => one.Name).Distinct().Order(StringComparer.Ordinal))),
            error,
            Limit(alike.First()),
        ];

        Measure[] all = [.. check.Results.SelectMany(result => result.Measures)];
        Measure[] large =
        [
            .. all.Where(one => !(one.Error < Rounding) || one.Error > one.Tolerance)
                .OrderBy(one => one.Name, StringComparer.Ordinal)
                .ThenByDescending(one => Digits.Round(Math.Min(one.Share, 1 / Rounding), 2))
                .DistinctBy(one => one.Name),
        ];
        var small = all.Where(one => Array.TrueForAll(large, other => other.Name != one.Name))
            .GroupBy(one => one.Name)
                .SelectMany(same => same.Where(one => one.Tolerance == same.Max(x => x.Tolerance)));
        return small.OrderBy(one => one.Tolerance).GroupBy(Limit).Select(alike => Row(alike, Bound([.. alike])))
            .Concat(large.Select(one => Row([one], Digits.Scientific(one.Error))));
    }

    private static string Bound(Measure[] alike)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(alike.Max(one => one.Error))) + 1);
        var floor = Math.Min(Rounding, Negligible * alike[0].Tolerance ?? Rounding);
        return floor == 0 ? Digits.Scientific(0) : $"< {Digits.Scientific(Math.Max(decade, floor))}";
    }

    private static void Independence(Page page)
    {
        page.Heading("Why the simulator is independent");
        page.List(
        [
            "The engine solves for a periodic response from frequency responses. The simulator follows the loop in "
                + "time from rest, finds each reset as it comes, and takes harmonics from the signals that result.",
            "They are separate programs in two languages, C# and F#. Neither refers to the other, and a test holds "
                + "them to that. Each has its own realisation, matrix exponential and root finding.",
            "The simulator builds its blocks from the parsed loop file by its own algebra, so a mistake of the "
                + "engine's in building a loop shows as a difference.",
            "They do share the parser of loop files, the definition of the loop and the .NET runtime. Against a "
                + "mistake there, the tests hold both to closed forms and to values computed with NumPy and SciPy.",
            "Agreement shows that the model is solved rightly. Only a recording can show that the model describes "
                + "a real machine.",
        ]);
    }

    private static void Subjects(Page page, GateResult gate, IReadOnlyList<LoadedLoop> loops)
    {
        string Name(string subject) => Page.Plain(loops.FirstOrDefault(loop => loop.Source == subject)?.Id ?? subject);
        static string Names(IEnumerable<CheckResult> checks) =>
            string.Join(", ", checks.Select(one => $"`{one.Name}`"));

        page.Heading("Every run");
        page.Table(
            ["subject", "verdict", "checks"],
            from check in gate.Checks
            group check by (Subject: Name(check.Subject), check.Verdict) into same
            select new[] { same.Key.Subject, Words(same.Key.Verdict), Names(same) });

        // A finding's own message has more digits than machines agree on.
        page.List(
            from check in gate.Checks
            where check.Verdict != Verdict.Passed
            let reason = check.Verdict == Verdict.Failed || check.Reason.Length == 0
                ? "`hosidf verify` gives the places and the values."
                : Page.Plain(check.Reason)
            group check by (Subject: Name(check.Subject), reason) into same
            select $"{same.Key.Subject}, {Names(same)}: {same.Key.reason}");
    }
}
