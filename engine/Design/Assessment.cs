using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>
/// Measures one design against its problem, from the cheapest test to the dearest. A thorough one is the check that
/// every result passes, and depends on the design alone. A quick one looks only as closely as a search needs.
/// </summary>
/// <param name="loops">The design.</param>
/// <param name="loses">
/// Says when to give the design up, which for most is after one or two frequencies. With null, even a design that has
/// failed is measured as far as it can be.
/// </param>
internal sealed class Assessment(TrialLoops loops, Func<Score, bool>? loses)
{
    private const int QuickPointsPerDecade = 6;

    // The grid of a closed-loop sweep that is saved, unless its user chooses another.
    private const int ThoroughPoints = 200;

    // On a clock an exact solution is dear. So only each third point is solved at first, and roughly; the rest follow
    // where that comes within this share of the largest value.
    private const int Stride = 3;
    private const double NearTheTop = 0.93;

    // A quick look does not refine a criterion whose level on the grid is below this.
    private const double FarFromBound = -0.35;

    // Below this share of its least margin, a loop rings too long to be worth solving.
    private const double HopelessMargin = 0.5;

    private readonly WorstValue?[] worst = new WorstValue?[loops.Problem.Criteria.Length + 1];
    private readonly List<Probe> peaks = [];
    private string? fault;
    private bool isHopeless;

    public Score Score { get; private set; } = new(0, double.NegativeInfinity);

    /// <summary>Where the criteria and the base-linear margin peak, or the frequency without a steady state.</summary>
    public IEnumerable<Probe> Peaks => peaks.OrderBy(peak => peak.Criterion == 0);

    /// <summary>The <see cref="TuningProblem.Level"/> of the goal, of each limit and of the margin.</summary>
    public double[] Levels => [.. worst.Select((_, k) => LevelOf(k))];

    private TuningProblem Problem => loops.Problem;

    private int Margin => Problem.Criteria.Length;

    private bool IsOver => isHopeless || (loses is not null && (fault is not null || loses(Score)));

    /// <param name="probes">Where similar designs have their peaks. A quick look solves these first.</param>
    public void Run(Probe[] probes)
    {
        if (loops.Count == 0)
        {
            Abandon(Score.NoLoop, loops.Refusal);
        }

        var cases = Enumerable.Range(0, loops.Count);
        var resonances = cases.TakeWhile(_ => !IsOver).Select(Screen).ToArray();
        Probe[] tasks = [.. from k in Enumerable.Range(0, Margin) from i in cases select new Probe(k, i, 0)];
        Probe[] Of(Func<Criterion, bool> kind) => Array.FindAll(tasks, task => kind(Problem.Criteria[task.Criterion]));
        var (cheap, dear) = (Of(one => one.IsOfOpenLoop), Of(one => !one.IsOfOpenLoop && !one.IsOfSines));
        probes = Array.FindAll(probes, probe => !loops.IsThorough && probe.Case < loops.Count && Covers(probe));
        peaks.AddRange(IsOver ? [] : [.. cheap, .. dear]);
        Array.ForEach([.. cheap, .. probes], probe => Measure(probe));
        foreach (var task in Of(one => one.IsOfSines).TakeWhile(_ => !IsOver))
        {
            var known = probes.Where(probe => probe with { Hertz = 0 } == task).Select(probe => probe.Hertz);
            var samples = loops.IsThorough ? Search(task) : Estimate(task, resonances[task.Case].Concat(known));
            var summits = PeakSearch.Contenders(samples).DefaultIfEmpty(samples.Keys[0]);
            peaks.AddRange(IsOver ? [] : summits.Select(hertz => task with { Hertz = hertz }));
        }

        Array.ForEach(dear, probe => Measure(probe));

        // A criterion may cover only a part of the band, but the loop must settle in all of it.
        double[] band = Survey(Problem.From.Hertz, Problem.To.Hertz);
        foreach (var task in tasks.TakeWhile(_ => !IsOver))
        {
            loops.SolveAhead(task, band, isRough: true);
            foreach (var hertz in band.TakeWhile(_ => !IsOver))
            {
                RequireSteadyState(task with { Hertz = hertz });
            }
        }

        // Free runs cost most of all, and a design that breaks a limit is refused without them.
        foreach (var i in cases.TakeWhile(_ => loops.IsThorough && !IsOver && (loses is null || Score.IsFeasible)))
        {
            if (loops.StabilityOf(i) is { Conclusion: StabilityConclusion.Diverges } report)
            {
                Abandon(Score.NoSteadyState, $"The loop{Naming(i)} is not stable. {report.FreeResponse?.Reason}");
            }
        }
    }

