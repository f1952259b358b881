using Hosidf.Analysis.Sweeps;
using Hosidf.Engine;
using Hosidf.Verification.Studies;
using static Hosidf.Engine.ClosedLoopMethod;

namespace Hosidf.Reports.Pages;

/// <summary>The kinds of figure that the paper has, for any loop.</summary>
internal static class ResponsesPage
{
    private const int BodePoints = 241;
    private const int PeakPoints = 46;
    private const int OpenHarmonics = 200;

    public static Page Of(IEnumerable<(ReferenceSolution, Frequency)> cases)
    {
        var page = new Page("responses", "Frequency responses and waveforms");
        page.Say("A harmonic that vanishes is left out of a Bode plot, as are all but the first where nothing resets.");
        foreach (var (reference, frequency) in cases)
        {
            page.Heading($"{reference.Name()}: margins and stability");
            page.Cautions.AddRange(reference.Cautions());
            page.List(reference.Cautions());
            Summary(page, reference);
            page.Heading($"{reference.Name()}: open loop");
            OpenWaveform(page, reference, frequency);
            OpenBode(page, reference);
            page.Heading($"{reference.Name()}: closed loop");
            Sensitivities(page, reference, Exact);
            Peaks(page, reference, LoopInput.Reference, frequency);
            Peaks(page, reference, LoopInput.Disturbance, frequency);
        }

        return page;
    }

    public static ResultPoint[] OpenSweep(ReferenceSolution reference, IReadOnlyList<Frequency>? grid = null)
    {
        OpenRequest request =
            new() { Frequencies = grid ?? reference.Grid(reference.Loaded.Band, BodePoints), Harmonics = 3 };
        return [.. new Study(reference.Loaded).Open(request, reference.Cancellation).Value.Points];
    }

    public static ResultTable ClosedSweep(
        ReferenceSolution reference, ClosedLoopMethod method, LoopInput input, int points = BodePoints) =>
        new Study(reference.Loaded).Closed(
            new() { Frequencies = reference.Grid(reference.Loaded.Band, points), Method = method, Input = input },
            reference.Cancellation).Value;

    /// <summary>The output with its first harmonics, and beside the reference.</summary>
    public static void OpenWaveform(Page page, ReferenceSolution reference, Frequency frequency)
    {
        var truth = reference.Open(frequency, 1);
        if (!truth.HasAnswer)
        {
            page.Say($"The open loop has no waveform at {Digits.Hertz(frequency)}. {Page.Plain(truth.Reason!)}");
            return;
        }

        var series = Waveforms.Open(reference.Loaded, frequency, OpenHarmonics, reference.Cancellation, asSeries: true);
        var lastOrder = series.Orders[^1];
        PlotLine Harmonic(int order)
        {
            var value = series.Harmonic("y", order)!.Value;
            return PlotLines.Period($"n = {Digits.Whole(order)}", Pen.Number(order / 2), frequency, [], phase =>
                value.Magnitude * Math.Sin(order * phase + value.Phase));
        }

        var orders = Enumerable.Range(0, 5).Select(i => 2 * i + 1).Where(order => order <= lastOrder);
        var label = $"{(series.Sampling is null ? "Theorem 1" : "the engine")}, orders 1 to {Digits.Whole(lastOrder)}";
        var sum = PlotLines.Period(label, LineRole.Peak, series, "y");
        var scale = new Axis("y (per unit of e)");
        page.Show($"{reference.Loaded.Id}-open-waveform", new(
            $"{reference.Subject()}: open-loop output at {Digits.Hertz(frequency)}",
            2,
            [
                new("The sum and its first harmonics", Axis.Milliseconds, scale, [sum, .. orders.Select(Harmonic)]),
                new("The sum, the first harmonic and the whole signal", Axis.Milliseconds, scale,
                    [PlotLines.Period(reference.Label(), LineRole.Reference, truth, "y"), sum, Harmonic(1)]),
            ]));
    }

    public static void OpenBode(Page page, ReferenceSolution reference)
    {
        var points = OpenSweep(reference);
        page.Show(
            $"{reference.Loaded.Id}-open-bode",
            new($"{reference.Subject()}: open-loop harmonics", 2, [ResultFigures.Bode(points, 1, "L")]));
        page.List(SharedText.Gaps("The open loop", points));
    }

    /// <summary>Bode plots of S_n, PS_n and CS_n.</summary>
    public static void Sensitivities(Page page, ReferenceSolution reference, ClosedLoopMethod method)
    {
        // At a resonance the phase of harmonic n turns n times as fast, and a coarser grid would lose count.
        ResultPoint[] tracking = [.. ClosedSweep(reference, method, LoopInput.Reference, 3 * BodePoints - 2).Points];
        ResultPoint[] disturbance = [.. ClosedSweep(reference, method, LoopInput.Disturbance).Points];
        page.Show($"{reference.Loaded.Id}-sensitivities", new(
            $"{reference.Subject()}: sensitivities by the method {ResultNames.Of(method)}",
            2,
            [
                ResultFigures.Bode(tracking, 0, "S"),
                ResultFigures.Bode(disturbance, 0, "PS"),
                ResultFigures.Bode(tracking, 2, "CS"),
            ]));
        page.List(SharedText.Gaps("Under a reference, the method", tracking)
            .Concat(SharedText.Gaps("Under a disturbance, it", disturbance)));
    }

