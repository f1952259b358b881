using System.Collections.Concurrent;

namespace Hosidf.Engine;

/// <summary>
/// The part of a search that looks quickly. A population explores the whole space, and its best members then descend
/// their valleys, by successive halving: after a few rounds the better half goes on.
/// </summary>
/// <remarks>Random numbers are drawn between the parallel steps, so the result does not depend on the cores.</remarks>
internal sealed class QuickSearch(DesignSpace space, Action<double, Candidate> progress, CancellationToken cancellation)
{
    private const int Finalists = 2;

    // The size of a search at an effort of 1. The descents do most of the work, so the evolution is short.
    private const int RoundsOfEvolution = 12;
    private const int MembersPerVariable = 10;
    private const int LeastMembers = 8;
    private const int DescentsPerVariable = 3;
    private const int RoundsPerHalving = 4;
    private const int StepsPerRound = 3;
    // A goal that moves in steps has no slope to descend, so the evolution is so many times as long.
    private const int RoundsForSteps = 6;

    // A descent can stall at a kink, where two peaks of one waveform are equal. So new ones start around the winner.
    private const int Hops = 3;
    private const int StartsPerHop = 3;
    private const double HopLength = 0.15;

    // A descent this near to a better one, in parts of the ranges, would only follow it.
    private const double SameValley = 0.05;

    // The parts of the progress at which the evolution and the first descents end.
    private const double Explored = 0.3;
    private const double Descended = 0.75;

    /// <summary>The designs that are still in the search, the best first.</summary>
    public List<Candidate> Ranked { get; private set; } = [];

    public static TResult[] InParallel<T, TResult>(
        IReadOnlyList<T> items, Func<T, TResult> work, CancellationToken cancellation)
    {
        // One at a time, as one design may cost a hundred times what the next does.
        var turns = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        var results = new TResult[items.Count];
        Parallel.ForEach(turns, options, i => results[i] = work(items[i]));
        return results;
    }

    /// <summary>Lets these designs take part.</summary>
    public void Add(IEnumerable<double[]> positions) => Rank(Ranked.Concat(Assess(positions)));

    /// <summary>Explores and descends.</summary>
    public void Run(int seed, double effort)
    {
        var (evolution, scale) = (new Evolution(space.Dimensions, new Random(seed)), Math.Sqrt(effort));
        Add(evolution.Spread(LeastMembers + (int)(scale * MembersPerVariable * space.Dimensions)));
        var rounds =
            (int)Math.Ceiling(scale * RoundsOfEvolution * (space.Problem.Goal.IsStepwise ? RoundsForSteps : 1));
        for (var round = 1; round <= rounds && space.Dimensions > 0; round++)
        {
            Evolve(evolution);
            progress(Explored * round / rounds, Ranked[0]);
        }

        var starts = Diverse(Finalists + (int)(scale * DescentsPerVariable * space.Dimensions));
        var finalists = Descend(starts, Explored, Descended);
        var hops = (int)(scale * Hops);
        for (var hop = 0; hop < hops; hop++)
        {
            var around = evolution.Spread(StartsPerHop).Select(offsets => finalists[0].Position
                .Zip(offsets, (x, offset) => Math.Clamp(x + HopLength * (2 * offset - 1), 0, 1)).ToArray());
            var (share, left) = ((1 - Descended) / hops, hops - hop);
            finalists = Descend([finalists[0], .. Assess(around)], 1 - left * share, 1 - (left - 1) * share);
        }
    }

    /// <summary>Runs the descents from these starts, and gives the finalists.</summary>
    /// <param name="starts">At least <see cref="Finalists"/> designs.</param>
    /// <param name="done">The progress so far.</param>
    /// <param name="end">The progress at their end.</param>
    public Candidate[] Descend(IEnumerable<Candidate> starts, double done, double end)
    {
        var descents = starts.Select(start => new Descent(space, start)).ToArray();
        List<int> sizes = [descents.Length];
        while (sizes[^1] > Finalists)
        {
            sizes.Add(Math.Max(Finalists, sizes[^1] / 2));
        }

        var share = (end - done) / (RoundsPerHalving * sizes.Sum());
        foreach (var size in sizes.SelectMany(size => Enumerable.Repeat(size, RoundsPerHalving)))
        {
            var moved =
                InParallel(descents[..size], descent => descent.Take(StepsPerRound, cancellation), cancellation);
            descents = [.. moved.OrderBy(descent => descent.Promise)];
            foreach (var (i, descent) in descents.Index().Skip(Finalists))
            {
                if (descents.Take(i).Any(better => Distance(better.Current, descent.Current) < SameValley))
                {
                    descent.Stop();
                }
            }

            Rank(descents.Select(descent => descent.Best).Union(Ranked));
            progress(done += share * size, Ranked[0]);
        }

        return [.. descents.Select(descent => descent.Current)];
    }

    private static double Distance(Candidate one, Candidate other) =>
        Math.Sqrt(one.Position.Zip(other.Position, (x, y) => (x - y) * (x - y)).Sum());

    private Candidate[] Assess(IEnumerable<double[]> positions) => InParallel(
        [.. positions], position => space.Assess(position, _ => false, [], cancellation), cancellation);

    private void Rank(IEnumerable<Candidate> candidates) => Ranked = [.. candidates.OrderBy(member => member.Score)];

    private void Evolve(Evolution evolution)
    {
        var proposals = Enumerable.Range(0, Ranked.Count).Select(i => evolution.Challenge(Ranked, i)).ToArray();
        Candidate Challenger(int i) => space.Assess(
            proposals[i].Position, score => score.IsBehind(Ranked[i].Score), Ranked[i].Peaks, cancellation);

        var challengers = InParallel([.. Enumerable.Range(0, Ranked.Count)], Challenger, cancellation);
        evolution.Learn([.. proposals.Where((_, i) => Ranked[i].Score.IsBehind(challengers[i].Score))]);
        Rank(Ranked.Zip(challengers, (member, next) => next.Score.IsBehind(member.Score) ? member : next));
    }

    /// <summary>The best member, and then in turn the one of the better half that is furthest from those.</summary>
    private List<Candidate> Diverse(int count)
    {
        var measured = Ranked.Count(member => member.Score.IsMeasured);
        var pool = Ranked.Take(Math.Max(count, Math.Min(Ranked.Count / 2, measured)));
        List<Candidate> chosen = [Ranked[0]];
        while (chosen.Count < count)
        {
            chosen.Add(pool.MaxBy(member => chosen.Min(other => Distance(member, other)))!);
        }

        return chosen;
    }
}
