using Hosidf.Engine;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>The prediction error against the number of harmonics.</summary>
internal static class ConvergencePage
{
    /// <summary>An error that falls more slowly than N_h to this power has levelled off.</summary>
    private const double LevelSlope = -0.1;

    private static readonly int[] TabledCounts = [1, 2, 10];

    public static Page Of(
        IReadOnlyList<(ReferenceSolution, Frequency)> open, IReadOnlyList<(ReferenceSolution, Frequency)> closed)
    {
        static bool IsContinuous((ReferenceSolution Reference, Frequency) one) =>
            one.Reference.Loaded.Loop.Sampling is null;

        var page = new Page("convergence", "Prediction error against the number of harmonics");
        page.Say("A prediction is the sum of `N_h` odd harmonics. Its RMS error is the RMS of its difference from "
            + "the whole signal, over that signal's RMS. Its peak error is the largest difference, over the "
            + "signal's peak.");
        page.Say("With relative degree `r` from the reset states to a signal, a series with the right harmonics has "
            + "the slopes `-(r + 1/2)` in RMS and `-r` at the peak, on logarithmic axes. So the peak error of a "
            + "signal that jumps (`r = 0`) never vanishes. The observed slope is that between the last two errors "
            + "above rounding level. A smaller error is given as a bound, and drawn at that bound.");
        page.Say("`open` is the paper's Theorem 1, `zhang` its Theorem 2, `saikumar` the method of Saikumar, Heinen "
            + "and HosseinNia, and `df` the describing function. The closed loop's input is the reference.");
        foreach (var (reference, _) in closed.Where(one => !IsContinuous(one)))
        {
            var finding = $"{reference.Name()}. A sampled loop has no harmonics above the Nyquist frequency, and is "
                + "solved by a finite sum. So there is no series that converges.";
            page.Say(finding);
            page.Findings.Add(finding);
        }

        foreach (var (reference, frequency) in open.Where(IsContinuous))
        {
            Add(page, reference, "open", frequency, Convergence.Open(reference, frequency));
        }

        foreach (var (reference, frequency) in closed.Where(IsContinuous))
        {
            Add(page, reference, "closed", frequency, Convergence.Closed(reference, frequency));
        }

        return page;
    }

    private static void Add(
        Page page, ReferenceSolution reference, string kind, Frequency frequency, ConvergenceStudy study)
    {
        var title = $"{reference.Subject()}, {kind} loop at {Digits.Hertz(frequency)}";
        page.Heading(Page.Plain(title));
        page.List(study.Missing.GroupBy(missing => missing.Item2, missing => $"`{missing.Item1}`")
            .Select(same => $"No answer from {string.Join(", ", same)}. {Page.Plain(same.Key)}"));
        if (study.Series is not [var first, ..])
        {
            page.Findings.Add($"{Page.Plain(title)}: there is no steady state to converge to.");
            return;
        }

        var clauses = study.Series.Where(series => series.Signal == first.Signal).Take(2)
            .Select(series => Clause(study, series));
        var finding = $"The RMS error of `{first.Signal}` {string.Join(", and ", clauses)}.";
        page.Findings.Add($"{Page.Plain(title)}. {finding}{reference.Caveat()}");
        page.Say($"{finding} {reference.Basis()}");
        page.Show($"{reference.Loaded.Id}-{kind}", new(
            $"{title}: error against the number of harmonics",
            2,
            [
                .. study.Series.GroupBy(series => series.Signal).SelectMany(signal => new[]
                {
                    Plot(study, [.. signal], "RMS", series => series.Rms, 0.5),
                    Plot(study, [.. signal], "Peak", series => series.Peak, 0),
                }),
            ]));
        Tabulate(page, study);
    }

