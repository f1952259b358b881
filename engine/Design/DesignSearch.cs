namespace Hosidf.Engine;

/// <summary>
/// One search, with resets or without. A <see cref="QuickSearch"/> finds good designs, first among the simplified ones
/// if there are any. All along, its leaders go to a <see cref="Confirmation"/>, which alone has the result.
/// </summary>
internal sealed class DesignSearch(DesignSpace space, TuningOptions options, CancellationToken cancellation)
{
    // So many of the best simplified designs descend again as they really are.
    private const int HandedOn = 4;

    // So many designs get their turn at the end, if those before them have failed.
    private const int Finalists = 4;

    // The parts of the progress at which the simplified search ends, and at which all quick searching does.
    private const double Explored = 0.6, Searched = 0.9;

    // A leader is confirmed on the way once its goal is better than the last one's by this share, and at the end by
    // the second.
    private const double Stride = 0.2, LeastGain = 1e-3;

    private readonly Confirmation confirmation = new(space, cancellation);
    private double lastTried = double.PositiveInfinity;

    /// <summary>The best design so far that has been checked thoroughly.</summary>
    public TunedDesign? Best => confirmation.Best?.Design;

    /// <inheritdoc cref="Confirmation.NearMiss"/>
    public TunedDesign? NearMiss => confirmation.NearMiss?.Design;

    /// <inheritdoc cref="Confirmation.Enter"/>
    public TunedDesign Enter(double[] values) => confirmation.Enter(values);

    /// <param name="searches">How often to search afresh. One search may miss the deepest of many valleys.</param>
    /// <param name="progress">Takes the part that is done.</param>
    public void Run(int searches, Action<double> progress)
    {
        QuickSearch Quick(DesignSpace among, double from, double to) => new(
            among,
            (done, leader) =>
            {
                if (leader.Score is { IsFeasible: true, Cost: var cost } && cost < lastTried - Stride)
                {
                    lastTried = cost;
                    confirmation.Try(among, leader, Stride / 2);
                }

                progress(from + (to - from) * done);
            },
            cancellation);

        var (model, end) = space.Simplified is { } simplified ? (simplified, Explored) : (space, Searched);
        double[][] starts =
            [.. confirmation.Best is { } start
                ? [start.Position] : (double[][])[], .. space.Problem.Starts.Select(space.PositionOf)];
        List<Candidate> found = [];
        for (var search = 0; search < searches; search++)
        {
            // Known starts draw a search into their valley, so only the first takes them.
            var quick = Quick(model, end * search / searches, end * (search + 1) / searches);
            quick.Add(search == 0 ? starts : []);
            quick.Run(unchecked(options.Seed + 7919 * search), options.Effort);
            found.AddRange(quick.Ranked);
            if (searches > 1)
            {
                // The best of all may lie in a valley that no closer look accepts, so each search has its turn.
                confirmation.Try(model, quick.Ranked[0], LeastGain);
            }
        }

        found = [.. found.OrderBy(member => member.Score)];
        if (space.Simplified is not null)
        {
            confirmation.Try(model, found[0], Stride / 2);
            var own = Quick(space, Explored, Searched);
            own.Add([.. found.Take(HandedOn).Select(member => member.Position), .. starts]);
            own.Add(confirmation.Best is { } best ? [best.Position] : []);
            if (found[0].Score.IsMeasured && own.Ranked[0].Score.IsMeasured)
            {
                own.Descend(own.Ranked.OrderBy(member => member.Score.Merit(1)).Take(HandedOn), 0, 1);
            }
            else
            {
                own.Run(options.Seed, options.Effort);
            }

            found = own.Ranked;
        }

        foreach (var finalist in found.Take(Finalists))
        {
            if (confirmation.Try(space, finalist, LeastGain))
            {
                break;
            }
        }

        confirmation.RequireResult(found[0]);
        progress(1);
    }
}
