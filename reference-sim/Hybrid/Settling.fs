/// Finds the periodic steady state, or names the reason that there is none.
module internal Hosidf.ReferenceSim.Settling

open System

[<Literal>]
let private MaxPeriods = 200_000

[<Literal>]
let private MaxSubharmonic = 64

/// How far, in radians, the resets may lie from an orbit's for the trajectory to count as locked to it.
[<Literal>]
let private LockedPhase = 0.05

let private halt (outcome: Outcome) (reason: string) = Error { Outcome = outcome; Reason = reason }

let private completed (stretch: Stretch) =
    match stretch.Halt with
    | Some halted -> Error halted
    | None -> Ok stretch

/// A phase deep in the longest gap between resets, where a Newton step is least likely to push one across.
let private quietPhase (resets: Reset[]) =
    if resets.Length = 0 then
        0.0
    else
        let phases = resets |> Array.map (fun reset -> reset.Phase)

        let opening, closing =
            Array.append phases [| phases[0] + Math.Tau |] |> Array.pairwise |> Array.maxBy (fun (a, b) -> b - a)

        // Off centre, so that half a period on is no reset either, even if one was missed.
        HybridSystem.wrap (opening + 0.45 * (closing - opening))

/// The orbits near a period of a trajectory: first a half-wave symmetric one, if the resets allow it, then any.
let private nearbyOrbits (system: HybridSystem) (walker: Walker) (start: Position) (period: Stretch) =
    let count = period.Resets.Length
    let early = period.Resets |> Array.filter (fun reset -> reset.Phase < start.Phase + Math.PI)

    let clockIsSymmetric () =
        early |> Array.indexed |> Array.forall (fun (i, reset) ->
            abs (period.Resets[i + early.Length].Phase - reset.Phase - Math.PI) < 1e-13)

    seq {
        if 2 * early.Length = count && (system.Clock.IsNone || clockIsSymmetric ()) then
            yield! Shooting.find system walker true early.Length start |> Option.toList

        yield! Shooting.find system walker false count start |> Option.toList
    }

/// Whether the trajectory is in the orbit's linear regime: it resets where the orbit does, and moves as the
/// monodromy matrix predicts.
let private isNear (start: Position) (period: Stretch) (orbit: Orbit) =
    let deviation = Shooting.difference orbit.Scales start.State orbit.Start.State
    let next = Shooting.difference orbit.Scales period.End.State orbit.Start.State
    let surprise = Dense.plusScaled next -1.0 (Dense.apply orbit.Monodromy deviation)

    Array.forall2 (fun phase (reset: Reset) -> abs (phase - reset.Phase) < LockedPhase) orbit.ResetPhases period.Resets
    && Dense.largest surprise <= 0.1 * Dense.largest deviation + 1e-9 + 10.0 * orbit.Correction

let private isDrawnIn (start: Position) (orbit: Orbit) =
    match Shooting.attraction orbit with
    | Attracts -> true
    | Repels -> false
    | Marginal remainder ->
        let deviation = Shooting.difference orbit.Scales start.State orbit.Start.State
        Dense.largest (Dense.apply remainder deviation) < 1e-9

/// The orbit that the trajectory has locked to by the end of the period `last`, if any.
let private tryLock (system: HybridSystem) (walker: Walker) (last: Stretch) =
    let start = walker.Walk(walker.Rewind last.End, quietPhase last.Resets).End
    let period = walker.Walk(start, start.Phase + Math.Tau)

    if period.Halt.IsSome || period.Resets.Length <> last.Resets.Length then
        None
    else
        nearbyOrbits system walker start period
        |> Seq.tryFind (isDrawnIn start)
        |> Option.filter (isNear start period)

/// After how many periods the states at the ends of periods repeat, if that is more than one.
let private subharmonicOrder (scales: float[]) (history: ResizeArray<float[]>) =
    let distance (back: int) =
        Dense.largest (Shooting.difference scales history[history.Count - 1] history[history.Count - 1 - back])

    seq { 2 .. min MaxSubharmonic (history.Count - 1) }
    |> Seq.tryFind (fun back -> distance 1 > 1e-6 && distance back < 1e-8 * distance 1)

/// Simulates from rest, and lets Newton's method finish once the trajectory has locked to an attracting orbit.
let fromRest (system: HybridSystem) (walker: Walker) : Result<Orbit, Halt> =
    let history = ResizeArray<float[]>()

    let unsettled (periods: int) =
        halt Outcome.NoSteadyState $"the response did not become periodic within {periods} periods of the input"

    let rec run (start: Position) (periods: int) (nextTrial: int) (ceiling: float) =
        let period = walker.Walk(start, Math.Tau)
        let size = Dense.largest period.End.State

        if history.Count > 2 * MaxSubharmonic then
            history.RemoveRange(0, MaxSubharmonic)

        history.Add period.End.State

        match period.Halt with
        | Some { Outcome = Outcome.NoSteadyState } -> unsettled periods
        | Some halted -> Error halted
        | None when size > ceiling -> halt Outcome.Diverged "the state grows without bound"
        | None when periods > MaxPeriods -> unsettled MaxPeriods
        | None when periods < nextTrial ->
            run (walker.Rewind period.End) (periods + 1) nextTrial (min ceiling (1e30 * size))
        | None ->
            match tryLock system walker period, subharmonicOrder (Shooting.scales system start period) history with
            | Some orbit, _ -> Ok orbit
            | None, Some order -> halt Outcome.Subharmonic $"the response repeats every {order} periods of the input"
            | None, None -> run (walker.Rewind period.End) (periods + 1) (periods + 1 + periods / 2) ceiling

    run (walker.Start(0.0, system.Rest)) 1 2 infinity

/// The open loop's periodic response. Its integrators never forget how they started, so this starts on the
/// base-linear sinusoid and takes the half-wave symmetric orbit, whose mean is zero.
let openLoop (system: HybridSystem) (walker: Walker) : Result<Orbit, Halt> =
    let periodFrom (phase: float) =
        let start = walker.Start(phase, Dense.zeros system.Order)
        completed (walker.Walk(start, phase + Math.Tau)) |> Result.map (fun period -> start, period)

    // A first pass finds the resets. It may miss one at its very start, so it avoids the common phases.
    periodFrom 1.0
    |> Result.bind (fun (_, first) -> periodFrom (quietPhase first.Resets))
    |> Result.bind (fun (start, period) ->
        match Seq.tryHead (nearbyOrbits system walker start period) with
        | None -> halt Outcome.NoSteadyState "the open loop has no periodic response: a mode resonates, drifts or grows"
        | Some orbit ->
            match Shooting.attraction orbit with
            | Repels -> halt Outcome.Diverged "the open loop is unstable: its state grows without bound"
            | Attracts
            | Marginal _ -> Ok orbit)
