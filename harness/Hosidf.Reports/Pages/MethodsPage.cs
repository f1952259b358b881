using Hosidf.Reports.Plots;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>Method against method over frequency.</summary>
internal static class MethodsPage
{
    private const int Points = 61;

    public static Page Of(IEnumerable<Yardstick> loops)
    {
        var page = new Page("methods", "Method against method");
        page.Say("Each closed-loop method predicts the error `e` under a reference, with `N_h` = 100, at "
            + $"{Digits.Whole(Points)} frequencies. The errors are those of the complex harmonics `S_1` and `S_3` "
            + $"and of the peak, each relative to its true size. An error below {Digits.Short(Methods.Floor)} may be "
            + "rounding, and is drawn at that level. `S_3` is compared only where it is above "
            + $"{Digits.Short(Methods.Negligible)} of `S_1`. Where the loop resets more than twice a period the "
            + "plots are shaded: `zhang`, `saikumar` and `df` assume two resets.");
        foreach (var yardstick in loops)
        {
            Add(page, yardstick, Methods.Compare(yardstick, Points));
        }

        return page;
    }

    private static void Add(Page page, Yardstick yardstick, MethodStudy study)
    {
        page.Heading(yardstick.Name());
        var finding = Finding(yardstick, study);
        page.Findings.Add($"{yardstick.Name()}. {finding}{yardstick.Caveat()}");
        page.Say($"{finding} {Regions(study)} {yardstick.Basis()}");
        page.Show(yardstick.Loaded.Id, Plot(yardstick, study));
        Tabulate(page, yardstick, study);
    }

    private static Figure Plot(Yardstick yardstick, MethodStudy study)
    {
        Panel Errors(string title, Func<MethodErrors, double[]> pick) => new(
            $"Smaller errors are drawn at {Digits.Short(Methods.Floor)}",
            Scale.Hertz,
            new($"Relative error of {title}", true),
            [
                .. Rivals(yardstick, study).Select(method => Curves.Over(
                    method.Method,
                    Pen.OfMethod(method.Method),
                    method.Points,
                    pick(method).Select(error => Math.Max(error, Methods.Floor)))),
            ]);
        var peaks = study.Methods
            .Select(method => Curves.Peaks(method.Method, Pen.OfMethod(method.Method), method.Points, 0));
        Panel[] panels =
        [
            new("", Scale.Hertz, new("Peak of e (per unit of r)", true), yardstick.IsSimulator
                ? [Curves.Peaks(yardstick.Label(), Pen.Underlay, study.Reference, 0), .. peaks]
                : [.. peaks]),
            Errors("the peak", method => method.Peak),
            Errors("S_1", method => method.First),
            Errors("S_3", method => method.Third),
        ];
        return new(
            $"{yardstick.Loaded.Name}: method against method",
            2,
            [.. panels.Select(panel => panel with { Shaded = study.MultipleResets.Regions })]);
    }

    private static void Tabulate(Page page, Yardstick yardstick, MethodStudy study)
    {
        page.Table(
            ["method", "frequencies compared", "worst in `S_1`", "worst in `S_3`", "worst in the peak"],
            Rivals(yardstick, study).Select(method => new[]
            {
                $"`{method.Method}`",
                Digits.Whole(method.First.Count(double.IsFinite)),
                Worst(method.First),
                Worst(method.Third),
                Worst(method.Peak),
            }));
        page.List(study.Methods.SelectMany(method => Notes.Gaps($"`{method.Method}`", method.Points)));
        var simulated = study.Reference.Where((_, i) => yardstick.IsSimulator && study.Methods[0].Points[i].IsOk);
        page.List(Notes.Gaps("The simulator", [.. simulated]));
    }

    /// <summary>The exact method comes first, and is left out where it is the yardstick itself.</summary>
    private static MethodErrors[] Rivals(Yardstick yardstick, MethodStudy study) =>
        study.Methods[(yardstick.IsSimulator ? 0 : 1)..];

    private static string Worst(double[] errors) => Digits.Share(Digits.Worst(errors), Methods.Floor);

    private static string Finding(Yardstick yardstick, MethodStudy study) => Rivals(yardstick, study)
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
