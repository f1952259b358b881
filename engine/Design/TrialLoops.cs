using System.Collections.Concurrent;
using System.Numerics;

namespace Hosidf.Engine;

/// <summary>One criterion on one loop at one frequency.</summary>
/// <param name="Criterion">0 for the goal, then each limit, and last the base-linear margin.</param>
/// <param name="Case">The index of the loop.</param>
/// <param name="Hertz">The frequency. Only a criterion of sines takes one.</param>
internal readonly record struct Probe(int Criterion, int Case, double Hertz);

/// <summary>
/// The loops of one design, one for each case. Each frequency and scenario is solved once for all criteria.
/// </summary>
/// <param name="problem">What is measured.</param>

/// <param name="real">The loops, which every scenario and proof takes as they are.</param>
/// <param name="cancellation">Ends the work.</param>
internal sealed class TrialLoops(TuningProblem problem, IReadOnlyList<ResetLoop> real, CancellationToken cancellation)
{
    // Just above a crossover at which the gain falls, it is below 1.
    private const double JustAbove = 1 + 1e-6;

    private const int ApproximateHarmonics = 8;

    private readonly ConcurrentDictionary<(
        int Case, LoopInput Input, double Hertz, bool IsRough), ClosedLoopResponse> solved = [];
    private readonly Dictionary<(int Case, string Name), (Scenario Scenario, ScenarioResult Result)> runs = [];
    private readonly Dictionary<int, StabilityReport> reports = [];

    public TuningProblem Problem => problem;

    public int Count => real.Count;

    /// <summary>The loops that sines are solved on: the real ones, or simpler ones in their place.</summary>
    public IReadOnlyList<ResetLoop> Loops { get => field ?? real; init; }

    /// <summary>By its name, each scenario that a criterion reads, for each case.</summary>
    public Dictionary<string, IReadOnlyList<(Scenario Scenario, Hardware Hardware)>> Scenarios { get; init; } = [];

    /// <summary>Whether values are as exact as a user gets them, and not only good enough to steer a search.</summary>
    public bool IsThorough { get; init; }

    /// <summary>Why there are no loops, if there are none.</summary>
    public string Refusal { get; init; } = "The problem gives no loop.";

    public Judgement BaseLinear(int i) => Compiled(i).BaseLinear;

    public TimeBase Time(int i) => Compiled(i).Completed;

    public StabilityReport StabilityOf(int i) =>
        reports.GetValueOrDefault(i) ?? (reports[i] = Stability.Check(real[i], cancellation));

    /// <summary>
    /// The frequencies at which the base-linear error peaks under a reference, the highest first, and then under a
    /// disturbance. They cost almost nothing, and a peak that hides between two grid points is near one of them.
    /// </summary>
    public (double[] Reference, double[] Disturbance) Resonances(int i)
    {
        var (model, difference) = (Compiled(i).Completed, ReturnDifference(i));
        var (from, to) = model.BandOf(omega => model.LoopGain(omega).Magnitude);
        SortedList<double, double> reference = [], disturbance = [];
        foreach (var (omega, value) in AdaptiveGrid.Sample(difference, from, to, model.CornerFrequencies) ?? [])
        {
            reference[omega / Math.Tau] = 1 / value.Magnitude;
            disturbance[omega / Math.Tau] = (model.Loop.Plant.At(omega) / value).Magnitude;
        }

        PeakSearch.Refine(reference, hertz => 1 / difference(Math.Tau * hertz).Magnitude);
        return (PeakSearch.Contenders(reference), PeakSearch.Contenders(disturbance));
    }

    /// <summary>The value, or null where there is none.</summary>
    public WorstValue? Measure(Probe probe, bool isRough = false)
    {
        var (k, i, hertz) = probe;
        return problem.Criteria.ElementAtOrDefault(k) switch
        {
            null => new(ReturnDifference(i)(Math.Tau * hertz).Magnitude, Frequency.FromHertz(hertz), i),
            { IsOfOpenLoop: true } criterion => OfOpenLoop(criterion.Metric, i),
            { Metric: DesignMetric.Slack } => SlackOf(i),
            { Metric: DesignMetric.Scenario } criterion => OfScenario(criterion, i),
            var criterion =>
                Solve(probe, isRough) is { HasAnswer: true } response
                    && criterion.ValueOf(response) is >= 0 and var value
                ? new(value, response.Frequency, i)
                : null,
        };
    }

    /// <summary>Why a slack or a scenario's figure has no value, as the rest of a sentence on the loop.</summary>
    public string WhyNone(Probe probe) => problem.Criteria[probe.Criterion].Scenario is { } name
        ? $"gives no figure in the scenario {name}. {Run(name, probe.Case).Result.Reason}"
        : $"has no slack. {StabilityOf(probe.Case).SampledBeta?.Reason ?? "Only a sampled loop has one."}";

