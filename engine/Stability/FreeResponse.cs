using static System.FormattableString;
using static Hosidf.Engine.Judgement;

namespace Hosidf.Engine;

/// <summary>What the free runs found.</summary>
/// <param name="Judgement">Unstable, or not certified: runs prove no stability.</param>
/// <param name="Conclusion">Whether they decay, diverge, or do neither.</param>
/// <param name="Run">The run that grows most or decays least, if there were runs.</param>
internal sealed record FreeResponseResult(
    Judgement Judgement, StabilityConclusion Conclusion = StabilityConclusion.Unknown, FreeRun? Run = null);

/// <summary>
/// Free runs of a loop with its resets, from starts that are the same every time. One that grows shows that the loop
/// is unstable. A loop can decay from most starts and grow from a few, so runs that decay are only evidence.
/// </summary>
internal static class FreeResponse
{
    private const int Runs = 32;

    /// <summary>The bursts lie between these multiples of the bandwidth.</summary>
    private const double Lowest = 0.01, Highest = 10;

    /// <summary>A run ends when its size has changed by so many powers of ten, which no transient explains.</summary>
    private const double Decisive = 30;

    /// <summary>A run that is cut short counts if it changed by so many powers of ten in its second half.</summary>
    private const double Telling = 4;

    /// <summary>The cost of all runs together, and of one run's turn. Unlike time, it is the same everywhere.</summary>
    private const long Budget = 600_000_000, Turn = 500_000;

    /// <summary>The most that the worst run may cost after that.</summary>
    private const long LongRun = 6 * Budget;

    private const int HighestOrder = 512;

    /// <summary>The most samples in a period of a burst, so that it leaves time for the free run.</summary>
    private const int LongestPeriod = 20_000;

    public static FreeResponseResult Check(CompiledLoop compiled, CancellationToken cancellation)
    {
        var (loop, baseLinear, modelled) = (compiled.Time, compiled.BaseLinear, ModelledLoop.Of(compiled));
        if (modelled.Model is not { } model)
        {
            return new(NotCertified($"Free runs need a model. {modelled.Refusal}"));
        }

        if (model is ContinuousTime { Loop.Reset.Higs: not null })
        {
            return new(NotCertified($"Free runs of a HIGS need a sample rate."));
        }

        if (Runners(model, baseLinear) is not { } runners)
        {
            return new(NotCertified($"The loop has no state space of up to {HighestOrder} states to run it in."));
        }

        var on = loop.IsMeasured ? " of the fitted model" : "";
        if (Race(runners, cancellation) is not { } grows)
        {
            // The run that decayed least was followed longest. If it tells, so do those that were ahead of it.
            var rate = runners.Where(runner => IsOpen(runner) && Decays(runner)).Max(runner => (double?)runner.Rate);
            var open = Array.FindAll(runners, runner => !Decays(runner) && !(runner.Rate <= rate / 2));
            var slowest = new FreeRun((open is [] ? runners : open).MaxBy(runner => runner.Rate)!);
            var pace = double.IsFinite(slowest.GrowthPerSecond)
                ? Invariant($", the slowest at {slowest.GrowthPerSecond:G3} rad/s")
                : "";
            return open is []
                ? new(
                    NotCertified($"All {Runs} free runs{on} decay{pace}. That is evidence, and no proof."),
                    StabilityConclusion.Decays,
                    slowest)
                : new(
                    NotCertified($"Of {Runs} free runs{on}, {open.Length} neither grow nor decay clearly."),
                    Run: slowest);
        }

        var run = new FreeRun(grows);
        var found = $"A free run{on} {Describe(grows)}";
        return !loop.IsMeasured
            || modelled.WithinItsError.All(other => Race(Runners(other, baseLinear)!, cancellation) is not null)
            ? new(Unstable($"{found}"), StabilityConclusion.Diverges, run)
            : new(NotCertified($"{found} A change of gain within the fit's error stops that."), Run: run);
    }

