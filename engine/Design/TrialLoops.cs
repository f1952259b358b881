using System.Numerics;

namespace Hosidf.Engine;

/// <summary>One criterion on one loop at one frequency.</summary>
/// <param name="Criterion">0 for the goal, then each limit, and last the base-linear margin.</param>
/// <param name="Case">The index of the loop.</param>
/// <param name="Hertz">The frequency. The crossover and the phase margin find their own.</param>
internal readonly record struct Probe(int Criterion, int Case, double Hertz);

/// <summary>The loops of one design, one for each case. Each frequency is solved once for all the criteria.</summary>
internal sealed class TrialLoops(TuningProblem problem, IReadOnlyList<ResetLoop> loops, CancellationToken cancellation)
{
    // Just above a crossover at which the gain falls, it is below 1.
    private const double JustAbove = 1 + 1e-6;

    private readonly Dictionary<(int Case, LoopInput Input, double Hertz), ClosedLoopResponse> solved = [];

    public TuningProblem Problem => problem;

    public int Count => loops.Count;

    public IReadOnlyList<ResetLoop> All => loops;

    /// <summary>Why there are no loops, if there are none.</summary>
    public string Refusal { get; init; } = "The problem gives no loop.";

    public Judgement BaseLinear(int i) => Compiled(i).BaseLinear;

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

    /// <summary>The value, or null where the loop has no steady state.</summary>
    public WorstValue? Measure(Probe probe)
    {
        var (k, i, hertz) = probe;
        if (k == problem.Criteria.Length)
        {
            return new(ReturnDifference(i)(Math.Tau * hertz).Magnitude, Frequency.FromHertz(hertz), i);
        }

        var criterion = problem.Criteria[k];
        return criterion.IsOfOpenLoop ? OfOpenLoop(criterion.Metric, i)
            : Settles(probe) ? new(criterion.ValueOf(Solve(probe)), Frequency.FromHertz(hertz), i)
            : null;
    }

    /// <summary>
    /// On a clock, resets that move by a sample from one period to the next are a harmless subharmonic.
    /// </summary>
    public bool Settles(Probe probe) =>
        Solve(probe).Status == ResponseStatus.Ok || (Solve(probe).HasAnswer && loops[probe.Case].Sampling is not null);

    public ClosedLoopResponse Solve(Probe probe)
    {
        var input = problem.Criteria[probe.Criterion].Input;
        if (!solved.TryGetValue((probe.Case, input, probe.Hertz), out var response))
        {
            cancellation.ThrowIfCancellationRequested();
            var options = new ClosedLoopOptions { Input = input, Harmonics = 1 };
            response = solved[(probe.Case, input, probe.Hertz)] =
                Compiled(probe.Case).Solve(Frequency.FromHertz(probe.Hertz), options, cancellation);
        }

        return response;
    }

    private CompiledLoop Compiled(int i) => CompiledLoop.Create(loops[i], cancellation);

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
