using Hosidf.App.Text;
using Hosidf.Engine;

namespace Hosidf.App.Views;

/// <summary>Where the loop resets more than twice a period.</summary>
/// <param name="Finding">The regions in a few words.</param>
/// <param name="Detail">What was searched, and what the finding means.</param>
/// <param name="Undecided">Where the resets could not be counted, and why.</param>
internal sealed record RegionsView(
    IReadOnlyList<Stretch> Stretches, string Finding, string Detail, IReadOnlyList<string> Undecided)
{
    public static RegionsView Of(Setup setup, ResponseRequest request)
    {
        var found = setup.Study.Resets(setup.Grid, request.Input, setup.Cancellation).Value;
        return new(
            [.. found.Regions.Select(region => new Stretch(region.From.Hertz, region.To.Hertz))],
            found.Regions.Count > 0 ? string.Join(", ", found.Regions.Select(one => Display.Range(one.From, one.To)))
                : found.Undecided.Count == 0 ? "None"
                : found.Undecided.Count < setup.Grid.Count ? "None found"
                : "Unknown",
            Explain(found, setup.Grid, request.Input),
            Uncounted(found, setup.Grid));
    }

    /// <summary>The frequencies in between go in too, so that separate gaps stay separate.</summary>
    private static string[] Uncounted(RegionsResult found, IReadOnlyList<Frequency> grid) => PlotNotes.Of(
    [
        .. found.Undecided.Concat(grid.Select(frequency => new ResultPoint(frequency, ResultNames.Ok)))
            .DistinctBy(point => point.Frequency)
            .OrderBy(point => point.Frequency.Hertz),
    ]);

    private static string Explain(RegionsResult found, IReadOnlyList<Frequency> grid, LoopInput input)
    {
        var drive = input == LoopInput.Disturbance ? "disturbance" : "reference";
        if (found.Regions.Count == 0)
        {
            return found.Undecided.Count > 0 ? ""
                : $"At most two resets a period from {Display.Range(grid[0], grid[^1])}, under a sine {drive}.";
        }

        var isOpenEnded = found.Regions[0].From == grid[0] || found.Regions[^1].To == grid[^1];
        return $"More than two resets a period under a sine {drive}: only the exact method holds there."
            + (isOpenEnded ? " It may go on past the sweep." : "");
    }
}