    public TunedDesign Describe(double[] values)
    {
        var isMeasured = !worst.Contains(null) && (fault is null || loses is null);
        var reason = fault ?? ThinMargin(Problem.BaseMargin)
            ?? (worst[0] is { Value: double.PositiveInfinity, Case: var i }
                ? $"The loop{Naming(i)} does not settle within the scenario {Problem.Goal.Scenario}."
                : null);
        return new()
        {
            Values = values,
            Fault = reason,
            Goal = isMeasured ? worst[0] : null,
            Limits = isMeasured ? [.. worst[1..Margin].OfType<WorstValue>()] : [],
            BrokenLimits = [.. Enumerable.Range(0, isMeasured ? Problem.Limits.Count : 0)
                .Where(k => Problem.Limits[k].IsBrokenBy(worst[k + 1]!.Value))],
            BaseMargin = worst[Margin],
        };
    }

    private static string Naming(int i) => i == 0 ? "" : Invariant($" of case {i}");

    private string BaseLinear(int i) => $"The {(Problem.HasResets ? "base-linear " : "")}loop{Naming(i)}";

    private string? ThinMargin(double least) => worst[Margin] is { } margin && margin.Value < least
        ? Invariant($"{BaseLinear(margin.Case)} has a margin of {margin.Value:G3}, and needs {Problem.BaseMargin}.")
        : null;

    /// <summary>Checks the base-linear loop, and gives the frequencies that excite its resonances.</summary>
    private double[] Screen(int i)
    {
        if (loops.BaseLinear(i) is { Verdict: not StabilityVerdict.Certified } doubt)
        {
            Abandon(Score.Unstable, $"{BaseLinear(i)} is not shown to be stable. {doubt.Reason}");
            return [];
        }

        var (reference, disturbance) = loops.Resonances(i);
        Probe[] nearest = Array.ConvertAll(reference, hertz => new Probe(Margin, i, hertz));
        peaks.AddRange(nearest);
        Array.ForEach(nearest, probe => Measure(probe));
        if (loses is not null && ThinMargin(HopelessMargin * Problem.BaseMargin) is { } reason)
        {
            Abandon(Score.ThinMargin + Problem.BaseMargin - worst[Margin]!.Value, reason);
        }

        return [.. reference.Concat(disturbance).Select(PeakSearch.Rounded)];
    }

    /// <summary>Samples that come near the worst value of one criterion on one loop.</summary>
    private SortedList<double, double> Estimate(Probe task, IEnumerable<double> suspects)
    {
        var (from, to) = Problem.HertzOf(Problem.Criteria[task.Criterion]);
        SortedList<double, double> samples = [];
        double Size(double hertz) => Measure(task with { Hertz = hertz });
        foreach (var hertz in suspects.Where(hertz => Covers(task with { Hertz = hertz })).Concat(Survey(from, to)))
        {
            samples[hertz] = Size(hertz);
        }

        if (!IsOver && (task.Criterion == 0 || LevelOf(task.Criterion) > FarFromBound))
        {
            PeakSearch.Estimate(samples, Size);
        }

        return samples;
    }

    /// <summary>Samples that hold the worst value, by the search that a closed-loop sweep makes for its peak.</summary>
    private SortedList<double, double> Search(Probe task)
    {
        var criterion = Problem.Criteria[task.Criterion];
        var (from, to) = Problem.HertzOf(criterion);
        var survey = Survey(from, to);
        loops.SolveAhead(task, survey, isRough: true);
        var samples = new SortedList<double, double>(survey.ToDictionary(
            hertz => hertz, hertz => loops.Measure(task with { Hertz = hertz }, isRough: true)?.Value ?? double.NaN));

        var high = NearTheTop * Math.Max(samples.Values.Max(), worst[task.Criterion]?.Value ?? 0);
        bool IsHigh(int i) => i >= 0 && i < survey.Length && !(samples.Values[i] < high);
        double[] near = [.. Grid(from, to).Where(hertz => Array.BinarySearch(survey, hertz) is var i
            && (i >= 0 ? IsHigh(i) : IsHigh(~i) || IsHigh(~i - 1)))];
        loops.SolveAhead(task, near, isRough: false);
        double Size(double hertz) => Measure(task with { Hertz = hertz });
        Array.ForEach(near, hertz => samples[hertz] = Size(hertz));
        if (!IsOver)
        {
            // What a rough solution shows to be far from the worst need not be solved exactly.
            double Dear(double hertz) => loops.Measure(task with { Hertz = hertz }, isRough: true) is { } rough
                && rough.Value < NearTheTop * worst[task.Criterion]?.Value ? rough.Value : Size(hertz);
            PseudoSensitivity.Search(loops.Time(task.Case), criterion.Input, samples, Dear, criterion.IsOverallPeak);
            PeakSearch.Pin(samples, Dear);
        }

        return samples;
    }

