using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>The paper's three controllers, in continuous time and as the stage's computer runs them.</summary>
internal static class SamplingPage
{
    /// <summary>The paper states no latency. This is half a sample at its rate.</summary>
    public const double LatencySeconds = 5e-5;

    private const int Points = 81;

    private static readonly double[] TabledHertz = [100, 250, 500];

    private static readonly FrequencyBand Wide = new(Frequency.FromHertz(10), Frequency.FromHertz(1000));
    private static readonly FrequencyBand Near = new(Frequency.FromHertz(70), Frequency.FromHertz(160));

    public static Page Of(CancellationToken cancellation)
    {
        var paper = PublishedFigures.Bundled;
        var delay = LatencySeconds + 0.5 / paper.RateHz;
        Controller[] controllers =
        [
            .. paper.Controllers.Select(one => BundledLoops.Load(one.Loop)).Select(loop => new Controller(
                loop,
                LoopVariants.Delayed(loop, delay),
                new(LoopVariants.Sampled(loop, paper.RateHz, LatencySeconds), cancellation))),
        ];
        var page = new Page("sampling", "Continuous against sampled");
        page.Say($"The paper analyses its controllers in continuous time and runs them at {Digits.Short(paper.RateHz)} "
            + $"Hz. Here each is also solved as it runs: by Tustin's transform, with a hold, and with a latency of "
            + $"{Micro(LatencySeconds)}, which is our assumption. The middle course is to keep continuous time and "
            + $"add a delay of {Micro(delay)} for the latency and the hold. A sampled response depends on where the "
            + "samples fall in the period, so its curves are not smooth.");
        page.Show("controllers", new(
            "The paper's controllers, continuous and sampled",
            2,
            [.. controllers.SelectMany(controller => controller.Charts())]));
        Tabulate(page, controllers[1..]);
        Null(page, paper, controllers[1], controllers[2]);
        return page;
    }

    private static string Micro(double seconds) => $"{Digits.Short(1e6 * seconds)} µs";

    private static double Third(ResultPoint point) => point.Harmonic(0, 3)?.Magnitude ?? double.NaN;

    private static void Tabulate(Page page, Controller[] controllers)
    {
        Frequency[] grid = [.. TabledHertz.Select(Frequency.FromHertz)];
        List<string[]> rows = [];
        List<double> misses = [];
        foreach (var controller in controllers)
        {
            var (continuous, delayed, sampled) = controller.Sweeps(grid);
            var simulated = controller.Sampled.Beside(new("", "", LoopInput.Reference, sampled));
            for (var i = 0; i < grid.Length; i++)
            {
                var truth = simulated[i].Harmonic(0, 3)!.Value;
                var miss = (delayed[i].Harmonic(0, 3)!.Value - truth).Magnitude / truth.Magnitude;
                misses.Add(miss);
                rows.Add(
                [
                    Page.Plain(controller.Continuous.Name),
                    Digits.Fixed(TabledHertz[i], 0),
                    .. new[] { continuous[i], delayed[i], sampled[i] }.Select(one => Digits.Scientific(Third(one), 3)),
                    $"{Digits.Fixed(100 * miss, 0)}%",
                    Digits.Error((sampled[i].Harmonic(0, 3)!.Value - truth).Magnitude / truth.Magnitude, Methods.Floor),
                ]);
            }
        }

        page.Heading("The third harmonic");
        page.Say("The table gives `|S_3|`. Its last two columns are errors of the complex `S_3`, measured from the "
            + "simulator's plain recursion of the sampled loop.");
        page.Table(
            ["controller", "Hz", "continuous", "with the delay", "sampled", "error with the delay", "error, sampled"],
            rows);
        page.Findings.Add(
            $"A delay is no substitute for sampling: for the {Page.Plain(controllers[0].Continuous.Name)} "
            + $"at {Digits.Hertz(grid[^1])} it misses `S_3` by {Digits.Share(misses[grid.Length - 1], 0)}.");
    }

