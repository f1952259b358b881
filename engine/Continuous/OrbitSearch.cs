namespace Hosidf.Engine;

/// <summary>
/// Finds the steady state that the loop reaches from rest. A <see cref="Transient"/> proposes the resets, and
/// <see cref="ResetInstants"/> solves for them. A solution is a candidate if its trigger has no other zero and it
/// attracts. It is the answer once it has captured the transient.
/// </summary>
internal sealed class OrbitSearch
{
    /// <summary>A way from rest that takes more periods than this is worth a warning.</summary>
    private const int ManyPeriods = 50_000;

    /// <summary>Resets that repeat to within this phase, in radians, repeat exactly.</summary>
    private const double SamePhase = 1e-9;

    private static readonly Warning Unreached = Warning.Of(
        "steady-state-not-reached",
        "This steady state is stable, but the transient from rest is too long to follow all the way to it.");

    private static readonly Warning SlowlyReached = Warning.Of(
        "slow-settling",
        "From rest, the loop takes more than 50,000 periods to come close to this steady state.");

    private static readonly Warning Rival = Warning.Of(
        "several-steady-states",
        "A stable steady state with two resets a period exists too, but is not reached from rest.");

    private static readonly Failure Neutral = new(
        ResponseStatus.NoSteadyState,
        "The response repeats but does not attract, so it depends on how the loop started.");

    private static readonly Failure Counted = new(ResponseStatus.NoSteadyState, "The loop keeps up extra resets.");

    private readonly Kernel kernel;
    private readonly bool onlyCounts;
    private readonly CancellationToken cancellation;

    /// <summary>The one symmetric orbit with two resets a period, if it is a steady state.</summary>
    private Attractor? twoResets;
    private Attractor? candidate;

    private OrbitSearch(Kernel kernel, bool onlyCounts, CancellationToken cancellation) =>
        (this.kernel, this.onlyCounts, this.cancellation) = (kernel, onlyCounts, cancellation);

    /// <param name="kernel">The loop at one frequency.</param>
    /// <param name="onlyCounts">Whether to stop as soon as it is clear that there are extra resets.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static Solution Find(Kernel kernel, bool onlyCounts, CancellationToken cancellation) =>
        new OrbitSearch(kernel, onlyCounts, cancellation).Find();

    private static Solution Reached(Attractor attractor) =>
        new(Failure: null) { Orbit = attractor.Orbit, Clearance = attractor.Clearance };

    /// <summary>The shortest orbit that makes up one which was solved over a longer span.</summary>
    private static Orbit Shortest(Orbit orbit)
    {
        var (jumps, halfPeriods) = (orbit.Jumps, orbit.HalfPeriods);
        for (var parts = halfPeriods; parts > 1; parts--)
        {
            var (count, phase) = (jumps.Length / parts, Math.PI * halfPeriods / parts);
            if (halfPeriods % parts == 0 && jumps.Length % parts == 0 && jumps.Zip(jumps[count..]).All(pair =>
                Math.Abs((pair.Second.Time - pair.First.Time) * orbit.Omega - phase) < SamePhase))
            {
                return new Orbit(orbit.Omega, halfPeriods / parts, jumps[..count]);
            }
        }

        return orbit;
    }

    private Solution Find()
    {
        var closedForm =
            kernel.IsWellConditioned(1) && ResetInstants.ClosedForm(kernel) is { } x ? kernel.Complete(x) : null;
        var clearance = closedForm is null ? null : TriggerCheck.Clearance(kernel, closedForm);
        var hasExtraZeros = closedForm is not null && clearance is null;
        candidate = twoResets = clearance is null ? null : Attractor.Of(kernel, closedForm!, clearance.Value);

        var fromRest = Transient.FromRest(kernel);
        var result = Follow(fromRest);
        var ranOut = result.Failure?.Status == ResponseStatus.NotSolved;
        if (ranOut && candidate is null && hasExtraZeros)
        {
            // The loop is too slow to follow from rest. The closed form has its slow modes nearly right.
            result = Follow(Transient.From(kernel, closedForm!));
        }

        if (result.Failure?.Status == ResponseStatus.NotSolved && candidate is not null)
        {
            result = Reached(candidate);
        }

        return result with
        {
            Kernel = kernel,
            Paths = kernel.Model.Loop.Closed,
            Error = kernel.Model.CutOff,
            HasExtraZeros = hasExtraZeros || result.HasExtraZeros,
            Notes = NotesOn(result.Orbit, ranOut, fromRest.Period),
        };
    }

    private Warning[] NotesOn(Orbit? orbit, bool ranOut, int periods)
    {
        Warning[] way = orbit is null ? [] : ranOut ? [Unreached] : periods > ManyPeriods ? [SlowlyReached] : [];
        return twoResets is null || twoResets.Orbit == orbit ? way : [Rival, .. way];
    }

    /// <summary>Follows a transient to its end. The status is NotSolved if it is too long for that.</summary>
    private Solution Follow(Transient transient)
    {
        var watch = new TransientWatch(kernel, transient);
        while (true)
        {
            if (transient.Advance() && candidate?.Captures(transient.Log) == true)
            {
                return Reached(candidate);
            }

            if (watch.Breakdown() is { } breakdown)
            {
                return new(breakdown);
            }

            if (watch.IsReviewDue && Review(transient.Log, watch) is { } result)
            {
                return result;
            }
        }
    }

    /// <summary>Once a period: solves for resets that have begun to repeat, and asks whether to go on.</summary>
    private Solution? Review(ResetLog log, TransientWatch watch)
    {
        cancellation.ThrowIfCancellationRequested();
        watch.Review();
        foreach (var halfPeriods in watch.PatternsToSolve())
        {
            if (Solve(log.Latest(halfPeriods)) is { } solution && (candidate = solution).Captures(log))
            {
                return Reached(solution);
            }
        }

        if (watch.SettledPattern is not { } pattern)
        {
            // Without resets an unstable loop grows from however little, which may not show yet.
            var isCounted = onlyCounts && twoResets is null && watch is { KeepsResetting: true, IsRising: false }
                && kernel.System.Growth <= 0;
            var reason = isCounted ? Counted : watch.ReasonToStop(candidate is not null);
            return reason is null ? null : new(reason)
            {
                HasExtraZeros = watch.KeepsResetting || watch.HasExtraResetsOnAverage,
                MayDiverge = watch.IsRising || (reason.Status == ResponseStatus.NotSolved && kernel.System.Growth > 0),
            };
        }

        // The equations were too many or ill-conditioned. A transient that has stopped changing is as good an answer.
        var latest = log.Latest(pattern);
        return Attractor.Of(kernel, latest, TriggerCheck.Clearance(kernel, latest) ?? 0) is { } settled
            ? Reached(settled)
            : new(Neutral);
    }

    /// <summary>The steady state near a guess, or null if there is none that has no other zero and attracts.</summary>
    private Attractor? Solve(Orbit guess)
    {
        var solution = guess.HasTwoResets ? guess
            : kernel.IsWellConditioned(guess.HalfPeriods) && ResetInstants.Refine(kernel, guess) is { } x ? Shortest(x)
            : null;
        if (solution is null || solution.HasTwoResets)
        {
            return solution is null ? null : twoResets;
        }

        var orbit = kernel.Complete(solution);
        return TriggerCheck.Clearance(kernel, orbit) is { } clearance ? Attractor.Of(kernel, orbit, clearance) : null;
    }
}
