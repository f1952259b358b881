using Hosidf.Formats.Golden;
using Hosidf.Verification;
using Hosidf.Verification.Golden;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>Each golden trace over the prediction and the simulation, with its residuals in their bands.</summary>
internal static class GoldenPage
{
    private static readonly Pen Recorded = new(LineRole.Samples, 1);

    public static Page Of(TraceSet set, IReadOnlyList<TraceComparison> comparisons, CancellationToken cancellation)
    {
        var page = new Page("golden-traces", "Golden traces");
        var passed = comparisons.Count(one => one.Check.Verdict == Verdict.Passed);
        page.Findings.Add(set.Census + (set.Traces.Any(trace => trace.IsMeasured)
            ? ""
            : " None is a recording of hardware, so they say nothing about a real stage."));
        page.Findings.Add($"{Digits.Whole(passed)} of them pass.");
        page.Say($"**{page.Findings[0]}** {page.Findings[1]}");
        page.Say("Each trace has three tests. The controller test runs the loop file's controller on the recorded `e`, "
            + "and its misfit is what that leaves of the RMS of `u`. The plant test holds the recorded ratio of `y` to "
            + "`u` to the loop file's plant, and the drift is their distance. The engine test holds the recorded "
            + "harmonics to the exact sampled prediction, with the plant corrected by that drift.");
        page.Table(["trace", "rig", "input", "controller", "plant", "engine"], comparisons.Select(Verdicts));
        page.List(comparisons.SelectMany(one => one.Notes).Distinct().Select(Page.Plain));
        page.Say("The band allows for noise, the sensor's step, resets that noise can move by a sample, and what is "
            + "left of the drift. The table gives the harmonic that uses most of its band. Its residual and its band "
            + "are relative to the signal's first harmonic.");
        page.Table(
            ["trace", "misfit (%)", "drift (%)", "harmonic", "residual (%)", "band (%)"], comparisons.Select(Sizes));
        page.List(comparisons.Where(one => one.Check.Verdict != Verdict.Passed)
            .SelectMany(one => one.Check.Findings.Take(1)).Select(finding => Page.Plain(finding.Message)));
        foreach (var comparison in comparisons)
        {
            page.Heading(Page.Plain(comparison.Trace.Label));
            page.Show(comparison.Trace.Name, Overlay(comparison, cancellation));
        }

        return page;
    }

    private static string Input(GoldenTrace trace) =>
        $"{ResultNames.Of(trace.Excitation.Input)} at {Digits.Hertz(trace.Excitation.Frequency)}";

    private static string[] Verdicts(TraceComparison comparison) =>
    [
        Page.Plain(comparison.Trace.Label),
        Page.Plain(comparison.Trace.Rig.Name),
        Input(comparison.Trace),
        .. comparison.Parts.Select(part => part.Word),
    ];

    private static string[] Sizes(TraceComparison comparison)
    {
        static string Percent(double? share) => Digits.Fixed(100 * share ?? double.NaN, 3);
        var worst = comparison.Harmonics.MaxBy(one => Digits.Round(one.Difference / one.Band, 3));
        return
        [
            Page.Plain(comparison.Trace.Label),
            Percent(comparison.Parts[0].Measure?.Value.Error),
            Percent((comparison.Drift - 1)?.Magnitude),
            worst is null ? Digits.None : $"`{worst.Signal}_{Digits.Whole(worst.Order)}`",
            Percent(worst?.Difference / worst?.Scale),
            Percent(worst?.Band / worst?.Scale),
        ];
    }

    private static Figure Overlay(TraceComparison comparison, CancellationToken cancellation)
    {
        var (trace, excitation) = (comparison.Trace, comparison.Trace.Excitation);
        var isCompared = comparison.Harmonics.Length > 0;
        var reference = isCompared ? new ReferenceSolution(comparison.Loop, cancellation) : null;
        var simulated =
            reference is { IsSimulator: true } ? reference.Closed(excitation.Frequency, excitation.Input, 1) : null;
        Chart Period(string key)
        {
            var signal = trace.Signals[key];
            double[] times =
                [.. signal.Waveform.Select((_, i) => 1e3 * i / signal.Waveform.Count / excitation.Frequency.Hertz)];
            List<PlotLine> lines = simulated is null
                ? []
                : [PlotLines.Period("simulation of the loop file alone", LineRole.Reference, simulated, key)];
            lines.Add(new($"{GoldenTrace.NameOf(trace.Origin.Provenance)} trace", Recorded, times, signal.Waveform));
            lines.AddRange(isCompared ? [new("prediction", Pen.Number(0), times, comparison.Predicted(key))] : []);
            Axis vertical = new($"{key} (per unit of {ResultNames.Of(excitation.Input)})");
            return new("", Axis.Milliseconds, vertical, lines);
        }

        // Beside e, y shows little that is new.
        var shown = trace.Signals.Keys.Where(key => key != "y" || !trace.Signals.ContainsKey("e")).ToArray();
        var residuals = shown.Where(_ => isCompared).Select(key => Residual(comparison, key));
        return new($"{trace.Label}: {Input(trace)}", shown.Length, [.. shown.Select(Period), .. residuals]);
    }

    /// <summary>The distance of each recorded harmonic from the predicted one, in a bar that is its band.</summary>
    private static Chart Residual(TraceComparison comparison, string key)
    {
        const double halfWidth = 0.5;
        var rows = Array.FindAll(comparison.Harmonics, row => row.Signal == key);
        var bars = new PlotLine(
            "band",
            LineRole.Band,
            rows.SelectMany(row => new[] { row.Order - halfWidth, row.Order + halfWidth, row.Order + halfWidth }),
            rows.SelectMany(_ => new[] { 0, 0, double.NaN }))
        {
            UpTo = [[.. rows.Select(row => 100 * row.Band / row.Scale).SelectMany(top => new[] { top, top, top })]],
        };
        var residual = new PlotLine(
            "residual",
            LineRole.Samples,
            rows.Select(row => (double)row.Order),
            rows.Select(row => 100 * row.Difference / row.Scale));
        Axis orders = new("Order of the harmonic") { Ticks = [.. rows.Select(row => (double)row.Order)] };
        return new("", orders, new($"Residual (% of {key}_1)"), [residual, bars]);
    }
}
