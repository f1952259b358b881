/// Finds the periodic steady state, or names the reason that there is none.
module internal Hosidf.ReferenceSim.Settling

open System

[<Literal>]
let private MaxPeriods = 200_000

/// An oscillation must have lasted this many periods to count as sustained.
[<Literal>]
let private MinPeriods = 500

/// How far, in radians, the resets may lie from an orbit's for the trajectory to count as locked to it.
[<Literal>]
let private LockedPhase = 0.05

let private halt (outcome: Outcome) (reason: string) =
    Error { Outcome = outcome; Reason = reason }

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
            Array.append phases [| phases[0] + Math.Tau |]
            |> Array.pairwise
            |> Array.maxBy (fun (a, b) -> b - a)

        // Off centre, so that half a period on is no reset either, even if one was missed.
        HybridSystem.wrap (opening + 0.45 * (closing - opening))

/// The orbits near a period of a trajectory: first a half-wave symmetric one, if the resets allow it, then any.
let private nearbyOrbits (system: HybridSystem) (walker: Walker) (start: Position) (period: Stretch) =
    let count = period.Resets.Length

    let early =
        period.Resets |> Array.filter (fun reset -> reset.Phase < start.Phase + Math.PI)

    let clockIsSymmetric () =
        early
        |> Array.indexed
        |> Array.forall (fun (i, reset) -> abs (period.Resets[i + early.Length].Phase - reset.Phase - Math.PI) < 1e-13)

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
    && Dense.largest surprise
       <= 0.1 * Dense.largest deviation + 1e-9 + 10.0 * orbit.Correction

let private isDrawnIn (start: Position) (orbit: Orbit) =
    match Shooting.attraction orbit with
    | Attracts -> true
    | Repels -> false
    | Marginal remainder ->
        let deviation = Shooting.difference orbit.Scales start.State orbit.Start.State
        Dense.largest (Dense.apply remainder deviation) < 1e-9

/// What Newton's method finds near a trajectory.
type private Prospect =
    | Nothing
    /// An orbit that does not attract.
    | Unstable
    /// An orbit that attracts, but that the trajectory is not yet near.
    | Distant
    | Locked of Orbit

/// Looks for an orbit from the end of the period `last`.
let private prospect (system: HybridSystem) (walker: Walker) (last: Stretch) =
    let start = walker.Walk(walker.Rewind last.End, quietPhase last.Resets).End
    let period = walker.Walk(start, start.Phase + Math.Tau)

    if period.Halt.IsSome || period.Resets.Length <> last.Resets.Length then
        Nothing
    else
        let orbits = Seq.cache (nearbyOrbits system walker start period)

        match Seq.tryFind (isDrawnIn start) orbits with
        | Some orbit -> if isNear start period orbit then Locked orbit else Distant
        | None -> if Seq.isEmpty orbits then Nothing else Unstable

/// Simulates from rest, and lets Newton's method finish once the trajectory has locked to an attracting orbit.
let fromRest (system: HybridSystem) (walker: Walker) : Result<Orbit, Halt> =
    let history = History system.Order

    let ceiling =
        1e30 * (Dense.largest system.Rest + Dense.norm system.Network.Derivatives)

    let unsettled (periods: int) =
        halt Outcome.NoSteadyState $"the response did not become periodic within {periods} periods of the input"

    /// Walks the periods from `first` to `last`. Returns the last one, with its start.
    let rec advance (start: Position) (first: int) (last: int) =
        let period = walker.Walk(start, Math.Tau)
        history.Add period.End.State

        match period.Halt with
        | Some { Outcome = Outcome.NoSteadyState } -> unsettled first
        | Some halted -> Error halted
        | None when Dense.largest period.End.State > ceiling -> halt Outcome.Diverged "the state grows without bound"
        | None when first = last -> Ok(start, period)
        | None -> advance (walker.Rewind period.End) (first + 1) last

    // While an attracting orbit is in sight, a lasting oscillation may be a lightly damped approach to it.
    let rec run (start: Position) (first: int) (last: int) (sawAttractor: bool) =
        advance start first last
        |> Result.bind (fun (periodStart, period) ->
            let scales = Shooting.scales system periodStart period

            let isSustained =
                history.CloseWindow scales && last >= MinPeriods && not sawAttractor

            match prospect system walker period, history.SubharmonicOrder scales with
            | Locked orbit, _ -> Ok orbit
            | _, Some order -> halt Outcome.Subharmonic $"the response repeats every {order} periods of the input"
            | Unstable, _ when isSustained ->
                halt Outcome.NoSteadyState "the periodic response does not attract: the loop also oscillates by itself"
            | Nothing, _ when isSustained && last >= 10 * MinPeriods ->
                halt Outcome.NoSteadyState "the loop keeps up an oscillation that does not repeat with the input"
            | _ when last = MaxPeriods -> unsettled last
            | found, _ ->
                let next = min MaxPeriods (last + 1 + last / 2)
                run (walker.Rewind period.End) (last + 1) next (sawAttractor || found.IsDistant))

    run (walker.Start(0.0, system.Rest)) 1 2 false

/// The open loop's periodic response. Its integrators never forget how they started, so this starts on the
/// base-linear sinusoid and takes the half-wave symmetric orbit, whose mean is zero.
let openLoop (system: HybridSystem) (walker: Walker) : Result<Orbit, Halt> =
    let periodFrom (phase: float) =
        let start = walker.Start(phase, Dense.zeros system.Order)

        completed (walker.Walk(start, phase + Math.Tau))
        |> Result.map (fun period -> start, period)

    // A first pass finds the resets. It may miss one at its very start, so it avoids the common phases.
    periodFrom 1.0
    |> Result.bind (fun (_, first) -> periodFrom (quietPhase first.Resets))
    |> Result.bind (fun (start, period) ->
        match Seq.tryHead (nearbyOrbits system walker start period) with
        | None ->
            halt Outcome.NoSteadyState "the open loop has no periodic response: a mode resonates, drifts or grows"
        | Some orbit ->
            match Shooting.attraction orbit with
            | Repels -> halt Outcome.Diverged "the open loop is unstable: its state grows without bound"
            | Attracts
            | Marginal _ -> Ok orbit)
