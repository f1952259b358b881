namespace Hosidf.Engine;

/// <summary>
/// One search, with resets or without. A <see cref="QuickSearch"/> finds the finalists, but only a design that has
/// been assessed thoroughly can be the result.
/// </summary>
internal sealed class DesignSearch(DesignSpace space, TuningOptions options, CancellationToken cancellation)
{
    private const int ThoroughSteps = 5;
    private const int MostWatched = 8;

    // So many of the best simplified designs descend again as they really are.
    private const int HandedOn = 4;

    // The parts of the progress at which the simplified search ends, and at which all quick searching does.
    private const double Sketched = 0.6;
    private const double Searched = 0.9;

    // An audit that finds a score worse by this much has found a peak that the quick look missed.
    private const double Surprise = 2e-3;

    // A thorough result this much worse than a quick one is worth another try.
    private const double Spoilt = 1e-2;

    // Whoever stops a search expects its answer soon.
    private static readonly TimeSpan TimeToConclude = TimeSpan.FromSeconds(5);

    private QuickSearch? quick;
    private Candidate? best;

    /// <summary>The best design so far.</summary>
    public TunedDesign? Best => best?.Design;

    /// <summary>Assesses these very values. If they lie within the bounds, they take part in the search.</summary>
    public TunedDesign Enter(double[] values)
    {
        var candidate = space.AssessValues(values, _ => false, [], isThorough: true, cancellation);
        return (space.Holds(values) ? KeepIfBest(candidate) : candidate).Design!;
    }

    /// <param name="progress">Takes the part that is done, and the best score.</param>
    public void Run(Action<double, Score> progress)
    {
        Action<double, Score> Between(double from, double to) =>
            (done, score) => progress(from + (to - from) * done, score);

        double[][] starts = best is null ? [] : [best.Position];
        var simplified = space.Simplified;
        if (simplified is not null)
        {
            quick = new(simplified, Between(0, Sketched), cancellation);
            quick.Add(starts);
            var found = quick.Run(options.Seed, options.Effort).Union(quick.Ranked).Take(HandedOn);
            starts = [.. starts, .. found.Select(member => member.Position)];
        }

        var own = new QuickSearch(space, Between(simplified is null ? 0 : Sketched, Searched), cancellation)
        {
            Audit = Audit,
        };
        own.Add(starts);
        quick = own;
        Finish(simplified is not null && own.Ranked[0].Score.IsMeasured
            ? own.Descend(own.Ranked.OrderBy(member => member.Score.Merit(1)).Take(HandedOn), 0, 1)
            : own.Run(options.Seed, options.Effort));

        // If a closer look has spoilt the finalists, the next best get their turn.
        var bestScore = best!.Score;
        Finish(own.Ranked
            .Where(member => bestScore.IsBehind(member.Score) && bestScore.Merit(1) > member.Score.Merit(1) + Spoilt)
            .Take(QuickSearch.Finalists));
        progress(1, best.Design!.IsFeasible ? best.Score with { Shortfall = 0 } : best.Score);
    }

    /// <summary>After a stop, gives the leaders of the search their chance to be the best design.</summary>
    public void Conclude()
    {
        using var patience = new CancellationTokenSource(TimeToConclude);
        try
        {
            foreach (var leader in quick?.Ranked.Take(QuickSearch.Finalists) ?? [])
            {
                KeepIfBest(Thorough(leader, patience.Token));
            }
        }
        catch (OperationCanceledException)
        {
            // The best of the earlier audits stands.
        }
    }

    private void Finish(IEnumerable<Candidate> finalists)
    {
        Candidate Polished(Candidate start) =>
            new Descent(space, Thorough(start, cancellation), isThorough: true).Take(ThoroughSteps, cancellation).Best;

        Array.ForEach(QuickSearch.InParallel([.. finalists], Polished, cancellation), one => KeepIfBest(one));
    }

    private Candidate Audit(Candidate leader)
    {
        var audited = KeepIfBest(Thorough(leader, cancellation));
        if (audited.Score.Merit(1) > leader.Score.Merit(1) + Surprise)
        {
            space.Watched = [.. audited.Peaks.Union(space.Watched).Take(MostWatched)];
        }

        return audited;
    }

    private Candidate Thorough(Candidate member, CancellationToken token) =>
        member.Design is null ? space.Assess(member.Position, _ => false, member.Peaks, true, token) : member;

    private Candidate KeepIfBest(Candidate candidate)
    {
        best = best is null || best.Score.IsBehind(candidate.Score) ? candidate : best;
        return candidate;
    }
}
