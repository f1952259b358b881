using static System.FormattableString;

namespace Hosidf.Engine;

/// <summary>
/// Finds the steady state that the loop reaches from rest. A transient proposes the resets, <see cref="ResetInstants"/>
/// solves for them, and a solution counts once it has no other zero, attracts, and the transient has come close to it.
/// </summary>
internal sealed class OrbitSearch
{
    /// <summary>The panels that one transient may use.</summary>
    private const long MostWork = 1_500_000;

    /// <summary>Resets that repeat to within this distance are a guess from which Newton's method can start.</summary>
    private const double Repeating = 0.05;

    private static readonly Failure Chattering = new(
        ResponseStatus.Chattering,
        "The resets accumulate at one instant, or pass the limit of 10,000 resets a period.");

    private static readonly Failure Divergence = new(ResponseStatus.Unstable, "The response grows without bound.");

    private static readonly Failure Neutral = new(
        ResponseStatus.NoSteadyState,
        "The response repeats but does not attract, so it depends on how the loop started.");

    private readonly Kernel kernel;
    private readonly Orbit? closedForm;
    private Orbit? candidate;
    private bool ranOut;

    public OrbitSearch(Kernel kernel, CancellationToken cancellation)
    {
        this.kernel = kernel;
        closedForm = kernel.Serves(isSymmetric: true) && ResetInstants.ClosedForm(kernel) is { } solution
            ? kernel.Complete(solution)
            : null;
        HasExtraZeros = closedForm is not null && !ResetInstants.HasNoOtherZero(kernel, closedForm);
        candidate = TwoResets =
            closedForm is not null && !HasExtraZeros && kernel.Attracts(closedForm) ? closedForm : null;

        var fromRest = kernel.Start(from: null);
        Follow(fromRest, cancellation);
        PeriodsFromRest = fromRest.Period;
        IsUnreached = ranOut;
        if (ranOut && candidate is null && closedForm is not null && kernel.HasStates)
        {
            // The loop is too slow to follow from rest. The closed form has its slow modes nearly right.
            Follow(kernel.Start(closedForm), cancellation);
        }

        if (ranOut && candidate is not null)
        {
            (Orbit, Failure) = (candidate, null);
        }

        if (Orbit is not null && kernel.Objection(Orbit) is { } objection)
        {
            (Orbit, Failure, TwoResets) = (null, objection, null);
        }
    }

    /// <summary>The steady state, or null with a <see cref="Failure"/>.</summary>
    public Orbit? Orbit { get; private set; }

    public Failure? Failure { get; private set; }

    /// <summary>
    /// The steady state with two resets a period, if there is one, whether or not the loop reaches it.
    /// </summary>
    public Orbit? TwoResets { get; }

    /// <summary>Whether the orbit was taken without the transient from rest having come close to it.</summary>
    public bool IsUnreached { get; }

    /// <summary>For how many periods the loop was followed from rest.</summary>
    public int PeriodsFromRest { get; }

    /// <summary>Whether the closed form fails because the trigger has more zeros.</summary>
    public bool HasExtraZeros { get; }

    /// <summary>Only an exact transient that does not settle shows that there is no steady state.</summary>
    private ResponseStatus Restless => kernel.HasStates ? ResponseStatus.NoSteadyState : ResponseStatus.NotSolved;

    private void Follow(Transient transient, CancellationToken cancellation)
    {
        var settling = new Settling();
        (ranOut, Failure) = (false, null);
        while (Orbit is null && Failure is null)
        {
            var period = transient.Period;
            if (transient.Advance() && IsCaptured(transient))
            {
                Orbit = candidate;
            }
            else if (transient.Chatters || !(transient.Swing < Math.Min(1e60, 1e12 * settling.EarlySwing)))
            {
                Failure = transient.Chatters && transient.Swing < 1e12 ? Chattering : Divergence;
            }
            else if (transient.Period > period || transient.Work > MostWork)
            {
                cancellation.ThrowIfCancellationRequested();
                Review(transient, settling);
            }
        }
    }

    // Orbits with many resets can lie close together, so the transient must come closer to tell them apart.
    private bool IsCaptured(Transient transient) => candidate is not null
        && transient.Log.IsNear(candidate, candidate != TwoResets ? 1e-3 : 2e-2);

