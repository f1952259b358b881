/// Finds the periodic steady state, or names the reason that there is none.
module internal Hosidf.ReferenceSim.Settling

open System

[<Literal>]
let private MaxPeriods = 200_000

/// An oscillation must have lasted this many periods to count as sustained.
[<Literal>]
let private MinPeriods = 500

/// A subharmonic's orbit must lie this much closer to the trajectory than any sooner return does, or it may be an
/// orbit of fewer periods that was followed several times round.
[<Literal>]
let private Distinct = 0.02

/// The periods over which a slow drift is first measured. The window doubles until the fast modes die out within it.
[<Literal>]
let private FirstWindow = 50

/// A leap along a drift ends where the drift will have changed by this share of itself.
[<Literal>]
let private DriftChange = 0.4

/// No leap moves a state by more than this share of its size, so that it passes no other orbit unseen.
[<Literal>]
let private LongestLeap = 0.1

let private halt (outcome: Outcome) (reason: string) = Error(Halt.because outcome reason)

let private completed (stretch: Stretch) =
    match stretch.Halt with
    | Some halted -> Error halted
    | None -> Ok stretch

/// A phase deep in the longest gap between these, where a Newton step is least likely to push a reset across.
/// It is off centre, so that half a period on is no reset either, even if one was missed.
let private inLongestGap (phases: float[]) =
    let opening, closing = Array.pairwise phases |> Array.maxBy (fun (a, b) -> b - a)
    opening + 0.45 * (closing - opening)

let private quietPhase (resets: Reset[]) =
    match resets |> Array.map _.Phase with
    | [||] -> 0.0
    | phases -> HybridSystem.wrap (inLongestGap (Array.append phases [| phases[0] + Math.Tau |]))

/// The orbits near a stretch of so many periods: first a half-wave symmetric one, if the resets allow it, then any.
let private nearbyOrbits (system: HybridSystem) (walker: Walker) (periods: int) (start: Position) (stretch: Stretch) =
    let half =
        {
            Periods = periods
            IsSymmetric = true
        }

    let early =
        stretch.Resets
        |> Array.filter (fun reset -> reset.Phase < start.Phase + half.Span)

    let fixedAreSymmetric () =
        early
        |> Array.indexed
        |> Array.forall (fun (i, reset) -> abs (stretch.Resets[i + early.Length].Phase - reset.Phase - Math.PI) < 1e-13)

    seq {
        if
            periods % 2 = 1
            && 2 * early.Length = stretch.Resets.Length
            && (system.FixedResets.IsNone || fixedAreSymmetric ())
        then
            yield! Shooting.find system walker half early start |> Option.toList

        yield!
            Shooting.find system walker { half with IsSymmetric = false } stretch.Resets start
            |> Option.toList
    }

/// What Newton's method finds near a trajectory.
type private Prospect =
    | Nothing
    /// An orbit that does not attract.
    | Unstable
    /// An orbit that attracts, but that the trajectory is not yet near.
    | Distant
    | Locked of Orbit

/// Looks for an orbit of so many periods from `start`, which must lie within `reach` of it.
let private prospect
    (system: HybridSystem)
    (walker: Walker)
    (periods: int, reach: float)
    (start: Position)
    (cycle: Stretch)
    =
    let orbits = Seq.cache (nearbyOrbits system walker periods start cycle)

    let deviation (orbit: Orbit) =
        Capture.deviation system orbit 0.0 start

    match orbits |> Seq.tryFind (fun orbit -> Capture.drawsIn orbit (deviation orbit)) with
    | Some orbit when
        Dense.largest (deviation orbit) < reach
        && Capture.holds system walker orbit start cycle
        ->
        Locked orbit
    | Some _ -> Distant
    | None -> if Seq.isEmpty orbits then Nothing else Unstable

/// Looks for an orbit with the input's period, from the end of the period `last`.
let private harmonicProspect (system: HybridSystem) (walker: Walker) (last: Stretch) =
    let start = walker.Walk(walker.Rewind last.End, quietPhase last.Resets).End
    let period = walker.Walk(start, start.Phase + Math.Tau)

    if period.Halt.IsSome || period.Resets.Length <> last.Resets.Length then
        Nothing
    else
        prospect system walker (1, infinity) start period

/// The same for a trajectory that nearly repeats after several periods, and comes no closer than `sooner` before.
let private subharmonicProspect (system: HybridSystem) (walker: Walker) (last: Stretch) (periods: int, sooner: float) =
    let rewound = walker.Rewind last.End
    let phases = walker.Walk(rewound, Math.Tau).Resets |> Array.map _.Phase

    let start =
        walker.Walk(rewound, inLongestGap (Array.concat [ [| 0.0 |]; phases; [| Math.Tau |] ])).End

    let cycle = walker.Walk(start, start.Phase + Math.Tau * float periods)

    if cycle.Halt.IsSome then
        Nothing
    else
        prospect system walker (periods, Distinct * sooner) start cycle

