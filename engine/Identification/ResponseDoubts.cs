using System.Numerics;

namespace Hosidf.Engine;

/// <summary>Checks on a measured response.</summary>
public static class ResponseDoubts
{
    /// <summary>The first so many doubtful places are held to a fit of this many points on each side.</summary>
    private const int MostFitted = 8, Reach = 10;

    /// <summary>A table follows a model that it misses by less than this share.</summary>
    private const double Close = 0.1;

    /// <summary>Warns of points that stand out from their neighbours. A sharp resonance does not.</summary>
    /// <param name="response">The response to check.</param>
    public static IReadOnlyList<string> Doubts(this MeasuredResponse response)
    {
        Frequency[] points =
        [
            .. new Scatter(response).StandingOut().Where((point, i) => i >= MostFitted || !IsMode(response, point))
                .Select(point => response.Frequencies[point]),
        ];
        return points is []
            ? []
            : [$"The response stands out from its neighbours at {Scatter.List(points)}. If that is pick-up, such as "
                + "the mains, remove the point: every result with a harmonic near it is wrong."];
    }

    /// <summary>Warns of the stretches in which an estimate has too few points for its bends.</summary>
    internal static Warning? Unresolved(MeasuredResponse response) =>
        Ranges(response, Runs(new Scatter(response).SharpBends())
            .Where((run, i) => i >= MostFitted || !IsFollowed(response, run.First, run.Last))) is [_, ..] ranges
            ? Warning.Of(
                "sparse-points",
                $"The points are too far apart to follow the response {ranges}. A peak there may be higher than it "
                + "shows. Use a longer period or record, with more excitation there.")
            : null;

    /// <summary>Rising indices as runs, which join where their neighbours touch.</summary>
    internal static IEnumerable<(int First, int Last)> Runs(int[] points) =>
        points.Where((point, i) => i == 0 || point > points[i - 1] + 2)
            .Zip(points.Where((point, i) => i == points.Length - 1 || point < points[i + 1] - 2));

    /// <summary>The frequencies that runs of points span with their neighbours.</summary>
    internal static string Ranges(MeasuredResponse response, IEnumerable<(int First, int Last)> runs) => string.Join(
        ", ", runs.Select(run => Range(At(response, run.First - 1).Hertz, At(response, run.Last + 1).Hertz)));

    /// <summary>A range of frequencies, rounded outwards to four digits.</summary>
    internal static string Range(double fromHertz, double toHertz)
    {
        static double Unit(double hertz) => Math.Pow(10, Math.Floor(Math.Log10(hertz)) - 3);
        var (low, high) = (Unit(fromHertz), Unit(toHertz));
        return FormattableString.Invariant(
            $"from {Math.Floor(fromHertz / low) * low:G6} to {Math.Ceiling(toHertz / high) * high:G6} Hz");
    }

    private static Frequency At(MeasuredResponse response, int point) =>
        response.Frequencies[Math.Clamp(point, 0, response.Frequencies.Count - 1)];

    private static FittedModel FitAround(MeasuredResponse response, int first, int last) =>
        ModelFitter.Fit(response, new() { From = At(response, first - Reach), To = At(response, last + Reach) });

    /// <summary>Whether a model of the points around passes through this one, as through a narrow mode.</summary>
    private static bool IsMode(MeasuredResponse response, int point) =>
        FitAround(response, point, point) is { IsPoor: false } fit && !fit.Outliers.Contains(At(response, point))
        && (fit.Model.ResponseAt(At(response, point)) / response.Values[point] - 1).Magnitude < Close / 2;

    /// <summary>Whether the curve through a run of points has the peaks of a model that explains them.</summary>
    private static bool IsFollowed(MeasuredResponse response, int first, int last)
    {
        var (low, high) = (At(response, first - 1).RadiansPerSecond, At(response, last + 1).RadiansPerSecond);
        return last - first < 2 * Reach && FitAround(response, first, last) is { IsPoor: false, Outliers: [] } fit
            && fit.Poles.Select(Complex.Abs).Where(omega => omega > low && omega < high)
                .Select(Frequency.FromRadiansPerSecond).Concat(response.Frequencies.Take(first..(last + 1)))
                .All(at => (response.ResponseAt(at) / fit.Model.ResponseAt(at) - 1).Magnitude < Close);
    }
}
