using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Formats.Golden;
using Hosidf.Formats.Loops;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>Every result figure of the paper, computed again.</summary>
internal static class PaperFiguresPage
{
    public static Frequency OpenFrequency { get; } = Frequency.FromHertz(4);

    public static Frequency ReferenceFrequency { get; } = Frequency.FromHertz(200);

    private static Frequency DisturbanceFrequency { get; } = Frequency.FromHertz(20);

    /// <summary>Near where Theorem 2 is farthest off in the peak of u, in the paper's Figure 9.</summary>
    private static Frequency SpikeFrequency { get; } = Frequency.FromHertz(10);

    public static Page Of(ReferenceSolution open, ReferenceSolution closed)
    {
        var page = new Page("paper-figures", "The paper's figures, computed again");
        page.Say($"The paper is {Page.Plain(PublishedFigures.Bundled.Source)}. Its figures are numbered as in the "
            + "authors' manuscript.");
        page.Say("Signals are given per unit of input, since a reset loop scales with its input. The paper's measured "
            + "curves are not here, as this project has no recordings of the stage. Nor is its curve of an earlier "
            + "open-loop method.");
        page.Heading("The open-loop example");
        ResponsesPage.OpenWaveform(page, open, OpenFrequency);
        Cite(page, "Figure 6");
        OpenErrors(page, open);
        Cite(page, "Figure 7");
        ResponsesPage.OpenBode(page, open);
        Cite(page, "Figure 8");
        page.Heading("The closed-loop example");
        ResponsesPage.Peaks(page, closed, LoopInput.Reference, ReferenceFrequency, Citation("Figure 9"));
        ResponsesPage.Peaks(page, closed, LoopInput.Disturbance, DisturbanceFrequency, Citation("Figure 10"));
        ResponsesPage.Sensitivities(page, closed, ClosedLoopMethod.Zhang);
        Cite(page, "Figure 11, which has `S_n` and `PS_n`");
        SpikeSection.Add(page, closed, SpikeFrequency, ReferenceFrequency);
        page.Heading("The case study");
        page.Say("The paper leaves the pole and the gain of the CgLp's lead open, so these loops are a reconstruction. "
            + "[The paper's numbers](paper-numbers.md) shows how close it comes.");
        ReferenceSolution[] controllers =
        [
            .. PublishedFigures.Bundled.Controllers
                .Select(one => new ReferenceSolution(BundledLoops.Load(one.Loop), open.Cancellation)),
        ];
        CaseOpenLoop(page, controllers);
        Cite(page, "Figures 14 and 15");
        CaseClosedLoop(page, controllers);
        Cite(page, "Figure 16, whose waveforms are measured");
        return page;
    }

    private static string Citation(string figure) => $"*Compare the paper's {figure}.*";

    private static void Cite(Page page, string figure) => page.Say(Citation(figure));

    private static void OpenErrors(Page page, ReferenceSolution open)
    {
        if (open.Open(OpenFrequency, 1) is not { HasAnswer: true } truth)
        {
            return;
        }

        var whole = truth["y"];
        PlotLine Error(int count, int index)
        {
            var series = Waveforms.Open(open.Loaded, OpenFrequency, count, open.Cancellation, asSeries: true)["y"];
            return PlotLines.Period($"N_h = {Digits.Whole(count)}", Pen.Number(index), OpenFrequency, [], phase =>
                100 * (series.At!(phase) - whole.At!(phase)) / whole.Peak);
        }

        PlotLine[] lines = [Error(1, 0), Error(2, 1), Error(10, 2), Error(200, 3)];
        var scale = new Axis("Error (% of the peak of y)");
        page.Show($"{open.Loaded.Id}-open-error", new(
            $"{open.Loaded.Name}: predicted minus simulated output at {Digits.Hertz(OpenFrequency)}",
            2,
            [
                new("", Axis.Milliseconds, scale, lines),
                new("The two longest series", Axis.Milliseconds, scale, lines[2..]),
            ]));
    }

    private static PlotLine[] Each(ReferenceSolution[] controllers, Func<string, Pen, int, PlotLine> line) =>
        [.. controllers.Select((controller, i) => line(controller.Loaded.Name, Pen.Number(i), i))];

    private static Chart Magnitude(
        ReferenceSolution[] controllers, ResultPoint[][] sweeps, int signal, string symbol, int order) => new(
        "",
        Axis.Hertz,
        new($"|{symbol}_{Digits.Whole(order)}| (dB)"),
        Each(controllers, (name, pen, i) => PlotLines.Harmonic(name, pen, sweeps[i], signal, order)));

    private static void CaseOpenLoop(Page page, ReferenceSolution[] controllers)
    {
        var zoom = Frequency.LogSpaced(Frequency.FromHertz(100), Frequency.FromHertz(300), 30);
        var wide = Array.ConvertAll(controllers, controller => ResponsesPage.OpenSweep(controller));
        var near = Array.ConvertAll(controllers, controller => ResponsesPage.OpenSweep(controller, zoom));
        Chart Bode(ResultPoint[][] sweeps, int order, string title) => new(
            Axis.Hertz,
            [Axis.Decibels($"|L_{Digits.Whole(order)}|"), Axis.Degrees($"arg L_{Digits.Whole(order)}")],
            Each(controllers, (name, pen, i) => PlotLines.Harmonic(name, pen, sweeps[i], 1, order, isLoopGain: true)))
        {
            Title = title,
        };
        page.Show("case-open", new(
            "Case study: open-loop harmonics",
            2,
            [Bode(wide, 1, ""), Bode(near, 1, "Near the crossover"), Bode(wide, 3, "")]));
    }

    private static void CaseClosedLoop(Page page, ReferenceSolution[] controllers)
    {
        var frequency = PublishedFigures.Bundled.Frequency;
        var sweeps = Array.ConvertAll(controllers, controller =>
            ResponsesPage.ClosedSweep(controller, ClosedLoopMethod.Zhang, LoopInput.Reference).Points.ToArray());
        var waves = Array.ConvertAll(controllers, controller => controller.Closed(frequency, LoopInput.Reference, 1));
        Chart OverTime(string signal) => new(
            $"Simulated at {Digits.Hertz(frequency)}",
            Axis.Milliseconds,
            new($"{signal} (per unit of r)"),
            Each(controllers, (name, pen, i) => PlotLines.Period(name, pen, waves[i], signal)));
        page.Show("case-closed", new(
            "Case study: sensitivities by Theorem 2, and simulated waveforms",
            2,
            [
                Magnitude(controllers, sweeps, 0, "S", 1),
                Magnitude(controllers, sweeps, 2, "CS", 1),
                Magnitude(controllers, sweeps, 0, "S", 3),
                Magnitude(controllers, sweeps, 2, "CS", 3),
                OverTime("e"),
                OverTime("u"),
            ]));
    }
}
