using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>
/// Estimates a frequency response from recorded signals. In closed loop the noise reaches the input too, so both
/// methods divide what the excitation does to the output by what it does to the input.
/// </summary>
public static class ResponseEstimator
{
    /// <summary>An uncertainty above this share of the response is worth a warning.</summary>
    private const double Noisy = 0.1;

    /// <summary>The complementary sensitivity is this close to 1 where the loop gain is above 5 or so.</summary>
    private const double NearlyCancelled = 0.25;

    /// <summary>The response at the lines of a periodic excitation, such as a multisine.</summary>
    /// <param name="experiment">The signals.</param>
    /// <param name="period">The samples in one period.</param>
    /// <param name="skip">The periods of transient to leave out.</param>
    /// <param name="threshold">
    /// The share of the strongest line from which a line counts as excited. By default that is every line of the
    /// excitation or, if none is given, a tenth.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The signals differ in length or are not finite, fewer than two periods are left, the excitation does not have
    /// this period, or a signal does not respond to it.
    /// </exception>
    /// <example>
    /// <code>
    /// var experiment = new Experiment { Rate = Frequency.FromHertz(1e4), Excitation = w, Input = u, Output = y };
    /// var plant = ResponseEstimator.FromPeriods(experiment, period: 10_000).ToResponse();
    /// </code>
    /// </example>
    public static ResponseEstimate FromPeriods(
        Experiment experiment, int period, int skip = 1, double? threshold = null)
    {
        Check(experiment, threshold);
        var samples = experiment.Input.Count;
        var periods = samples / Math.Max(period, 1) - skip;
        if (period < 3 || skip < 0 || periods < 2)
        {
            throw new ArgumentException(period < 3 ? "A period needs at least 3 samples." : Invariant(
                $"{samples} samples hold {periods + skip} periods of {period}, and {skip} are skipped. ")
                + "The uncertainty needs at least two more.");
        }

        var (points, warnings) = new PeriodicEstimate(experiment, period, skip).Of(threshold);
        return new(points, periods, [.. Doubts(points, experiment), .. warnings]);
    }

    /// <summary>
    /// The response to noise, a chirp, a hammer or a step. An excitation that repeats three times or more is found to
    /// do so, and gives the response at its lines.
    /// </summary>
    /// <param name="experiment">
    /// The signals. They need not end at rest. A hammer or a step should start from rest, some samples into the record.
    /// </param>
    /// <param name="threshold">
    /// The share of the excitation's highest spectral level from which a frequency counts as excited. The default is
    /// 0.001.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The signals differ in length, are not finite or are too short, or the output follows the excitation nowhere.
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static ResponseEstimate FromRecord(
        Experiment experiment, double? threshold = null, CancellationToken cancellation = default)
    {
        Check(experiment, threshold);
        if (experiment.Input.Count < BroadbandEstimate.LeastSamples)
        {
            throw new ArgumentException(Invariant($"A record without a period needs {BroadbandEstimate.LeastSamples} ")
                + Invariant($"samples or more, and there are {experiment.Input.Count}."));
        }

        if (Repeating(experiment, threshold) is { } periodic)
        {
            return periodic;
        }

        var (points, warnings) = BroadbandEstimate.Of(experiment, threshold, cancellation);
        return new(points, null, [.. Doubts(points, experiment), .. warnings]);
    }

    /// <summary>
    /// The estimate at the lines of an excitation that turns out to repeat, which has none between them.
    /// </summary>
    private static ResponseEstimate? Repeating(Experiment experiment, double? threshold)
    {
        if (Repetition.PeriodOf(experiment.Excitation ?? experiment.Input) is not { } period)
        {
            return null;
        }

        try
        {
            var estimate = FromPeriods(experiment, period, threshold: threshold);
            var note = Warning.Of(
                "periodic-excitation",
                Invariant($"The excitation seems to repeat every {period} samples, so the response is at its ")
                + "lines. To leave out more than one period of transient, give its period.");
            return new([.. estimate.Points], estimate.Periods, [note, .. estimate.CodedWarnings]);
        }
        catch (ArgumentException)
        {
            // Only the end of the record repeats.
            return null;
        }
    }

    private static void Check(Experiment experiment, double? threshold)
    {
        Limits.RequireGiven(experiment.Rate);
        IReadOnlyList<double>[] signals =
            [experiment.Input, experiment.Output, experiment.Excitation ?? experiment.Input];
        if (signals.Any(signal => signal.Count != experiment.Input.Count || !signal.All(double.IsFinite)))
        {
            throw new ArgumentException("The signals must have one length, and finite values.");
        }

        if (threshold is not (null or (> 0 and <= 1)))
        {
            throw new ArgumentException("The threshold is a share, above 0 and at most 1.");
        }
    }

    private static IEnumerable<Warning> Doubts(EstimatedPoint[] points, Experiment experiment)
    {
        if (experiment.Excitation is not null && CancelsExcitation(points) is var (from, to))
        {
            yield return Warning.Of(
                "input-without-excitation",
                $"The input is the negative of the excitation from {from} to {to}. So it looks like the "
                + "controller's output without the injected signal, and this response is then -1/C, not the plant.");
        }

        if (points.Length == 1)
        {
            yield return Warning.Of("one-frequency", "Only one frequency is excited. A plant needs at least two.");
            yield break;
        }

        var response = EstimatedPoint.ToResponse(points);
        var noisyRuns = ResponseDoubts.Ranges(response, ResponseDoubts.Runs([.. Enumerable.Range(0, points.Length - 1)
            .Where(i => Math.Min(points[i].RelativeUncertainty, points[i + 1].RelativeUncertainty) > Noisy)
            .SelectMany(i => new[] { i, i + 1 }).Distinct()]));
        if (points.Count(point => point.RelativeUncertainty > Noisy) is > 0 and var noisy)
        {
            yield return Warning.Of(
                "noisy-points",
                Invariant($"At {noisy} of {points.Length} frequencies the uncertainty is above 10%.")
                + (noisyRuns is "" ? "" : $" A mode may not show {noisyRuns}."));
        }

        foreach (var warning in response.Doubts())
        {
            yield return Warning.Of("outliers", warning);
        }

        // A point that is lost in noise would hide the bend of those around it.
        if (Array.FindAll(points, point => point.RelativeUncertainty < LocalPoint.MostUncertainty) is [_, _, ..] clear
            && ResponseDoubts.Unresolved(EstimatedPoint.ToResponse(clear)) is { } unresolved)
        {
            yield return unresolved;
        }
    }

    /// <summary>
    /// An octave or more over which the input cancels the excitation, as a controller does below its crossover. The
    /// true input of a plant does so only where the plant's gain is -1 and the excitation is the reference.
    /// </summary>
    private static (Frequency From, Frequency To)? CancelsExcitation(EstimatedPoint[] points)
    {
        bool Cancels(EstimatedPoint point) =>
            (point.InputGain + 1).Magnitude < NearlyCancelled && (point.Value + 1).Magnitude > 2 * NearlyCancelled;
        for (var first = 0; first < points.Length; first++)
        {
            var run = points.Skip(first).TakeWhile(Cancels).ToArray();
            if (run is [var low, .., var high] && high.Frequency.Hertz >= 2 * low.Frequency.Hertz)
            {
                return (low.Frequency, high.Frequency);
            }

            first += run.Length;
        }

        return null;
    }
}