    private static string Describe(FreeRunner runner)
    {
        var (burst, seconds) = (runner.Burst, runner.Course[^1].Seconds);
        var input = burst.Input == LoopInput.Reference ? "reference" : "disturbance";
        return Invariant($"grows at +{runner.Rate:G3} rad/s, by 1e{Math.Floor(runner.Decades)} in {seconds:G3} s and ")
            + Invariant($"{runner.Resets} resets. It follows {burst.Periods} period(s) of a sine of ")
            + Invariant($"{burst.Frequency.Hertz:G4} Hz in the {input}.");
    }

    private static bool IsOpen(FreeRunner runner) => !runner.IsAtRest && Math.Abs(runner.Decades) <= Decisive;

    private static bool Decays(FreeRunner runner) =>
        runner.IsAtRest || runner.Decades < -Decisive || (runner.LateDecades < -Telling && runner.Decades < -Telling);

    /// <summary>Growth as a power of the time, as of integrators in series, adds too little late to count.</summary>
    private static bool Grows(FreeRunner runner) => runner.Decades is > Decisive and < double.PositiveInfinity
        || (IsOpen(runner) && runner.LateDecades > Telling && runner.Decades > Telling);

    /// <summary>Lets the runs take turns, and then the worst go on alone. Gives one that grows.</summary>
    private static FreeRunner? Race(FreeRunner[] runners, CancellationToken cancellation)
    {
        long Advance(FreeRunner runner, long cost)
        {
            cancellation.ThrowIfCancellationRequested();
            var spent = 0L;
            while (spent < cost && IsOpen(runner))
            {
                spent += runner.Advance();
            }

            return spent;
        }

        for (var spent = 0L; spent < Budget && Array.Exists(runners, IsOpen);)
        {
            foreach (var runner in runners)
            {
                spent += Advance(runner, Turn);
                if (!IsOpen(runner) && Grows(runner))
                {
                    return runner;
                }
            }
        }

        // A lightly damped mode changes slowly. It is followed for as long as its pace promises an answer.
        var worst = runners.Where(IsOpen).MaxBy(runner => runner.Rate);
        for (var spent = Budget / Runs; worst is not null && IsOpen(worst) && spent < LongRun; spent += Budget / 8)
        {
            if (Grows(worst) || Decays(worst) || !(Math.Abs(worst.LateDecades) * LongRun / spent > Telling))
            {
                break;
            }

            Advance(worst, Budget / 8);
        }

        return Array.Find(runners, Grows);
    }

    private static FreeRunner[]? Runners(TimeBase model, Judgement baseLinear)
    {
        var isHidden = baseLinear.HasHiddenIntegrator;
        if (model is ContinuousTime time)
        {
            return time.Realisation is { } system
                ? [.. Bursts(model).Select(burst => new ContinuousFreeRunner(time, system, burst, isHidden))]
                : null;
        }

        if (model is not SampledTime { Recursion: { Order: <= HighestOrder } recursion } loop)
        {
            return null;
        }

        var drift = isHidden ? recursion.Transition.Scaled(1).AddToDiagonal(-1) : null;
        return [.. Bursts(model).Select(burst =>
        {
            // A period of whole samples ends the burst on a sample.
            var samples = Math.Clamp(Math.Round(loop.Rate / burst.Frequency.Hertz), 3, LongestPeriod);
            var onClock = burst with { Frequency = Frequency.FromHertz(loop.Rate / samples) };
            return new SampledFreeRunner(loop, recursion, onClock, drift, Math.Tau / samples);
        })];
    }

    /// <summary>Steps of the golden ratio spread the frequencies evenly over each kind of burst.</summary>
    private static IEnumerable<Burst> Bursts(TimeBase model) => Enumerable.Range(1, Runs).Select(run =>
    {
        var hertz = model.Bandwidth / Math.Tau * Lowest * Math.Pow(Highest / Lowest, run * 0.6180339887 % 1);
        var digit = Math.Pow(10, Math.Floor(Math.Log10(hertz)) - 1);
        return new Burst(
            run % 2 == 0 ? LoopInput.Reference : LoopInput.Disturbance,
            Frequency.FromHertz(Math.Round(hertz / digit) * digit),
            run % 4 < 2 ? 1 : 4);
    });
}
