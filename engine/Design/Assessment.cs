using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>
/// Measures one design against its problem, from the cheapest test to the dearest. It stops as soon as the design
/// loses to its rival, which most designs do after one or two frequencies.
/// </summary>
/// <remarks>
/// A thorough one looks as closely as a result needs, and a quick one only as closely as a search does.
/// </remarks>
internal sealed class Assessment(TrialLoops loops, Func<Score, bool> loses, bool isThorough)
{
    private const int QuickPointsPerDecade = 6;
    private const int ThoroughPointsPerDecade = 48;

    // A design keeps this far inside each limit, which is more than the error of a refined peak. A quick look keeps
    // further inside, so that what it finds survives the thorough one.
    private const double ThoroughReserve = 2e-4;
    private const double QuickReserve = 6e-4;

    // On a clock a peak is ragged, with spikes that no grid finds, so both reserves are this much larger.
    private const double Raggedness = 10;

    // A quick look does not refine a criterion whose level on the grid is below this.
    private const double FarFromBound = -0.35;

    // Values are compared by their logarithms, and one below this is as good as zero.
    private const double Tiny = 1e-30;

    private readonly WorstValue?[] worst = new WorstValue?[loops.Problem.Criteria.Length + 1];
    private readonly List<Probe> peaks = [];
    private (double Shortfall, string Reason)? fault;

    public Score Score { get; private set; } = new(0, double.NegativeInfinity);

    /// <summary>Where the criteria and the base-linear margin peak, or the frequency without a steady state.</summary>
    public IEnumerable<Probe> Peaks => peaks.OrderBy(peak => peak.Criterion == 0);

    private TuningProblem Problem => loops.Problem;

    private int Margin => Problem.Criteria.Length;

    private bool IsOver => fault is not null || loses(Score);

    /// <summary>
    /// How bad a value is, as a logarithm, so that no criterion drowns another. For a limit it is 0 at the bound.
    /// </summary>
    public static double Level(TuningProblem problem, int k, double value, bool isThorough)
    {
        var criterion = problem.Criteria.ElementAtOrDefault(k);
        var bound = k == 0 ? 1 : criterion is null ? problem.BaseMargin : problem.Limits[k - 1].Bound;
        var ratio = Math.Log(Math.Max(value, Tiny) / Math.Max(bound, Tiny));
        return criterion is not { IsOfOpenLoop: false } ? -ratio
            : k == 0 || bound == 0 || criterion.Metric == DesignMetric.Resets ? ratio
            : ratio + (isThorough ? ThoroughReserve : QuickReserve) * (problem.ResetsOnClock ? Raggedness : 1);
    }

    public TunedDesign Describe(double[] values) => fault is var (_, reason)
        ? new() { Values = values, Fault = reason, BaseMargin = worst[Margin] }
        : new()
        {
            Values = values,
            Goal = worst[0],
            Limits = worst[1..Margin]!,
            BrokenLimits = [.. Enumerable.Range(0, Problem.Limits.Count)
                .Where(k => Problem.Limits[k].IsBrokenBy(worst[k + 1]!.Value))],
            BaseMargin = worst[Margin],
        };

    /// <param name="probes">Where similar designs have their peaks. These are solved first.</param>
    public void Run(Probe[] probes)
    {
        if (loops.Count == 0)
        {
            Fail(Score.NoLoop, loops.Refusal);
        }

        var cases = Enumerable.Range(0, loops.Count);
        var resonances = cases.TakeWhile(_ => !IsOver).Select(Screen).ToArray();
        var tasks = (from k in Enumerable.Range(0, Margin) from i in cases select new Probe(k, i, 0))
            .ToLookup(task => Problem.Criteria[task.Criterion].IsOfOpenLoop);
        probes = Array.FindAll(probes, probe => probe.Case < loops.Count && Covers(probe));
        peaks.AddRange(IsOver ? [] : tasks[true]);
        foreach (var probe in tasks[true].Concat(probes))
        {
            Measure(probe);
        }

        foreach (var task in tasks[false].TakeWhile(_ => !IsOver))
        {
            var known = probes.Where(probe => probe with { Hertz = 0 } == task).Select(probe => probe.Hertz);
            Search(task, resonances[task.Case].Concat(known));
        }

        // A criterion may cover only a part of the band, but the loop must settle in all of it.
        var band = from task in tasks[false].Concat(tasks[true])
                   from hertz in Grid(Problem.From.Hertz, Problem.To.Hertz)
                   select task with { Hertz = hertz };
        foreach (var probe in band.TakeWhile(_ => !IsOver).Where(probe => !loops.Settles(probe)))
        {
            FailToSettle(probe);
        }
    }

