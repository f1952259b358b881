using Hosidf.Engine;
using Hosidf.Plots;

namespace Hosidf.Analysis.Plots;

/// <summary>What a loop's stability rests on, for the app and for a file.</summary>
internal static class StabilityCharts
{
    /// <summary>Its condition over frequency, and its worst free run, as far as it has them.</summary>
    public static IEnumerable<Chart> Of(StabilityReport report) => new[]
    {
        report.Vector is { } vector ? Of(vector) : null,
        report.Slack is { } slack ? Of(slack) : null,
        report.FreeRun is { Seconds.Count: > 1 } run ? Of(run) : null,
    }.OfType<Chart>();

    private static Chart Of(StabilityVector vector)
    {
        // Of the half planes that hold the direction of 90 degrees, the one with the most room on either side.
        var middle = Math.Clamp((Math.Min(vector.FromDegrees, 90) + Math.Max(vector.ToDegrees, 90)) / 2, 0, 180);
        double[] ends = [vector.Frequencies[0].Hertz, vector.Frequencies[^1].Hertz];
        double[] lower = [middle - 90, middle - 90], upper = [middle + 90, middle + 90];
        PlotLine[] lines =
        [
            new("Nyquist stability vector", LineRole.Own, vector.Frequencies.Hertz(), vector.Degrees),
            new("the half plane to stay in", LineRole.Band, ends, lower) { UpTo = [upper] },
        ];
        static string Angle(double degrees) => $"{Digits.Fixed(degrees, 1).Replace('-', '−')}°";
        var room = vector.MarginDegrees > 0
            ? $"with {Angle(vector.MarginDegrees)} to spare"
            : $"which is {Angle(-vector.MarginDegrees)} too wide";
        var pane = Axis.Degrees("Angle").Around([.. vector.Degrees, .. lower, .. upper], 15);
        return new(Axis.Hertz.Over(ends[0], ends[1]), [pane], lines)
        {
            Caption = $"It spans {Angle(vector.FromDegrees)} to {Angle(vector.ToDegrees)}, {room}.",
        };
    }

    private static Chart Of(StabilitySlack slack)
    {
        // The slack can reach thousands at low frequency, which would flatten the part that decides.
        double[] hertz = [.. slack.Frequencies.Hertz()];
        var top = 3 * Math.Max(1, -slack.Least);
        var title = slack.Values.Max() > top ? $"Values above {Digits.Fixed(top, 0)} are drawn at that height" : "";
        PlotLine[] lines =
        [
            new("slack", LineRole.Own, hertz, slack.Values.Select(value => Math.Min(value, top))),
            new("what it must stay above", LineRole.Guide, [hertz[0], hertz[^1]], [0, 0]),
        ];
        return new(title, Axis.Hertz.Over(hertz[0], hertz[^1]), new("Slack"), lines)
        {
            Caption = $"The least slack is {Digits.Fixed(slack.Least, 3)}." + (title == "" ? "" : $" {title}."),
        };
    }

    private static Chart Of(FreeRun run)
    {
        var title = FormattableString.Invariant(
            $"After {run.Periods} period(s) of {run.Frequency.Hertz:G4} Hz in {ResultNames.Of(run.Input)}");
        PlotLine size = new("size of the state in a free run", Pen.Number(1), run.Seconds, run.Decades);
        return new(title, new("Time (s)") { Unit = " s" }, new("Growth (powers of ten)"), [size])
        {
            Caption = $"{title}.",
        };
    }
}
