using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>Method against method over frequency.</summary>
internal static class MethodsPage
{
    private const int Points = 61;

    public static Page Of(IEnumerable<ReferenceSolution> loops)
    {
        var page = new Page("methods", "Method against method");
        page.Say("Each closed-loop method predicts the error `e` under a reference, with `N_h` = 100, at "
            + $"{Digits.Whole(Points)} frequencies. The errors are those of the complex harmonics `S_1` and `S_3` "
            + $"and of the peak, each relative to its true size. An error below {Digits.Short(Methods.Floor)} may be "
            + "rounding, and is drawn at that level. `S_3` is compared only where it is above "
            + $"{Digits.Short(Methods.Negligible)} of `S_1`. Where the loop resets more than twice a period the "
            + "plots are shaded: `zhang`, `saikumar` and `df` assume two resets.");
        foreach (var reference in loops)
        {
            Add(page, reference, Methods.Compare(reference, Points));
        }

        return page;
    }

    private static void Add(Page page, ReferenceSolution reference, MethodStudy study)
    {
        page.Heading(reference.Name());
        var finding = Conclusion(reference, study);
        page.Findings.Add($"{reference.Name()}. {finding}{reference.Caveat()}");
        page.Say($"{finding} {Regions(study)} {reference.Basis()}");
        page.Show(reference.Loaded.Id, Plot(reference, study));
        Tabulate(page, reference, study);
    }

    private static Figure Plot(ReferenceSolution reference, MethodStudy study)
    {
        Chart Errors(string title, Func<MethodErrors, double[]> pick) => new(
            $"Smaller errors are drawn at {Digits.Short(Methods.Floor)}",
            Axis.Hertz,
            new($"Relative error of {title}", true),
            [
                .. Rivals(reference, study).Select(method => new PlotLine(
                    method.Method,
                    Pen.OfMethod(method.Method),
                    method.Points.Hertz(),
                    pick(method).Select(error => Math.Max(error, Methods.Floor)))),
            ]);
        var peaks = study.Methods
            .Select(method => PlotLines.Peaks(method.Method, Pen.OfMethod(method.Method), method.Points, 0));
        Chart[] charts =
        [
            new("", Axis.Hertz, new("Peak of e (per unit of r)", true), reference.IsSimulator
                ? [PlotLines.Peaks(reference.Label(), LineRole.Reference, study.Reference, 0), .. peaks]
                : [.. peaks]),
            Errors("the peak", method => method.Peak),
            Errors("S_1", method => method.First),
            Errors("S_3", method => method.Third),
        ];
        return new(
            $"{reference.Subject()}: method against method",
            2,
            [.. charts.Select(chart => chart with { Shaded = study.MultipleResets.Regions })]);
    }

    private static void Tabulate(Page page, ReferenceSolution reference, MethodStudy study)
    {
        page.Table(
            ["method", "frequencies compared", "worst in `S_1`", "worst in `S_3`", "worst in the peak"],
            Rivals(reference, study).Where(method => method.First.Any(double.IsFinite)).Select(method => new[]
            {
                $"`{method.Method}`",
                Digits.Whole(method.First.Count(double.IsFinite)),
                Cell(method.First),
                Cell(method.Third),
                Cell(method.Peak),
            }));
        page.List(
            from method in study.Methods
            from remark in SharedText.Gaps("", method.Points)
            group $"`{method.Method}`" by remark into alike
            select (alike.Count() > 1 ? "Each of " : "") + string.Join(", ", alike) + alike.Key);
        var simulated = study.Reference.Where((_, i) => reference.IsSimulator && study.Methods[0].Points[i].HasAnswer);
        page.List(SharedText.Gaps("The simulator", [.. simulated]));
    }

    /// <summary>The exact method comes first, and is left out where it is the reference itself.</summary>
    private static MethodErrors[] Rivals(ReferenceSolution reference, MethodStudy study) =>
        study.Methods[(reference.IsSimulator ? 0 : 1)..];

    private static string Cell(double[] errors) => Digits.Error(Digits.Worst(errors), Methods.Floor);

    private static string Worst(double[] errors) => Digits.Share(Digits.Worst(errors), Methods.Floor);

    private static string Conclusion(ReferenceSolution reference, MethodStudy study) => Rivals(reference, study)
        .Where(method => method.Peak.Any(double.IsFinite))
        .Select(method => $"`{method.Method}` {Worst(method.Peak)}")
        .ToArray() is [_, ..] worst
            ? $"Worst error in the peak of `e`: {string.Join(", ", worst)}."
            : "No method can be compared at any frequency.";

    private static string Regions(MethodStudy study)
    {
        var (regions, undecided) = (study.MultipleResets.Regions, study.MultipleResets.Undecided.Count);
        var ranges = regions.Select(range => $"from {Digits.Hertz(range.From)} to {Digits.Hertz(range.To)}");
        return (regions.Count == 0
                ? "No frequency was found with more than two resets a period."
                : $"The loop resets more than twice a period {string.Join(" and ", ranges)}.")
            + (undecided == 0 ? "" : $" The resets could not be counted at {Digits.Count(undecided, "point")}.");
    }
}