    private static string Naming(int i) => i == 0 ? "" : Invariant($" of case {i}");

    /// <summary>Checks the base-linear loop, and gives the frequencies that excite its resonances.</summary>
    private double[] Screen(int i)
    {
        if (loops.BaseLinear(i) is { Verdict: not StabilityVerdict.Certified } doubt)
        {
            Fail(Score.Unstable, $"The base-linear loop{Naming(i)} is not shown to be stable. {doubt.Reason}");
            return [];
        }

        var (reference, disturbance) = loops.Resonances(i);
        Probe[] nearest = Array.ConvertAll(reference, hertz => new Probe(Margin, i, hertz));
        peaks.AddRange(nearest);
        Array.ForEach(nearest, probe => Measure(probe));
        var margin = worst[Margin]?.Value ?? 0;
        if (margin < Problem.BaseMargin)
        {
            Fail(Score.ThinMargin + Problem.BaseMargin - margin, Invariant(
                $"The base-linear loop{Naming(i)} has a margin of {margin:G3}, and needs {Problem.BaseMargin}."));
        }

        return [.. from hertz in reference.Concat(disturbance)
                   from order in isThorough ? PeakSearch.ExcitingOrders : [1]
                   select PeakSearch.Rounded(hertz / order)];
    }

    /// <summary>Finds the worst value of one criterion on one loop.</summary>
    private void Search(Probe task, IEnumerable<double> suspects)
    {
        var (from, to) = Problem.HertzOf(Problem.Criteria[task.Criterion]);
        SortedList<double, double> samples = [];
        double Size(double hertz) => Measure(task with { Hertz = hertz });
        foreach (var hertz in suspects.Where(hertz => hertz >= from && hertz <= to).Concat(Grid(from, to)))
        {
            samples[hertz] = Size(hertz);
        }

        if (isThorough)
        {
            PeakSearch.Pin(samples, Size);
        }
        else if (!IsOver && (task.Criterion == 0 || LevelOf(task.Criterion) > FarFromBound))
        {
            PeakSearch.Estimate(samples, Size);
        }

        var summits = PeakSearch.Contenders(samples).DefaultIfEmpty(from);
        peaks.AddRange(IsOver ? [] : summits.Select(hertz => task with { Hertz = hertz }));
    }

    /// <summary>The ends of a range, and the points between them of one grid, which all criteria thus share.</summary>
    private IEnumerable<double> Grid(double from, double to)
    {
        var density = isThorough ? ThoroughPointsPerDecade : QuickPointsPerDecade;
        var (first, last) = ((int)Math.Floor(density * Math.Log10(from)), (int)Math.Ceiling(density * Math.Log10(to)));
        return Enumerable.Range(first, last - first + 1)
            .Select(step => PeakSearch.Rounded(Math.Pow(10, (step + 0.5) / density)))
            .Where(hertz => hertz > from && hertz < to).Append(to).Append(from);
    }

    private bool Covers(Probe probe) =>
        Problem.Criteria.ElementAtOrDefault(probe.Criterion) is { IsOfOpenLoop: false } criterion
        && Problem.HertzOf(criterion) is var (from, to) && probe.Hertz >= from && probe.Hertz <= to;

    /// <summary>
    /// The value at a probe, which counts towards the score. It is NaN once the design has failed or lost.
    /// </summary>
    private double Measure(Probe probe)
    {
        var (k, found) = (probe.Criterion, IsOver ? null : loops.Measure(probe));
        if (found is null or { Value: double.NaN })
        {
            FailToSettle(probe);
            return double.NaN;
        }

        if (Level(Problem, k, found.Value, isThorough) > LevelOf(k))
        {
            worst[k] = found;
            var shortfall = Enumerable.Range(1, Margin - 1).Sum(limit => Math.Max(0, LevelOf(limit)));
            Score = new(Math.Min(shortfall, Score.NoSteadyState - 1), LevelOf(0));
        }

        return found.Value;
    }

    private double LevelOf(int k) =>
        worst[k] is { } found ? Level(Problem, k, found.Value, isThorough) : double.NegativeInfinity;

    private void FailToSettle(Probe probe)
    {
        if (!IsOver)
        {
            var response = loops.Solve(probe);
            peaks.Clear();
            peaks.Add(probe);
            Fail(Score.NoSteadyState, $"The loop{Naming(probe.Case)} has no steady state at {response.Frequency}. "
                + (response.Reason ?? "It repeats only after several periods."));
        }
    }

    private void Fail(double shortfall, string reason) => (fault, Score) = ((shortfall, reason), new(shortfall, 0));
}