    /// <summary>
    /// Once a period: solves for the resets if they have begun to repeat, or else asks whether to go on.
    /// </summary>
    private void Review(Transient transient, Settling settling)
    {
        var (log, period) = (transient.Log, transient.Period);
        var (halfDrift, drift) = (log.Drift(halfPeriods: 1), log.Drift(halfPeriods: 2));
        var hasSettled = settling.HasSettled(transient, Math.Min(halfDrift, drift));
        if (hasSettled || (Math.Min(halfDrift, drift) < Repeating && period >= settling.NextAttempt))
        {
            // The whole period is tried only if it repeats far better than its halves do.
            settling.NextAttempt = period + 1 + period / 4;
            if ((halfDrift < Repeating && Captures(transient, isSymmetric: true))
                || (drift < Repeating * Math.Min(1, halfDrift) && Captures(transient, isSymmetric: false)))
            {
                Orbit = candidate;
                return;
            }
        }

        if (hasSettled)
        {
            Conclude(log.Latest(isSymmetric: halfDrift < 1e-8));
        }
        else if (period % 16 == 0 && drift > 1e-4 && Subharmonic(log) is { } periods)
        {
            Failure = new(
                Restless,
                    Invariant($"The response is a subharmonic: it repeats every {periods} periods of the input."));
        }
        else
        {
            StopIfHopeless(transient, settling, drift);
        }
    }

    /// <summary>
    /// Once the start has been forgotten, resets that still wander will go on doing so. Before that, the search can
    /// only
    /// run out: of work, or of reasons to follow a transient that is plainly fading.
    /// </summary>
    private void StopIfHopeless(Transient transient, Settling settling, double drift)
    {
        var period = transient.Period;
        var hasForgotten = period * 2 * kernel.HalfPeriod > 4 * kernel.Memory;

        // A loop that oscillates on its own under a slow input has few periods, each with hundreds of resets.
        var wanders = hasForgotten && (period >= 1000
            ? drift > 1e-2
            : drift > 1e-6 && settling.IsStalled && transient.Work > MostWork / 15);
        if (!wanders && transient.Work <= MostWork && (hasForgotten || !settling.IsFading))
        {
            return;
        }

        var grows = hasForgotten && transient.Swing > 1e3 * settling.EarlySwing;
        ranOut = !grows && !wanders && (!hasForgotten || drift < 1e-3);
        Failure = grows ? Divergence : new(
            ranOut ? ResponseStatus.NotSolved : Restless,
            Invariant($"The resets did not settle into a pattern within {period} periods."));
    }

    /// <summary>
    /// Takes a transient that has stopped changing as the answer, where solving for its instants failed.
    /// </summary>
    private void Conclude(Orbit latest)
    {
        if (kernel.HasStates)
        {
            (Orbit, Failure) = kernel.Attracts(latest) ? (latest, (Failure?)null) : (null, Neutral);
            return;
        }

        // Without states the transient is approximate, so it cannot be the answer, nor overrule a solution.
        ranOut = latest.IsSymmetric;
        Failure = new(ResponseStatus.NotSolved, latest.IsSymmetric
            ? "No solution for the reset instants was found near the transient's."
            : "The two half periods differ, which is solved only for a loop without a delay or a measured block.");
    }

    private bool Captures(Transient transient, bool isSymmetric)
    {
        if (Solve(transient.Log.Latest(isSymmetric)) is not { } solution)
        {
            return false;
        }

        // An approximate transient can show how many resets there are, but need not come close to them.
        candidate = solution;
        return !kernel.HasStates || IsCaptured(transient);
    }

    /// <summary>The steady state near a guess, or null if there is none that has no other zero and attracts.</summary>
    private Orbit? Solve(Orbit guess)
    {
        static bool IsClosedForm(Orbit? orbit) => orbit is { IsSymmetric: true, Jumps.Length: 1 };
        var solution = IsClosedForm(guess) ? guess
            : kernel.Serves(guess.IsSymmetric) && ResetInstants.Refine(kernel, guess) is { } refined ? Folded(refined)
            : null;
        if (solution is null || IsClosedForm(solution))
        {
            return solution is null ? null : TwoResets;
        }

        var orbit = kernel.Complete(solution);
        return ResetInstants.HasNoOtherZero(kernel, orbit) && kernel.Attracts(orbit) ? orbit : null;
    }

    /// <summary>The first half of an orbit that was solved over a whole period and turned out symmetric.</summary>
    private static Orbit Folded(Orbit orbit)
    {
        var (jumps, half) = (orbit.Jumps, orbit.Jumps.Length / 2);
        var repeats = !orbit.IsSymmetric && jumps.Length % 2 == 0 && Enumerable.Range(0, half).All(i =>
            Math.Abs((jumps[half + i].Time - jumps[i].Time) * orbit.Omega - Math.PI) < 1e-9);
        return repeats ? new Orbit(orbit.Omega, IsSymmetric: true, jumps[..half]) : orbit;
    }

    private static int? Subharmonic(ResetLog log) =>
        Enumerable.Range(2, 15).Select(periods => (int?)periods)
            .FirstOrDefault(periods => log.Drift(2 * periods!.Value) < 1e-9);
}
