using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>The shaping filter that the tuner found, beside the paper's.</summary>
internal static class ShapingPage
{
    private const int Points = 161;

    /// <summary>Figures closer than this part of the larger are a tie.</summary>
    private const double Tie = 0.1;

    private static readonly Merit[] Merits =
    [
        new("the largest `sigma2` (the tuner's goal)", design => Digits.Worst(design.Points.Select(Sigma2))),
        new("`S_3` at 100 Hz (the paper's goal)", design => design.ThirdAtTarget),
        new("the largest `S_3`", design => design.Largest(point => point.Harmonic(0, 3)?.Magnitude ?? double.NaN)),
        new("the peak of the pseudo-sensitivity", design => design.Largest(point => point.Signals[0].Peak)),
        new("the largest peak of `u`", design => design.Largest(point => point.Signals[2].Peak)),
        new("the peak of `e` at 10 Hz", design => design.Points[0].Signals[0].Peak),
    ];

    public static Page Of(CancellationToken cancellation)
    {
        var (paper, tuned, rate) = (BundledLoops.Load("shaped-cglp-pid"), Tuned(), PublishedFigures.Bundled.RateHz);
        Contest Between(string clock, Func<LoadedLoop, LoadedLoop> change) => new(
            clock, Solved.Of(change(paper), tuned.Band, cancellation),
            Solved.Of(change(tuned), tuned.Band, cancellation));
        Contest[] contests =
        [
            Between("in continuous time", loop => loop),
            Between($"at {Digits.Short(rate)} Hz", loop =>
                LoopVariants.Sampled(loop, rate, SamplingPage.LatencySeconds)),
        ];

        var page = new Page("shaping", "A tuned shaping filter beside the paper's");
        page.Say(
            "The paper chose its shaping filter to remove the third harmonic at 100 Hz. `hosidf tune` was given the "
            + "CgLp-PID with no filter, the crossover and the phase margin of the paper's design, and the goal of the "
            + $"least `sigma2` from {Digits.Hertz(tuned.Band.From)} to {Digits.Hertz(tuned.Band.To)}. It varied the "
            + "filter's zero and pole freely, and the element's pole and gamma between those of the paper's two reset "
            + "designs, since with more room the least `sigma2` is that of a loop that never resets. The problem is "
            + "`examples/design/shaping.toml`, and the tuner's result is `shaping-tuned.toml` beside it.");
        page.Say("Both were designed in continuous time. Each is also solved [as the stage would run it](sampling.md). "
            + $"The largest values are those of about {Digits.Whole(Points)} frequencies, under a reference. Values "
            + $"within {Digits.Share(Tie, 0)} of each other count as a tie.");
        page.Table(["design", "filter zero (Hz)", "filter pole (Hz)", "element pole (Hz)", "gamma"],
            [Parameters("paper", paper.Loop), Parameters("tuned", tuned.Loop)]);
        foreach (var contest in contests)
        {
            Add(page, contest);
        }

        return page;
    }

    private static LoadedLoop Tuned()
    {
        using var text = new StreamReader(typeof(ShapingPage).Assembly.GetManifestResourceStream("shaping-tuned")!);
        return LoopVariants.Evaluate(LoopDocument.Parse(text.ReadToEnd(), "shaping-tuned"));
    }

    private static double Sigma2(ResultPoint point) => point.Sigma2 ?? double.NaN;

    private static string[] Parameters(string name, ResetLoop loop)
    {
        var filter = (TransferFunction)loop.Cs;
        static string Corner(IReadOnlyList<double> factor) => Digits.Fixed(factor[1] / factor[0] / Math.Tau, 1);
        return
        [
            name,
            Corner(filter.Numerator[0]),
            Corner(filter.Denominator[0]),
            Digits.Fixed(-loop.Reset.A[0][0] / Math.Tau, 1),
            Digits.Fixed(loop.Reset.Gamma[0], 2),
        ];
    }