    private static void Tabulate(Page page, ConvergenceStudy study)
    {
        int[] shown = [.. TabledCounts.Append(study.Counts[^1]).Intersect(study.Counts)];
        var columns = shown.Select(count => $"`N_h` = {Digits.Whole(count)}");
        page.Table(
            ["signal", "method", "error", .. columns, "slope", "in theory"],
            study.Series.SelectMany(series => new[]
            {
                Row(study, shown, series, "RMS", series.Rms, 0.5),
                Row(study, shown, series, "peak", series.Peak, 0),
            }));
        if (study.IsCutShort)
        {
            page.Say($"`N_h` stops at {Digits.Whole(study.Counts[^1])}, since the measured band ends.");
        }

        if (study.Series.Any(series => series.RelativeDegree is null))
        {
            page.Say("There is no theoretical slope where nothing resets, or where the way to the signal has a "
                + "measured block.");
        }
    }

    private static string Clause(ConvergenceStudy study, SeriesErrors series)
    {
        var (curve, last) = (series.Rms, Digits.Whole(study.Counts[^1]));
        var error = Digits.Error(curve.Errors[^1], curve.Floor);
        var theory = Theory(series, 0.5) is { } slope ? $" (in theory {Digits.Fixed(slope, 1)})" : "";
        return $"by `{series.Method}` " + (double.IsNaN(curve.Slope) ? $"is {error} at `N_h` = {last}"
            : curve.Slope > LevelSlope ? $"levels off at {error}"
            : $"falls with slope {Digits.Fixed(curve.Slope, 1)}{theory} to {error} at `N_h` = {last}");
    }

    /// <summary>Only a method with the right harmonics has a slope in theory.</summary>
    private static double? Theory(SeriesErrors series, double extra) =>
        series.Method == ResultNames.OpenLoop || series.Method == ResultNames.Of(ClosedLoopMethod.Exact)
            ? -(series.RelativeDegree + extra)
            : null;

    private static string[] Row(
        ConvergenceStudy study, int[] shown, SeriesErrors series, string kind, ErrorCurve curve, double extra) =>
    [
        $"`{series.Signal}`",
        $"`{series.Method}`",
        kind,
        .. shown.Select(count => Digits.Error(curve.Errors[Array.IndexOf(study.Counts, count)], curve.Floor)),
        Digits.Fixed(curve.Slope, 1),
        Digits.Fixed(Theory(series, extra) ?? double.NaN, 1),
    ];

    private static Chart Plot(
        ConvergenceStudy study, SeriesErrors[] methods, string kind, Func<SeriesErrors, ErrorCurve> pick, double extra)
    {
        double[] counts = [.. study.Counts.Select(count => (double)count)];
        List<PlotLine> lines =
        [
            .. methods.Select(series => new PlotLine(
                series.Method switch { "zhang" => "zhang (Theorem 2)", "open" => "Theorem 1", var name => name },
                Pen.OfMethod(series.Method) with { HasMarkers = true },
                counts,
                pick(series).Errors.Select(error => Math.Max(Digits.Round(error, 3), pick(series).Floor)))),
        ];
        var (curve, title) = (pick(methods[0]), $"{kind} error of {methods[0].Signal}");
        var last = Array.FindLastIndex(curve.Errors, error => error > curve.Floor);
        if (Theory(methods[0], extra) is { } slope && last > 0)
        {
            // Set above the curve, which would hide it.
            var ends = new[] { counts[Math.Max(0, last - 3)], counts[last] };
            var level = Digits.Round(curve.Errors[last], 2) * (slope < -1 ? 3 : 1.4);
            lines.Add(new(
                "slope in theory", LineRole.Guide, ends, ends.Select(end => level * Math.Pow(end / ends[1], slope))));
            title += $": slope {Digits.Fixed(curve.Slope, 1)}, in theory {Digits.Fixed(slope, 1)}".Replace('-', '−');
        }

        if (lines.Any(line => line.Y[0]!.Any(error => error <= curve.Floor)))
        {
            double[] level = [curve.Floor, curve.Floor];
            lines.Insert(0, new("at or below this level", LineRole.Limit, [counts[0], counts[^1]], level));
        }

        return new(title, new("Number of odd harmonics N_h", true), new("Relative error (ratio)", true), lines);
    }
}