    private static void Null(Page page, PublishedFigures paper, Controller plain, Controller shaped)
    {
        var (continuous, delayed, sampled) = shaped.Sweeps([paper.Frequency]);
        var (depth, unshaped) = (Third(sampled[0]), Third(plain.Sweeps([paper.Frequency]).Sampled[0]));
        var finding = $"Sampling fills in the shaped design's null. At {Digits.Hertz(paper.Frequency)}, `|S_3|` is "
            + $"{Digits.Scientific(depth)}: {Digits.Short(depth / Third(delayed[0]), 2)} times the "
            + $"{Digits.Scientific(Third(delayed[0]))} of the continuous loop with the same delay, and "
            + $"{Digits.Short(depth / Third(continuous[0]), 2)} times that without. It is still "
            + $"{Digits.Short(unshaped / depth, 2)} times below the unshaped design's.";
        page.Heading("The null");
        page.Say($"{finding} The null needs a reset at the instant when the element's state passes through zero, and a "
            + "sampled controller resets up to a sample later, when the state has moved on. What is left of the null "
            + "lies at a higher frequency, and its depth depends on where the samples fall.");
        page.Findings.Insert(0, finding);
        page.Show("null", new(
            $"{shaped.Continuous.Name}: the null of the third harmonic", 1,
            [shaped.Thirds(Near, "") with { X = new("Frequency (Hz)") }]));
    }

    private sealed record Controller(LoadedLoop Continuous, LoadedLoop Delayed, ReferenceSolution Sampled)
    {
        public (ResultPoint[] Continuous, ResultPoint[] Delayed, ResultPoint[] Sampled) Sweeps(
            IReadOnlyList<Frequency> grid) =>
                (Solve(Continuous, grid), Solve(Delayed, grid), Solve(Sampled.Loaded, grid));

        /// <summary>The peak of e, and its third harmonic; or for a linear loop, its phase.</summary>
        public Chart[] Charts()
        {
            var sweeps = Sweeps(Sampled.Grid(Wide, Points));
            return
            [
                new(Continuous.Name, Axis.Hertz, new("Pseudo-sensitivity (ratio)"),
                    Lines(sweeps, (label, pen, points) => PlotLines.Peaks(label, pen, points, 0))),
                sweeps.Continuous.Any(point => Third(point) > 0)
                    ? Thirds(sweeps, Continuous.Name)
                    : new($"{Continuous.Name}, which has no third harmonic", Axis.Hertz, Axis.Degrees("arg S_1"),
                        Lines(sweeps, (label, pen, points) =>
                            new(label, pen, points.Hertz(), PlotLines.Harmonic(label, pen, points, 0, 1).Y[1]))),
            ];
        }

        public Chart Thirds(FrequencyBand band, string title) => Thirds(Sweeps(Sampled.Grid(band, Points)), title);

        private static Chart Thirds((ResultPoint[], ResultPoint[], ResultPoint[]) sweeps, string title) => new(
            title,
            Axis.Hertz,
            new("|S_3| (dB)"),
            Lines(sweeps, (label, pen, points) => PlotLines.Harmonic(label, pen, points, 0, 3)));

        private static PlotLine[] Lines(
            (ResultPoint[] Continuous, ResultPoint[] Delayed, ResultPoint[] Sampled) sweeps,
            Func<string, Pen, ResultPoint[], PlotLine> line) =>
        [
            line("continuous, with the delay", LineRole.Reference, sweeps.Delayed),
            line("continuous", Pen.Number(1), sweeps.Continuous),
            line("sampled", Pen.Number(0), sweeps.Sampled),
        ];

        private ResultPoint[] Solve(LoadedLoop loop, IReadOnlyList<Frequency> grid) =>
            [.. new Study(loop).Closed(new() { Frequencies = grid, Harmonics = 2 }, Sampled.Cancellation).Value.Points];
    }
}
