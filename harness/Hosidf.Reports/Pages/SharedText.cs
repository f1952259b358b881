using Hosidf.Analysis.Sweeps;
using Hosidf.Verification.Studies;

namespace Hosidf.Reports.Pages;

/// <summary>Sentences that several pages need.</summary>
internal static class SharedText
{
    /// <summary>The loop's name with its clock, as plain text for a figure.</summary>
    public static string Subject(this ReferenceSolution reference) =>
        ResultFigures.Subject(reference.Loaded.Name, reference.Loaded.Loop.Sampling);

    /// <summary>The same as Markdown.</summary>
    public static string Name(this ReferenceSolution reference) => Page.Plain(reference.Subject());

    /// <summary>The reference solution's name in a legend.</summary>
    public static string Label(this ReferenceSolution reference) =>
        !reference.IsSimulator ? "exact, whole signal"
        : reference.FitNotes.Count > 0 ? "simulated through a fit"
        : "simulated";

    /// <summary>What errors are measured from, in a study on <see cref="ReferenceSolution.OnFits"/>.</summary>
    public static string Basis(this ReferenceSolution reference) =>
        !reference.IsSimulator
            ? "Errors are measured from the engine's exact solution, which is no independent check."
        : reference.FitNotes.Count > 0
            ? "Errors are measured from the simulator on a fit, with the engine on that fit's samples, not on the data."
        : "Errors are measured from the simulator.";

    /// <summary>For a finding that stands alone: the basis, unless it is the simulator on the loop itself.</summary>
    public static string Caveat(this ReferenceSolution reference) =>
        reference is { IsSimulator: true, FitNotes: [] } ? "" : $" {reference.Basis()}";

    /// <summary>What a reader of the whole report must know of how this loop was simulated.</summary>
    public static IEnumerable<string> Cautions(this ReferenceSolution reference) =>
        (reference.IsSimulator ? reference.FitNotes : [$"It cannot be simulated. {reference.WhyNotSimulator}"])
        .Select(note => $"{reference.Name()}: {Page.Plain(note)}");

    /// <summary>Where a sweep has no answer and why, and what the engine warns of.</summary>
    public static IEnumerable<string> Gaps(string subject, IReadOnlyList<ResultPoint> points)
    {
        static string Where(SweepRemark remark) => remark.Where(hertz => Digits.Short(hertz));
        var remarks = SweepRemarks.Of(points);
        return remarks.Gaps.Select(gap =>
            $"{subject} has no answer {Where(gap)} ({gap.Code}). {Page.Plain(gap.Text)}")
            .Concat(
                remarks.Warnings.Select(warning => $"{subject} warns {Where(warning)}: {Page.Plain(warning.Text)}"));
    }
}
