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

    public Judgement BaseLinear(int i) => Sampled(i)?.BaseLinear ?? LoopModel.Of(loops[i]).BaseLinear;

    /// <summary>
    /// The frequencies at which the base-linear error peaks under a reference, the highest first, and then under a
    /// disturbance. They cost almost nothing, and a peak that hides between two grid points is near one of them.
    /// </summary>
    public (double[] Reference, double[] Disturbance) Resonances(int i)
    {
        var (model, difference) = (LoopModel.Of(loops[i]), ReturnDifference(i));
        var (from, to) = model.BandOf(omega => model.Closed.LoopGain(omega).Magnitude);
        to = Math.Min(to, Sampled(i)?.Band.To ?? to);
        SortedList<double, double> reference = [], disturbance = [];
        foreach (var (omega, value) in AdaptiveGrid.Sample(difference, from, to, model.CornerFrequencies) ?? [])
        {
            reference[omega / Math.Tau] = 1 / value.Magnitude;
            disturbance[omega / Math.Tau] = (model.Loop.Plant.At(omega) / value).Magnitude;
        }

        PeakSearch.Refine(reference, hertz => 1 / difference(Math.Tau * hertz).Magnitude, cancellation);
        return (PeakSearch.Summits(reference), PeakSearch.Summits(disturbance));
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
            var options = new ClosedLoopOptions { Input = input, Harmonics = 1 };
            response = solved[(probe.Case, input, probe.Hertz)] =
                ClosedLoop.Sweep(loops[probe.Case], [Frequency.FromHertz(probe.Hertz)], options, cancellation)[0];
        }

        return response;
    }

    private SampledLoop? Sampled(int i) => loops[i].Sampling is null ? null : SampledLoop.Of(LoopModel.Of(loops[i]));

    private Func<double, Complex> ReturnDifference(int i)
    {
        var (sampled, paths) = (Sampled(i), LoopModel.Of(loops[i]).Closed);
        return omega => 1 + (sampled?.LoopGain(omega) ?? paths.LoopGain(omega));
    }

    private WorstValue OfOpenLoop(DesignMetric metric, int i)
    {
        var model = LoopModel.Of(loops[i]);
        var crossovers = model.Part(static model => OpenLoop.Margins(model.Loop)).GainCrossovers;
        if (metric == DesignMetric.PhaseMargin)
        {
            var nearest = crossovers.MinBy(crossover => Math.Abs(crossover.PhaseMarginDegrees));
            return new(Math.Abs(nearest?.PhaseMarginDegrees ?? 180), nearest?.Frequency, i);
        }

        var first = crossovers.FirstOrDefault(crossover =>
            OpenLoop.FirstHarmonicGain(model, JustAbove * crossover.Frequency.RadiansPerSecond).Magnitude < 1);
        return new(first?.Frequency.Hertz ?? 0, first?.Frequency, i);
    }
}