    /// <summary>
    /// On a clock, resets that move by a sample from one period to the next are a harmless subharmonic.
    /// </summary>
    public bool Settles(Probe probe) => Loops[probe.Case].Sampling is null
        ? Solve(probe).Status == ResponseStatus.Ok || (HasLostClock(probe.Case) && Solve(probe).HasAnswer)
        : Solve(probe, isRough: true).HasAnswer || Solve(probe).HasAnswer;

    /// <summary>A thorough look has all cores to itself. Quick ones run side by side, and most stop early.</summary>
    public void SolveAhead(Probe task, double[] grid, bool isRough)
    {
        if (IsThorough)
        {
            QuickSearch.InParallel(grid, hertz => Solve(task with { Hertz = hertz }, isRough), cancellation);
        }
    }

    public ClosedLoopResponse Solve(Probe probe, bool isRough = false)
    {
        var (i, input) = (probe.Case, problem.Criteria[probe.Criterion].Input);
        return solved.GetOrAdd((i, input, probe.Hertz, problem.ResetsOnClock && (isRough || !IsThorough)), key =>
        {
            cancellation.ThrowIfCancellationRequested();
            var options = new ClosedLoopOptions { Input = input, Harmonics = 1, IsRough = key.IsRough };
            ClosedLoopResponse By(ClosedLoopOptions chosen) =>
                Compiled(i).Solve(Frequency.FromHertz(key.Hertz), chosen, cancellation);

            // A fit has so many states that its exact answer is dearer than that of the measured loop on its clock.
            var exact = HasLostClock(i) && real[i].Plant.HasMeasurement ? null : By(options);
            return exact is not null && (exact.HasAnswer || !HasLostClock(i))
                ? exact
                : By(options with { Method = ClosedLoopMethod.Saikumar, Harmonics = ApproximateHarmonics });
        });
    }

    /// <summary>
    /// Without its clock a loop may fail to settle where it really does, so that is not held against it.
    /// </summary>
    private bool HasLostClock(int i) => Loops[i].Sampling is null && real[i].Sampling is not null;

    private CompiledLoop Compiled(int i) => CompiledLoop.Create(Loops[i], cancellation);

    private WorstValue? SlackOf(int i) => real[i].Reset.ResetStates is [] ? new(1, null, i)
        : StabilityOf(i).Slack is { } slack
            ? new(Math.Min(slack.Least, slack.WithUncertainty ?? 1), slack.Frequency, i)
        : null;

    private (Scenario Scenario, ScenarioResult Result) Run(string name, int i)
    {
        if (!runs.ContainsKey((i, name)))
        {
            var (scenario, hardware) = Scenarios[name][i];
            var options = new ScenarioOptions { Hardware = hardware, WithBaseLinear = false, IsRough = !IsThorough };
            runs[(i, name)] = (scenario, scenario.Run(real[i], options, cancellation));
        }

        return runs[(i, name)];
    }

    private WorstValue? OfScenario(Criterion criterion, int i)
    {
        var (scenario, result) = Run(criterion.Scenario!, i);
        if (result is not { Status: not ScenarioStatus.Diverges, Figures: { } figures }
            || criterion.ValueOf(figures) is not { } value)
        {
            return null;
        }

        // Runs that do not settle rank behind all that do, and among themselves by their error.
        var seconds = (scenario.SamplesAt(real[i].Sampling!.Rate.Hertz) ?? int.MaxValue) / real[i].Sampling!.Rate.Hertz;
        return new(value, null, i)
        {
            Ranking = double.IsFinite(value) ? value : seconds * (1 + figures.RmsError / (scenario.Band ?? 1)),
        };
    }

    private Func<double, Complex> ReturnDifference(int i)
    {
        var time = Compiled(i).Completed;
        return omega => 1 + time.LoopGain(omega);
    }

    private WorstValue OfOpenLoop(DesignMetric metric, int i)
    {
        var open = Compiled(i).Open;
        var crossovers = TimeBase.Part(open.Time, static time => OpenLoop.Margins(time.Loop)).GainCrossovers;
        if (metric == DesignMetric.PhaseMargin)
        {
            var nearest = crossovers.MinBy(crossover => Math.Abs(crossover.PhaseMarginDegrees));
            return new(Math.Abs(nearest?.PhaseMarginDegrees ?? 180), nearest?.Frequency, i);
        }

        var first = crossovers.FirstOrDefault(crossover =>
            open.FirstHarmonicGain(JustAbove * crossover.Frequency.RadiansPerSecond).Magnitude < 1);
        return new(first?.Frequency.Hertz ?? 0, first?.Frequency, i);
    }
}
