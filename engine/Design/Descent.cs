namespace Hosidf.Engine;

/// <summary>
/// Takes one design to the bottom of its valley. The best designs lie on a ridge where several peaks are equal and the
/// limits are just met, along which random steps crawl. Here each step solves a linear model of those peaks. A peak's
/// slope is that of the value at its frequency, so the model costs only a few solutions.
/// </summary>
internal sealed class Descent(DesignSpace space, Candidate start)
{
    // Distances are parts of a variable's range.
    private const double FirstReach = 0.05;
    private const double LongestReach = 0.25;
    private const double ShortestReach = 2e-5;

    // A step that promises a smaller relative gain is not worth its solutions.
    private const double LeastGain = 3e-5;
    private const double HighestPenalty = 1e3;

    // Descents are compared as if a limit that is broken by 1% cost 10% of the goal.
    private const double RankingPenalty = 10;

    private readonly double[] reach = [.. start.Position.Select(_ => FirstReach)];
    private double[] lastStep = new double[start.Position.Length];
    private LinearPeak[]? model;
    private double penalty = 1;
    private bool hasEnded;

    /// <summary>Where it stands. This may break a limit by a little.</summary>
    public Candidate Current { get; private set; } = start;

    /// <summary>The best design that it has passed.</summary>
    public Candidate Best { get; private set; } = start;

    public double Promise => Current.Score.Merit(Math.Max(penalty, RankingPenalty));

    /// <summary>Ends it where it stands.</summary>
    public void Stop() => hasEnded = true;

    public Descent Take(int steps, CancellationToken cancellation)
    {
        for (var i = 0; i < steps && !hasEnded; i++)
        {
            model ??= Current.Score.IsMeasured ? Linearise(cancellation) : null;
            hasEnded =
                model is null || !(reach.DefaultIfEmpty().Max() > ShortestReach) || !TryStep(model, cancellation);
        }

        return this;
    }

    private LinearPeak[]? Linearise(CancellationToken cancellation)
    {
        var (position, peaks) = (Current.Position, Current.Peaks);
        var here = space.Levels(position, peaks, cancellation);
        var guide = space.Guide ?? space;
        var from = space.Guide is null ? here : guide.Levels(position, peaks, cancellation);
        var slopes = position.Select((x, j) =>
        {
            var moved = space.Snapped([.. position.Select((other, i) =>
                i != j ? other : x + (x < 0.5 ? guide.Difference : -guide.Difference))]);
            return guide.Levels(moved, peaks, cancellation)
                .Select((level, p) => (level - from[p]) / (moved[j] - x))
                .Select(slope => double.IsFinite(slope) ? slope : 0).ToArray();
        }).ToArray();
        return Array.TrueForAll(here, double.IsFinite)
            ? [.. peaks.Select((peak, p) =>
                new LinearPeak(peak.Criterion, here[p] + space.Aim, Array.ConvertAll(slopes, along => along[p])))]
            : null;
    }

    private double[] Moved(double[] step) => [.. Current.Position.Select((x, j) => Math.Clamp(x + step[j], 0, 1))];

    /// <summary>Returns false once the model promises nothing more.</summary>
    private bool TryStep(LinearPeak[] peaks, CancellationToken cancellation)
    {
        var (position, still) = (Current.Position, new double[reach.Length]);
        double[] Step(double weight, LinearPeak[]? other = null) => LinearStep.Best(
            other ?? peaks,
            [.. position.Select((x, j) => -Math.Min(reach[j], x))],
            [.. position.Select((x, j) => Math.Min(reach[j], 1 - x))],
            weight);

        // The penalty is the lowest that mends at least half of what can be mended, so that it bends the ridge least.
        var wanted = (LinearStep.Shortfall(peaks, still) + LinearStep.Shortfall(peaks, Step(HighestPenalty))) / 2;
        penalty = Math.Max(1, penalty / 2);
        while (penalty < HighestPenalty && LinearStep.Shortfall(peaks, Step(penalty / 1.5)) > wanted + LeastGain)
        {
            penalty *= 2;
        }

        var step = Step(penalty);
        double Modelled(double[] at) => LinearStep.Goal(peaks, at) + penalty * LinearStep.Shortfall(peaks, at);
        var (promised, merit) = (Modelled(still) - Modelled(step), Current.Score.Merit(penalty));
        if (!(promised > LeastGain))
        {
            return false;
        }

        // A straight step leaves the curved ridge. The model is shifted by its error at the step's end, and solved
        // again.
        var reached = space.Levels(Moved(step), Current.Peaks, cancellation);
        if (Array.TrueForAll(reached, double.IsFinite))
        {
            var shifted = peaks.Zip(
                reached, (peak, level) => peak with { Value = peak.Value + level + space.Aim - peak.At(step) });
            step = Step(penalty, [.. shifted]);
        }

        bool Loses(Score score) => !(score.Merit(penalty) < merit) && score.IsBehind(Best.Score);
        var trial = space.Assess(Moved(step), Loses, Current.Peaks, cancellation);
        Best = Best.Score.IsBehind(trial.Score) ? trial : Best;
        var achieved = (merit - trial.Score.Merit(penalty)) / promised;

        // A variable that turns back has passed the floor of the valley, and one that goes on may take longer steps.
        for (var j = 0; j < reach.Length; j++)
        {
            var factor = !(achieved > 0) ? 0.4 : step[j] * lastStep[j] < 0 ? 0.6 : achieved > 0.3 ? 1.5 : 1;
            reach[j] = Math.Min(LongestReach, factor * reach[j]);
        }

        if (achieved > 0)
        {
            (Current, lastStep, model) = (trial, step, null);
        }

        return true;
    }
}
