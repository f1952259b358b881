using Hosidf.Formats.Golden;
using Hosidf.Verification;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>The paper's numbers beside ours.</summary>
internal static class PaperNumbersPage
{
    private static readonly string[] Header = ["controller", "figure", "paper", "here", "difference"];

    public static Page Of(IReadOnlyList<CheckResult> checks)
    {
        var (paper, ours) = (PublishedFigures.Bundled, PaperNumbers.Compute());
        var page = new Page("paper-numbers", "The paper's numbers beside ours");
        page.Say($"The published figures are in `golden/published.toml`, from {Page.Plain(paper.Source)}. The paper "
            + "leaves the pole and the gain of the CgLp's lead open. The gain here is chosen for its crossover, and "
            + "nothing else is tuned.");
        page.Heading("What the paper computed");
        page.Table(Header, ours.SelectMany(Computed));
        page.Say($"The third harmonics are at {Digits.Hertz(paper.Frequency)}. The shaped design aims a null there, "
            + "and next to a null a small change of a parameter is a large relative change of the harmonic.");
        page.Heading("What the paper measured");
        page.Say($"The paper measured these on its stage, under a reference of {Digits.Short(1e9 * paper.Amplitude)} "
            + $"nm at {Digits.Hertz(paper.Frequency)}, which is {Digits.Short(paper.Amplitude / paper.Resolution)} "
            + "steps of the encoder. Ours are predictions of the `exact` method, without sampling or quantisation. "
            + "The paper gives the control in volts, so only its ratios compare.");
        page.Table(Header, ours.SelectMany(one => Measured(one, ours[0])));
        page.Heading("The gate's checks of these");
        page.Table(["check", "verdict"],
            checks.Select(check => new[] { Page.Plain(check.Subject), IndexPage.Words(check.Verdict) }));
        var margin = ours.Max(one => Math.Abs(one.PhaseMarginDegrees - one.Row.Published.PhaseMarginDegrees));
        var control = ours.Max(one => Math.Abs(Control(one, ours[0]).Ours / Control(one, ours[0]).Paper - 1));
        page.Findings.Add($"The phase margins differ from the paper's by at most {Digits.Fixed(margin, 2)} degrees.");
        page.Findings.Add("The predicted peak errors differ from the paper's measurements by at most "
            + $"{Digits.Share(ours.Max(one => Math.Abs(one.Row.Deviation)), Methods.Floor)}, where the gate allows "
            + $"{Digits.Share(paper.PeakErrorTolerance, 0)}. The ratios of the peak controls differ by at most "
            + $"{Digits.Share(control, Methods.Floor)}.");
        return page;
    }

    private static IEnumerable<string[]> Computed(ControllerNumbers ours)
    {
        var (paper, name) = (ours.Row.Published, Page.Plain(ours.Name));
        yield return
        [
            name,
            "crossover (Hz)",
            (paper.IsCrossoverLowerBound ? "above " : "") + Digits.Short(paper.CrossoverHz),
            Digits.Fixed(ours.CrossoverHz, 1),
            paper.IsCrossoverLowerBound ? Digits.None : Digits.Signed(ours.CrossoverHz - paper.CrossoverHz, 1),
        ];
        yield return
        [
            name,
            "phase margin (deg)",
            Digits.Short(paper.PhaseMarginDegrees),
            Digits.Fixed(ours.PhaseMarginDegrees, 2),
            Digits.Signed(ours.PhaseMarginDegrees - paper.PhaseMarginDegrees, 2),
        ];
        if (paper is { L3: { } l3, S3: { } s3 })
        {
            yield return Relative(ours, "magnitude of `L_3`", l3, ours.L3);
            yield return Relative(ours, "magnitude of `S_3`, by Theorem 2", s3, ours.S3);
            yield return Relative(ours, "magnitude of `S_3`, here by `exact`", s3, ours.ExactS3);
        }
    }

    private static IEnumerable<string[]> Measured(ControllerNumbers ours, ControllerNumbers first)
    {
        yield return Relative(ours, "peak error (nm)", 1e9 * ours.Row.Published.PeakError, 1e9 * ours.Row.PeakError);
        if (!ReferenceEquals(ours, first))
        {
            var (paper, here) = Control(ours, first);
            yield return Relative(ours, $"peak control over the {Page.Plain(first.Name)}'s", paper, here);
        }
    }

    private static (double Paper, double Ours) Control(ControllerNumbers one, ControllerNumbers first) =>
        (one.Row.Published.PeakControl / first.Row.Published.PeakControl, one.Row.PeakControl / first.Row.PeakControl);

    private static string[] Relative(ControllerNumbers ours, string figure, double paper, double here) =>
    [
        Page.Plain(ours.Name),
        figure,
        Digits.Short(paper),
        Digits.Short(here),
        $"{Digits.Signed(100 * (here / paper - 1), 0)}%",
    ];
}
