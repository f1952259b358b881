using System.Numerics;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>What the sampled-beta test found.</summary>
internal sealed record SampledBetaResult(Judgement Judgement, StabilitySlack? Slack = null);

/// <summary>
/// The condition for a sampled loop with its resets, which docs/sampled-beta.md derives: a <see cref="SlackForm"/> is
/// positive at every frequency. A measured plant must meet it as a table and as its fit, with the same multipliers.
/// </summary>
internal static class SampledBetaCondition
{
    /// <summary>The search's cost grows with the eighth power of the reset states.</summary>
    private const int MostResetStates = 4;

    /// <summary>Noise puts one point in 8,000 farther from its true value than so many standard deviations.</summary>
    private const double Deviations = 3;

    /// <summary>The corners of the polygon that stands for a point's circle of uncertainty, and holds it.</summary>
    private const int Corners = 8;

    private const int MostRounds = 4;

    public static SampledBetaResult Check(CompiledLoop compiled)
    {
        var loop = (SampledTime)compiled.Completed;
        if (Exclusion(loop, compiled.BaseLinear) is { } exclusion)
        {
            return new(exclusion);
        }

        var fitted = loop.IsMeasured && compiled.HasGoodFits ? (SampledTime?)compiled.Fitted : null;
        ResponseGrid?[] grids = fitted is null
            ? [ResponseGrid.Of(loop, inBand: false)]
            : [ResponseGrid.Of(loop, inBand: true), ResponseGrid.Of(fitted, inBand: false)];
        var element = loop.Loop.Reset;
        var gamma = Array.ConvertAll(element.ResetStates, state => element.Gamma[state]);
        if (grids.Contains(null) || Best(gamma, grids!) is not (var form, var least and not double.NaN))
        {
            return new(NotCertified($"The responses change too fast to bound the slack between frequencies."));
        }

        JumpResponse[] all = [.. grids.SelectMany(grid => grid!.Responses)];
        var holds = least > ResponseGrid.Accuracy;
        var slack = new StabilitySlack(form, least, CurveOf(grids!), loop.Rate)
        {
            WithUncertainty = holds && loop.IsMeasured
                ? WithUncertainty(loop, new(compiled.Time.Loop.Plant), gamma, grids[0]!, all) : null,
        };
        var found =
            FormattableString.Invariant($"The slack is {least:G3}, and least at {slack.Frequency.Hertz:G4} Hz.");
        var outside = fitted is null
            ? "Outside the measured band, the plant is taken to keep its trend."
            : "Between the measured points and outside their band, it holds for the fitted model.";
        return new(
            slack.WithUncertainty switch
            {
                _ when !holds => NotCertified($"{found} It must be positive."),
                null =>
                    Certified($"{found} {loop.Closed.Plant.Caveat?.Message ?? "It is positive at every frequency."}"),
                > ResponseGrid.Accuracy and var left => Certified(
                    $"{found} It survives the measurement's uncertainty, which leaves {left:G3}. {outside}"),
                _ => NotCertified(
                    $"{found} It does not survive the measurement's uncertainty: measure with more averages."),
            },
            slack);
    }

    private static Judgement? Exclusion(SampledTime loop, Judgement baseLinear) => loop.Closed.ResetStates switch
    {
        _ when baseLinear.Verdict != StabilityVerdict.Certified =>
            NotCertified($"The test needs a base-linear loop that is certified stable."),
        _ when baseLinear.HasHiddenIntegrator =>
            NotCertified($"The test needs every mode to decay, and a reset leaves its mark on the hidden integrator."),
        > MostResetStates and var count =>
            NotCertified($"The test is for up to {MostResetStates} reset states, and this element resets {count}."),
        _ => null,
    };

    /// <summary>Refining the grids for the best multipliers may show that others are better still.</summary>
    private static (SlackForm Form, double Slack) Best(double[] gamma, ResponseGrid[] grids)
    {
        for (var round = 1; ; round++)
        {
            var (form, onGrid) = SlackSearch.Best(gamma, [.. grids.SelectMany(grid => grid.Responses)]);
            var least = grids.Min(grid => grid.LeastSlack(form));
            if (round == MostRounds || !(onGrid - least > ResponseGrid.Accuracy * Math.Max(1, Math.Abs(least))))
            {
                return (form, least);
            }
        }
    }

    /// <summary>The first grid, and the last where the first does not reach.</summary>
    private static IEnumerable<JumpResponse> CurveOf(ResponseGrid[] grids) => grids[^1].Responses
        .Where(at => at.Angle < grids[0].Responses[0].Angle || at.Angle > grids[0].Responses[^1].Angle)
        .Concat(grids[0].Responses)
        .OrderBy(at => at.Angle);

    /// <summary>The slack that holds wherever in its circle of uncertainty each measured point truly lies.</summary>
    private static double WithUncertainty(
        SampledTime loop, BlockUncertainty uncertainty, double[] gamma, ResponseGrid table, JumpResponse[] nominal)
    {
        var band = loop.Closed.Plant.Band;
        List<JumpResponse> all = [.. nominal];
        foreach (var at in table.Responses.Where(at => at.Angle > band.From && at.Angle < band.To))
        {
            var (gain, open) = (loop.Closed.LoopGain(at.Angle), JumpResponse.Of(loop.Open, at.Angle));
            var radius = Deviations * uncertainty.At(at.Angle * loop.Rate) / Math.Cos(Math.PI / Corners);

            // Where the loop gain is high, what counts is the error in the plant's inverse. It is the same share.
            var isHigh = gain.Magnitude > 1;
            if (!(radius * (isHigh ? 1 : gain.Magnitude) < (1 + gain).Magnitude))
            {
                // The circle holds a plant that puts a closed-loop pole on the unit circle.
                return double.NegativeInfinity;
            }

            for (var corner = 0; corner < Corners; corner++)
            {
                var off = 1 + Complex.FromPolarCoordinates(radius, Math.Tau * corner / Corners);
                all.Add(at.Scaled(open, (1 + gain) * (isHigh ? 1 / (off + gain) : off / (1 + off * gain))));
            }
        }

        return SlackSearch.Best(gamma, [.. all]).Slack;
    }
}