    /// <summary>The points of the grid at which every design is solved.</summary>
    private double[] Survey(double from, double to) => [.. Grid(from, to).Where((hertz, i) =>
        !(loops.IsThorough && Problem.ResetsOnClock) || i % Stride == 0 || hertz == to)];

    /// <summary>The ends of a range, and the points between them of one grid, which all criteria thus share.</summary>
    private IEnumerable<double> Grid(double from, double to)
    {
        var first = (int)Math.Floor(QuickPointsPerDecade * Math.Log10(from));
        var quick = Enumerable.Range(first, (int)Math.Ceiling(QuickPointsPerDecade * Math.Log10(to)) - first + 1)
            .Select(step => PeakSearch.Rounded(Math.Pow(10, (step + 0.5) / QuickPointsPerDecade)));
        var (low, high) = (Math.Min(from, Problem.From.Hertz), Math.Max(to, Problem.To.Hertz));
        var points = !loops.IsThorough || low == high ? quick : Frequency
            .LogSpaced(Frequency.FromHertz(low), Frequency.FromHertz(high), ThoroughPoints).Select(at => at.Hertz);
        return points.Where(hertz => hertz > from && hertz < to).Prepend(from).Append(to).Distinct();
    }

    private bool Covers(Probe probe) =>
        Problem.Criteria.ElementAtOrDefault(probe.Criterion) is { IsOfSines: true } criterion
        && (criterion.IsOverallPeak || IsInRange(probe.Hertz, Problem.HertzOf(criterion)));

    private static bool IsInRange(double hertz, (double From, double To) range) =>
        hertz >= range.From && hertz <= range.To;

    /// <summary>The value at a probe, which counts towards the score. It is NaN if there is none.</summary>
    private double Measure(Probe probe)
    {
        if (IsOver)
        {
            return double.NaN;
        }

        var (k, found) = (probe.Criterion, loops.Measure(probe));
        if (Problem.Criteria.ElementAtOrDefault(k) is { IsOfSines: true } criterion)
        {
            if (IsInRange(probe.Hertz, Problem.HertzOf(criterion)))
            {
                RequireSteadyState(probe);
            }
        }
        else if (found is null)
        {
            Fail(Score.NoSteadyState, $"The loop{Naming(probe.Case)} {loops.WhyNone(probe)}");
        }

        if (found is not null && (worst[k] is null || Problem.Level(k, found, loops.IsThorough) > LevelOf(k)))
        {
            worst[k] = found;
            var shortfall = Enumerable.Range(1, Margin).Sum(limit => Math.Max(0, LevelOf(limit)));
            Score = fault is null ? new(Math.Min(shortfall, Score.NoSteadyState - 1), LevelOf(0)) : Score;
        }

        return found?.Value ?? double.NaN;
    }

    private double LevelOf(int k) =>
        worst[k] is { } found ? Problem.Level(k, found, loops.IsThorough) : double.NegativeInfinity;

    private void RequireSteadyState(Probe probe)
    {
        if (fault is null && !loops.Settles(probe))
        {
            var response = loops.Solve(probe);
            peaks.Clear();
            peaks.Add(probe);
            Fail(Score.NoSteadyState, $"The loop{Naming(probe.Case)} has no steady state at {response.Frequency}. "
                + (response.Reason ?? "It repeats only after several periods."));
        }
    }

    private void Fail(double shortfall, string reason) => (fault, Score) = (fault ?? reason, new(shortfall, 0));

    /// <summary>Nothing more is worth measuring, and this reason comes before any other.</summary>
    private void Abandon(double shortfall, string reason) =>
        (fault, Score, isHopeless) = (reason, new(shortfall, 0), true);
}
