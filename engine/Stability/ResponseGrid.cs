using System.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// The responses of a sampled loop to its jumps, on a grid so fine that the slack's curvature bounds what lies between
/// the points. On a model, no step is longer than a quarter of the distance to the nearest closed-loop pole, so no
/// resonance can hide in one. Otherwise the grid holds the table's points, and follows the turns of 1 + L.
/// </summary>
internal sealed class ResponseGrid
{
    /// <summary>What the slack may lie below its least value on the grid, or this share of a large one.</summary>
    public const double Accuracy = 1e-4;

    /// <summary>The longest step, over the distance to the nearest pole.</summary>
    private const double Stride = 0.25;

    /// <summary>The slack is even in the frequency, so this far below every corner it is at its limit.</summary>
    private const double BelowCorners = 1e-3;

    /// <summary>The curvature within a step is taken as at most so many times that at its ends.</summary>
    private const double Safety = 4;

    /// <summary>Past this order the poles cost more than they save.</summary>
    private const int HighestOrder = 128;

    private const int MostHalvings = 30;

    private readonly SampledPaths paths;

    private ResponseGrid(SampledPaths paths, IEnumerable<double> angles) =>
        (this.paths, Responses) = (paths, [.. angles.Select(angle => JumpResponse.Of(paths, angle))]);

    /// <summary>By rising frequency.</summary>
    public List<JumpResponse> Responses { get; private set; }

    /// <summary>The grid of a loop that is stable without resets, or null if it cannot be followed.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="inBand">Whether to leave out the frequencies outside the plant's band.</param>
    public static ResponseGrid? Of(SampledTime loop, bool inBand)
    {
        var (paths, band) = (loop.Closed, loop.Closed.Plant.Band);
        var corners = loop.CornerFrequencies.Select(omega => omega / loop.Rate).ToArray();
        var (from, to) = inBand
            ? (band.From * (1 + 2e-9), band.To * (1 - 2e-9))
            : (BelowCorners * corners.Append(1e-2).Min(), Math.PI);
        var angles = PolesOf(paths) is { } poles
            ? Between(poles)
            : AdaptiveGrid.Sample(angle => 1 + paths.LoopGain(angle), from, to, corners)?.Select(point => point.Omega);
        var grid = angles is null ? null : new ResponseGrid(paths, angles);
        return grid?.Responses is [_, _, _, ..] all
            && all.TrueForAll(at => at.States.Concat(at.Trigger).All(Complex.IsFinite))
            ? grid
            : null;
    }

    /// <summary>
    /// Halves each step in which the slack could fall below its least value on the grid, until there is none. Returns
    /// that value, or not-a-number if some step stays in doubt.
    /// </summary>
    public double LeastSlack(SlackForm form)
    {
        List<double> slacks = [.. Responses.Select(form.SlackAt)];
        for (var round = 0; round < MostHalvings; round++)
        {
            var least = slacks.Min();
            var (finer, values) = (Responses[..1], slacks[..1]);
            for (var i = 1; i < Responses.Count; i++)
            {
                var width = Responses[i].Angle - Responses[i - 1].Angle;
                var sag = Safety * Math.Max(Curvature(slacks, i - 1), Curvature(slacks, i)) * width * width / 8;
                if (Math.Min(slacks[i - 1], slacks[i]) - sag < least - Accuracy * Math.Max(1, Math.Abs(least)))
                {
                    finer.Add(JumpResponse.Of(paths, Responses[i].Angle - width / 2));
                    values.Add(form.SlackAt(finer[^1]));
                }

                finer.Add(Responses[i]);
                values.Add(slacks[i]);
            }

            if (finer.Count == Responses.Count)
            {
                return least;
            }

            (Responses, slacks) = (finer, values);
        }

        return double.NaN;
    }

    /// <summary>The closed loop's poles less 1, which keeps the digits of the slow ones; null if not known.</summary>
    private static Complex[]? PolesOf(SampledPaths paths)
    {
        try
        {
            return paths.Plant is HeldModel plant && new LoopRecursion(paths, plant) is { Order: <= HighestOrder } loop
                && Eigensystem.Eigenvalues(loop.Transition.Scaled(1).AddToDiagonal(-1)) is var poles
                && Array.TrueForAll(poles, pole => (pole + 1).Magnitude < 1)
                ? poles
                : null;
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }

    private static IEnumerable<double> Between(Complex[] poles)
    {
        double Distance(double angle) =>
            new CirclePoint(angle).LessOne is var point ? poles.Min(pole => (point - pole).Magnitude) : 0;

        // Each step also stays short beside its own frequency, so that the curve can be drawn on a logarithmic axis.
        for (var angle = BelowCorners * Distance(0); angle < Math.PI * (1 - 1e-6);)
        {
            yield return angle;
            angle += Math.Max(Stride * Math.Min(angle, Distance(angle)), 1e-12 * angle);
        }

        yield return Math.PI;
    }

    private double Curvature(List<double> slacks, int index)
    {
        var i = Math.Clamp(index, 1, slacks.Count - 2);
        double Slope(int to) => (slacks[to] - slacks[to - 1]) / (Responses[to].Angle - Responses[to - 1].Angle);
        return 2 * Math.Abs(Slope(i + 1) - Slope(i)) / (Responses[i + 1].Angle - Responses[i - 1].Angle);
    }
}