    /// <summary>The peaks of e and u over the band, and their waveforms at one frequency.</summary>
    public static void Peaks(
        Page page, ReferenceSolution reference, LoopInput input, Frequency frequency, string? caption = null)
    {
        var (key, word) = (ResultNames.Of(input), input == LoopInput.Reference ? "reference" : "disturbance");
        var isSampled = reference.Loaded.Loop.Sampling is not null;
        ClosedLoopMethod[] methods = isSampled ? [Exact] : [Exact, Zhang];
        var tables = Array.ConvertAll(methods, method => ClosedSweep(reference, method, input, 3 * PeakPoints - 2));
        var sparse = Array.ConvertAll(tables, table =>
            table with { Points = [.. table.Points.Where((_, i) => i % 3 == 0)] });
        var truth = reference.Beside(sparse[0]);
        var waves = Array.ConvertAll(methods, method => Waveforms.Closed(
            reference.Loaded, frequency, new() { Method = method, Input = input }, reference.Cancellation));
        var wave = reference.Closed(frequency, input, 1);
        string[] labels = ["exact", "zhang (Theorem 2)"];
        PlotLine[] Simulated(PlotLine line) => reference.IsSimulator ? [line] : [];
        var (unit, at) = ($"(per unit of {key})", $"At {Digits.Hertz(frequency)}");
        Chart OverBand(string name, int signal) => new("", Axis.Hertz, new($"Peak of {name} {unit}", true),
        [
            .. tables.Select((table, i) => PlotLines.Peaks(labels[i], Pen.Number(i), [.. table.Points], signal)),
            .. Simulated(PlotLines.Peaks($"peak, {reference.Label()}", LineRole.Samples, truth, signal)),
        ]);
        Chart OverTime(string name) => new(at, Axis.Milliseconds, new($"{name} {unit}"),
        [
            .. Simulated(PlotLines.Period($"waveform, {reference.Label()}", LineRole.Reference, wave, name)),
            .. waves.Select((steady, i) => PlotLines.Period(labels[i], Pen.Number(i), steady, name)),
        ]);
        page.Show($"{reference.Loaded.Id}-{word}", new(
            $"{reference.Subject()}: peaks and waveforms under a {word}",
            2,
            [OverBand("e", 0), OverBand("u", 2), OverTime("e"), OverTime("u")]), caption);
        if (reference.IsSimulator && truth.Any(point => point.HasAnswer))
        {
            var finding = $"{reference.Name()}, under a {word}. Worst error in the peak of `e`: "
                + $"{Misses(sparse, truth, 0)}. In that of `u`: {Misses(sparse, truth, 2)}.";
            finding += reference.FitNotes.Count > 0
                ? " The engine has the measured data and the simulator a fit, so this includes the fit's error."
                : "";
            page.Say(finding + (isSampled
                ? " The peaks are over the samples."
                : " `exact` gives the whole signal, and `zhang` the sum of 100 odd harmonics."));
            page.Findings.Add(finding);
        }
    }

    private static string Misses(ResultTable[] tables, IReadOnlyList<ResultPoint> truth, int signal) => string.Join(
        ", ",
        from table in tables
        let miss = Methods.WorstPeakError(signal, table.Points, truth)
        where double.IsFinite(miss)
        select $"`{table.Method}` {Digits.Share(miss, Methods.Floor)}");

    private static void Summary(Page page, ReferenceSolution reference)
    {
        var study = new Study(reference.Loaded);
        var (margins, stability) = (study.Margins, study.Stability(reference.Cancellation).Value);
        StabilityCondition[] conditions = [stability.BaseLinear, stability.OpenLoop, stability.HBeta];
        page.List(
        [
            .. MarginLines.Nearest(margins).Select(line => $"The {line.Name} of `L_1 C4` is {line.Value}."),
            .. margins.Warnings.Select(Page.Plain),
        ]);
        page.Table(
            ["condition", "verdict", "reason"],
            conditions.Select(one =>
                new[] { Page.Plain(one.Name), ResultNames.Of(one.Verdict), Page.Plain(one.Reason) }));
        var verdicts = conditions.Select(one => $"{Page.Plain(one.Name)}: {ResultNames.Of(one.Verdict)}.");
        page.Findings.Add($"{reference.Name()}. {string.Join(' ', verdicts)}");
        page.Say(Page.Plain(stability.Summary));
    }
}
