using Hosidf.Engine;
using Hosidf.Formats.Loops;
using Hosidf.Verification;

namespace Hosidf.Reports.Pages;

/// <summary>The verdict, what each page found, and the gate's checks.</summary>
internal static class IndexPage
{
    public static Page Of(GateResult gate, IReadOnlyList<LoadedLoop> loops, IReadOnlyList<Page> pages)
    {
        var page = new Page("README", "Validation report");
        page.Say($"**{gate.Summary}**");
        page.Say("That is the verdict of the accuracy gate, `hosidf verify`, which holds the engine to an "
            + "independent simulator and to any recorded traces. It says whether the numbers can be trusted, not "
            + "whether a design is good.");
        page.List(loops.Where(loop => Stability.Check(loop.Loop).BaseLinear.Verdict == StabilityVerdict.Unstable)
            .Select(loop => $"**{Page.Plain(loop.Name)}: the closed loop is unstable without its resets.**"));
        foreach (var other in pages)
        {
            page.Heading($"[{other.Title}]({other.FileName})");
            page.List(other.Findings);
        }

        page.Heading("The gate's checks");
        page.Say("Each cell gives the verdict and the number of points that were compared. The `model-` checks hold "
            + "the error of an approximate method to its record.");
        var names = Verification.Gate.CheckNames;
        page.Table(
            ["loop", .. names.Select(name => $"`{name}`")],
            loops.Select(loop => names
                .Select(name => Cell(
                    gate.Checks.FirstOrDefault(check => check.Subject == loop.Source && check.Name == name)))
                .Prepend(Page.Plain(loop.Id))
                .ToArray()));
        page.List(loops.SelectMany(loop => Reasons(gate, loop)));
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

    private static string Cell(CheckResult? check) =>
        check is null ? Digits.None
        : check.Compared > 0 ? $"{Words(check.Verdict)} ({Digits.Whole(check.Compared)})"
        : Words(check.Verdict);

    // A finding's own message has more digits than machines agree on.
    private static IEnumerable<string> Reasons(GateResult gate, LoadedLoop loop) =>
        from check in gate.Checks
        where check.Subject == loop.Source && check.Verdict != Verdict.Passed
        group $"`{check.Name}`" by check.Verdict == Verdict.Failed || check.Reason.Length == 0
            ? "`hosidf verify` gives the places and the values."
            : Page.Plain(check.Reason) into same
        select $"{Page.Plain(loop.Id)}, {string.Join(", ", same)}: {same.Key}";
}