    private static void Add(Page page, Contest contest)
    {
        var (paper, tuned) = (contest.Paper, contest.Tuned);
        var rows = Array.ConvertAll(Merits, one => (one.Name, Paper: one.Of(paper), Tuned: one.Of(tuned)));
        static string Winner(double paper, double tuned) =>
            Math.Abs(paper - tuned) <= Tie * Math.Max(paper, tuned) ? "a tie" : tuned < paper ? "tuned" : "paper's";
        IEnumerable<string> Wins(string design) =>
            from row in rows
            where Winner(row.Paper, row.Tuned) == design
            let factor = Math.Max(row.Paper / row.Tuned, row.Tuned / row.Paper)
            select $"the {design} design is {Digits.Short(factor, 2)} times lower in {row.Name}";

        var heading = char.ToUpperInvariant(contest.Clock[0]) + contest.Clock[1..];
        page.Heading(heading);
        page.Say($"The paper's design crosses over at {paper.Crossover}, and the tuned one at {tuned.Crossover}.");
        page.Table(
            ["size of", "paper", "tuned", "smaller"],
            rows.Select(row => new[]
            {
                row.Name,
                Digits.Scientific(row.Paper, 3),
                Digits.Scientific(row.Tuned, 3),
                Winner(row.Paper, row.Tuned),
            }));
        string[] wins = [.. Wins("tuned"), .. Wins("paper's")];
        page.Findings.Add(wins.Length == 0
            ? $"{heading}, the two designs tie in everything."
            : $"{heading}, {string.Join("; ", wins)}. They tie in {Digits.Whole(rows.Length - wins.Length)} of "
                + $"{Digits.Whole(rows.Length)} figures.");
        Chart Plot(Axis scale, Func<string, Pen, ResultPoint[], PlotLine> line) => new(
            "", Axis.Hertz, scale,
            [line("paper", Pen.Number(1), paper.Points), line("tuned", Pen.Number(0), tuned.Points)]);
        page.Show(paper.IsSampled ? "sampled" : "continuous", new($"Two shaping filters, {contest.Clock}", 2,
        [
            Plot(new("sigma2 (parts per million)"), (label, pen, points) =>
                new(label, pen, points.Hertz(), points.Select(point => 1e6 * Sigma2(point)))),
            Plot(new("|S_3| (dB)"), (label, pen, points) => PlotLines.Harmonic(label, pen, points, 0, 3)),
            Plot(new("Pseudo-sensitivity (ratio)"), (label, pen, points) => PlotLines.Peaks(label, pen, points, 0)),
            Plot(new("Peak of u (per unit of r)"), (label, pen, points) => PlotLines.Peaks(label, pen, points, 2)),
        ]));
        page.List(
            SharedText.Gaps("The paper's design", paper.Points).Concat(SharedText.Gaps("The tuned one", tuned.Points)));
    }

    private sealed record Merit(string Name, Func<Solved, double> Of);

    private sealed record Contest(string Clock, Solved Paper, Solved Tuned);

    private sealed record Solved(ResultPoint[] Points, double ThirdAtTarget, string Crossover, bool IsSampled)
    {
        public static Solved Of(LoadedLoop loop, FrequencyBand band, CancellationToken cancellation)
        {
            var study = new Study(loop);
            ResultPoint[] Solve(IReadOnlyList<Frequency> grid) =>
                [.. study.Closed(new() { Frequencies = grid, Harmonics = 2 }, cancellation).Value.Points];
            var crossover = study.Margins.PhaseMargin!;
            return new(
                Solve(new ReferenceSolution(loop, cancellation).Grid(band, ShapingPage.Points)),
                Solve([PublishedFigures.Bundled.Frequency])[0].Harmonic(0, 3)!.Value.Magnitude,
                $"{Digits.Fixed(crossover.Frequency.Hertz, 1)} Hz with a margin of "
                    + $"{Digits.Fixed(crossover.PhaseMarginDegrees, 1)} degrees",
                loop.Loop.Sampling is not null);
        }

        public double Largest(Func<ResultPoint, double> size) =>
            Digits.Worst(Points.Where(point => point.HasAnswer).Select(size));
    }
}