/// Envelope following, for a trajectory that creeps towards its orbit for longer than it can be followed. Two windows
/// of periods show the drift. While that is steady, the state moves ahead along it, and a third window lets the fast
/// modes die out again.
let private followDrift (system: HybridSystem) (walker: Walker) (start: Position) : Orbit option =
    let rec walk (periods: int) (from: Position) =
        let period = walker.Walk(from, Math.Tau)

        if period.Halt.IsSome then None
        elif periods = 1 then Some period
        else walk (periods - 1) (walker.Rewind period.End)

    let after (periods: int) (before: Stretch option) =
        before |> Option.bind (fun last -> walk periods (walker.Rewind last.End))

    let rec follow (window: int) (from: Position) =
        let settled = walk window from
        let middle = after window settled

        match settled, middle, after window middle with
        | Some first, Some second, Some third ->
            let scales = Shooting.scales system first.End third
            let earlier = Orbit.difference scales second.End.State first.End.State
            let drift = Orbit.difference scales third.End.State second.End.State

            let size, change =
                Dense.largest drift, Dense.largest (Dense.plusScaled drift -1.0 earlier)

            let windowsAhead = min (DriftChange * size / change) (LongestLeap / size)

            match harmonicProspect system walker third with
            | Locked orbit -> Some orbit
            | _ when windowsAhead > 1.0 && first.Resets.Length = third.Resets.Length ->
                let leap = Dense.plusScaled third.End.State -1.0 second.End.State

                follow
                    window
                    (walker.Rewind
                        { third.End with
                            State = Dense.plusScaled third.End.State windowsAhead leap
                            Side = 0.0
                        })
            | _ -> follow (2 * window) (walker.Rewind third.End)
        | _ -> None

    follow FirstWindow start

let private settle (system: HybridSystem) (walker: Walker) (onset: PastEvent[]) =
    let history = History system.Order

    let ceiling =
        1e30 * (Dense.largest system.Rest + Dense.norm system.Network.Derivatives)

    let unsettled (periods: int) =
        Error(Halt.outOfBudget $"the response did not become periodic within {periods} periods of the input")

    /// Walks the periods from `first` to `last`. Returns the last one, with its start.
    let rec advance (start: Position) (first: int) (last: int) =
        let period = walker.Walk(start, Math.Tau)
        history.Add period.End.State

        match period.Halt with
        | Some { Outcome = Outcome.NoSteadyState } -> unsettled first
        | Some halted -> Error halted
        | None when Dense.largest period.End.State > ceiling -> Error Halt.diverged
        | None when first = last -> Ok(start, period)
        | None -> advance (walker.Rewind period.End) (first + 1) last

    // While an attracting orbit is in sight, a lasting oscillation may be a lightly damped approach to it.
    let rec run (start: Position) (first: int) (last: int) (sawAttractor: bool) =
        let giveUp (halted: Result<Orbit, Halt>) =
            match halted with
            | Error { IsOutOfBudget = true } when sawAttractor ->
                followDrift system (walker.WithNewBudget()) start
                |> Option.fold (fun _ -> Ok) halted
            | _ -> halted

        match advance start first last with
        | Error halted -> giveUp (Error halted)
        | Ok(periodStart, period) ->
            let scales = Shooting.scales system periodStart period

            let isSustained =
                history.CloseWindow scales && last >= MinPeriods && not sawAttractor

            let harmonic = harmonicProspect system walker period

            let subharmonic =
                match history.NearRepeat scales with
                | Some repeat when not harmonic.IsLocked && system.FixedResets.IsNone ->
                    subharmonicProspect system walker period repeat
                | _ -> Nothing

            match harmonic, subharmonic with
            | Locked orbit, _
            | _, Locked orbit ->
                Ok
                    { orbit with
                        Origin = Math.Tau * float (last % orbit.Cycle.Periods)
                    }
            | Unstable, (Nothing | Unstable) when isSustained ->
                halt Outcome.NoSteadyState "the periodic response does not attract: the loop also oscillates by itself"
            | Nothing, (Nothing | Unstable) when isSustained && last >= 10 * MinPeriods ->
                halt Outcome.NoSteadyState "the loop keeps up an oscillation that does not repeat with the input"
            | _ when last >= MaxPeriods -> giveUp (unsettled last)
            | _ ->
                let next = min MaxPeriods (last + 1 + last / 2)
                run (walker.Rewind period.End) (last + 1) next (sawAttractor || harmonic.IsDistant)

    // No orbit holds the correction of the input's start, so the search waits for its end.
    let onsetPeriods =
        onset |> Array.sumBy (fun event -> int (ceil (event.Span / Math.Tau)))

    run (walker.Start(0.0, system.Rest, onset)) 1 (max 2 onsetPeriods) false

/// Simulates from rest, and lets Newton's method finish once an attracting orbit has caught the trajectory.
let fromRest (system: HybridSystem) (walker: Walker) : Result<Orbit, Halt> =
    system.Onset.Value |> Result.bind (settle system walker)

/// The open loop's periodic response. Its integrators never forget how they started, so this starts on the
/// base-linear sinusoid and takes the half-wave symmetric orbit, whose mean is zero.
let openLoop (system: HybridSystem) (walker: Walker) : Result<Orbit, Halt> =
    let periodFrom (phase: float) =
        let start = walker.Start(phase, Dense.zeros system.Order, [||])

        completed (walker.Walk(start, phase + Math.Tau))
        |> Result.map (fun period -> start, period)

    // A first pass finds the resets. It may miss one at its very start, so it avoids the common phases.
    // At a resonance the input drives the approximants directly, and only the onset's end shows that they follow it.
    (if system.Sinusoid.IsSome then
         Ok [||]
     else
         system.Onset.Value)
    |> Result.bind (fun _ -> periodFrom 1.0)
    |> Result.bind (fun (_, first) -> periodFrom (quietPhase first.Resets))
    |> Result.bind (fun (start, period) ->
        match Seq.tryHead (nearbyOrbits system walker 1 start period) with
        | None ->
            halt Outcome.NoSteadyState "the open loop has no periodic response: a mode resonates, drifts or grows"
        | Some orbit ->
            match Shooting.attraction orbit with
            | Repels -> halt Outcome.Diverged "the open loop is unstable: its state grows without bound"
            | Attracts
            | Marginal _ -> Ok orbit)
