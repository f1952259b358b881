using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Hosidf.Engine;

/// <summary>
/// A loop that is ready for every question about its closed loop. It has its time base, a fit of each measured
/// response, the verdict on its stability without resets, and the solver that suits it. This is the only place that
/// chooses between continuous time and a clock, and between models and data.
/// </summary>
internal sealed class CompiledLoop
{
    private static readonly ConditionalWeakTable<ResetLoop, IOpenLoopSolver> Opened = [];
    private static readonly ConditionalWeakTable<ResetLoop, CompiledLoop> Compiled = [];

    private readonly ClosedLoopSolver solver;

    private CompiledLoop(IOpenLoopSolver open, CancellationToken cancellation)
    {
        (Open, Completed) = (open, open.Time);
        try
        {
            Fits = Time.Loop.Blocks.SelectMany(block => block.Leaves).OfType<MeasuredResponse>().Distinct()
                .ToDictionary(data => data, data => FittedResponse.Of(data, Time.NyquistFrequency, cancellation));
            Fitted = Fits.Count == 0 ? Time : Time.WithFits(Fits);
            Completed = Fits.Count == 0 ? Time : Time.Completed(Fits, Fitted);
            BaseLinear = Fits.Count == 0 ? Time.Judge() : new MeasuredStability(Time, Fits, Fitted, Completed).Judge();
        }
        catch (ArgumentException error) when (Time.IsMeasured)
        {
            (Fitted, BaseLinear) = (null, Judgement.Withheld($"They give no loop of models. {error.Message}"));
        }
        catch (NonConvergenceException)
        {
            BaseLinear =
                Judgement.NotCertified($"{Failure.NoEigenvalues.Reason}") with { Refusal = Failure.NoEigenvalues };
        }

        solver = Completed is SampledTime sampled ? SolverOf(sampled)
            : Time.Loop.Reset.Higs is { } higs ? new HigsClosedLoop((ContinuousTime)Completed, higs, BaseLinear)
            : SolverOf((ContinuousTime)Completed);
    }

    public IOpenLoopSolver Open { get; }

    /// <summary>The loop as it was written.</summary>
    public TimeBase Time => Open.Time;

    /// <summary>The loop whose frequency responses count: each table with its fit between its points.</summary>
    public TimeBase Completed { get; }

    /// <summary>
    /// The loop of models alone, or null if the fits give none. Without a table it is the loop itself.
    /// </summary>
    public TimeBase? Fitted { get; }

    public IReadOnlyDictionary<MeasuredResponse, FittedResponse> Fits { get; } =
        new Dictionary<MeasuredResponse, FittedResponse>();

    /// <summary>Whether <see cref="Fitted"/> may stand for the loop.</summary>
    public bool HasGoodFits => Fitted is not null && Fits.Values.All(fit => !fit.Fit.IsPoor);

    /// <summary>The largest RMS error of a fit, as a share of the response.</summary>
    public double FitError => Fits.Values.Select(fit => fit.Fit.RmsError).DefaultIfEmpty().Max();

    /// <summary>The stability of the closed loop without its resets, and what that rests on.</summary>
    public Judgement BaseLinear { get; }

    /// <summary>Compiles a loop, once for each instance. A fit may take seconds.</summary>
    /// <exception cref="ArgumentException">The loop is past a limit, or cannot be sampled.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled, and nothing of it is kept.</exception>
    public static CompiledLoop Create(ResetLoop loop, CancellationToken cancellation) =>
        Compiled.GetOrAdd(loop, static (loop, token) => new(OpenLoopOf(loop), token), cancellation);

    /// <summary>The first step alone, which is all that the open loop needs: it takes no fit.</summary>
    /// <exception cref="ArgumentException">The loop is past a limit, or cannot be sampled.</exception>
    public static IOpenLoopSolver OpenLoopOf(ResetLoop loop) => Opened.GetOrAdd(loop, static loop =>
        loop.Sampling is not null ? new SampledOpenLoop(new(loop))
        : loop.Reset.Higs is { } higs ? new HigsOpenLoop(new(loop), higs)
        : new ContinuousOpenLoop(new(loop)));

    public ClosedLoopResponse Solve(Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        try
        {
            var response = solver.Solve(frequency, options, cancellation);
            return !response.HasAnswer || response.IsFinite ? response : new(frequency, Failure.Overflow);
        }
        catch (NonConvergenceException)
        {
            return new(frequency, Failure.NoEigenvalues);
        }
    }

    /// <inheritdoc cref="ClosedLoopSolver.ResetsRepeatedly"/>
    public bool? ResetsRepeatedly(Frequency frequency, ClosedLoopOptions options, CancellationToken cancellation)
    {
        try
        {
            return solver.ResetsRepeatedly(frequency, options, cancellation);
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private ContinuousClosedLoop SolverOf(ContinuousTime completed)
    {
        var beside = new Lazy<FittedLoop>(() => new(
            completed,
            (ContinuousTime)Fitted!,
            ((ContinuousTime)Time).WithFits(Fits, gain: 0.5),
            [.. Fits.Values.Select(fit => fit.Fit)]));
        return new(completed, BaseLinear, Time.IsMeasured
            ? (forced, onlyCounts, token) =>
                MeasuredSolution.Find(beside.Value, BaseLinear.Verdict, forced, onlyCounts, token)
            : (forced, onlyCounts, token) => Solution.Find(completed, forced, onlyCounts, token));
    }

    /// <summary>
    /// Points have an impulse response only if they are stable in the loop, and it is too long to add at every
    /// sample. Otherwise a good fit is run.
    /// </summary>
    private SampledClosedLoop SolverOf(SampledTime completed) =>
        (BaseLinear is { Verdict: StabilityVerdict.Unstable } or { HoldsForPoints: false }
            || completed.Closed.Controller.Element.Law.JumpsAtEverySample)
        && Time.IsMeasured && HasGoodFits
            ? new((SampledTime)Time, (SampledTime)Fitted!, BaseLinear, FitError)
            : new((SampledTime)Time, completed, BaseLinear, null);
}
