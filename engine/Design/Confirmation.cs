namespace Hosidf.Engine;

/// <summary>
/// Keeps the best design that has passed the thorough check on the real loop. A search's best designs lie on their
/// limits as it sees them, so they often break one by a little. Those are repaired.
/// </summary>
internal sealed class Confirmation(DesignSpace real, CancellationToken cancellation)
{
    private const int MostRepairs = 4, StepsPerRepair = 8, MostRetreats = 3, Halvings = 4, MostWatched = 24;

    // A repair aims this much further inside than it missed by, and each further one twice as much.
    private const double Beyond = 3e-4;

    // A thorough look that finds a level higher by this much has found a peak that the quick look missed.
    private const double Surprise = 2e-3;

    // A repair that has cost the goal less than this share leaves nothing to win back.
    private const double Cheap = 0.01;

    public Candidate? Best { get; private set; }

    /// <summary>The design with the best goal among those that a search took for feasible, and that were not.</summary>
    public Candidate? NearMiss { get; private set; }

    /// <summary>Checks these very values. If they lie within the bounds, they may be the best.</summary>
    public TunedDesign Enter(double[] values)
    {
        // The reserve is for designs that a search has pushed against their limits.
        var found = real.Check(values, loses: null, cancellation);
        found = found.Design!.IsFeasible ? found with { Score = found.Score with { Shortfall = 0 } } : found;
        return (real.Holds(values) ? KeepIfBest(found) : found).Design!;
    }

    /// <summary>If no design is feasible, the result is the one that comes closest.</summary>
    public void RequireResult(Candidate closest)
    {
        if (Best is not { Score.IsFeasible: true })
        {
            Enter(real.ValuesAt(closest.Position));
        }
    }

    /// <summary>Confirms a design or one near it, and says whether next to nothing of its promise was lost.</summary>
    /// <param name="model">The designs among which it was found.</param>
    /// <param name="found">The design.</param>
    /// <param name="gain">The least share by which it must beat the best, to be worth starting on.</param>
    public bool Try(DesignSpace model, Candidate found, double gain)
    {
        bool Beats(Score score, double by) =>
            Best is not { Score.IsFeasible: true } || score.Cost < Best.Score.Cost - by;
        bool IsWorthIt(Score score) => Beats(score, Math.Min(gain, Cheap));
        if (!found.Score.IsFeasible || !Beats(found.Score, gain)
            || found.Position.SequenceEqual(Best?.Position ?? [-1]))
        {
            return found.Score.IsFeasible;
        }

        var (promise, tightening) = (found.Score, new double[found.Levels.Length]);
        var tried = Look(found.Position, found.Peaks, IsWorthIt);
        if (!tried.Score.IsFeasible && tried.Design is not null && !(NearMiss?.Score.Cost < promise.Cost))
        {
            NearMiss = tried with { Score = promise };
        }

        // Each limit is tightened by as much as the model has it wrong, and the design descends again.
        for (var repair = 0; repair < MostRepairs && tried.Score is { IsFeasible: false, IsMeasured: true }
            && IsWorthIt(tried.Score); repair++)
        {
            foreach (var k in Enumerable.Range(1, tightening.Length - 1).Where(k => tried.Levels[k] > 0))
            {
                tightening[k] += tried.Levels[k] - Math.Min(0, found.Levels[k]) + (Beyond + model.Aim) * (1 << repair);
            }

            var tight = model with { Problem = model.Problem with { Tightening = [.. tightening] } };
            var start = tight.Assess(found.Position, _ => false, tried.Peaks, cancellation);
            found = new Descent(tight, start).Take(StepsPerRepair, cancellation).Best;
            tried = Look(found.Position, [.. found.Peaks, .. tried.Peaks], IsWorthIt);
        }

        if (!tried.Score.IsFeasible && (!tried.Score.IsMeasured || IsWorthIt(tried.Score)))
        {
            Retreat(tried, IsWorthIt);
        }

        return Best is { Score.IsFeasible: true } && Best.Score.Cost < promise.Cost + Cheap;
    }

    /// <summary>Where no slope leads back, halves the way from a design that fails to the best that does not.</summary>
    private void Retreat(Candidate failed, Func<Score, bool> isWorthIt)
    {
        for (var retreat =
            0; retreat < MostRetreats && !failed.Score.IsFeasible && Best is { Score.IsFeasible: true } good; retreat++)
        {
            for (var halving = 0; halving < Halvings; halving++)
            {
                // A design that only the thorough look refuses is given a wider berth each time.
                var share = retreat == 0 ? 0.5 : 0.4;
                var between = real.Assess(
                    [.. good.Position.Zip(failed.Position, (from, to) => from + share * (to - from))],
                    score => !score.IsFeasible,
                    failed.Peaks,
                    cancellation);
                (good, failed) =
                    between.Score.IsFeasible ? (between, failed) : (good, failed with { Position = between.Position });
                halving += retreat;
            }

            if (!isWorthIt(good.Score))
            {
                return;
            }

            failed = Look(good.Position, good.Peaks, isWorthIt);
        }
    }

    /// <summary>A quick look at the real loop, and the thorough one if that finds nothing against the design.</summary>
    private Candidate Look(double[] position, Probe[] probes, Func<Score, bool> isWorthIt)
    {
        var quick = real.Assess(position, _ => false, probes, cancellation);
        if (!quick.Score.IsFeasible || !isWorthIt(quick.Score))
        {
            return quick;
        }

        var thorough = KeepIfBest(real.Check(real.ValuesAt(position), _ => false, cancellation));
        var missed = thorough.Peaks.Where(peak => !thorough.Score.IsMeasured
            || thorough.Levels[peak.Criterion] > quick.Levels[peak.Criterion] + Surprise);
        real.Watched = [.. missed.Union(real.Watched).Take(MostWatched)];
        return thorough;
    }

    private Candidate KeepIfBest(Candidate candidate)
    {
        Best = Best is null || Best.Score.IsBehind(candidate.Score) ? candidate : Best;
        return candidate;
    }
}
