/// Decides whether a trajectory ends on an orbit that lies near it. Being close is not enough: an orbit whose trigger
/// nearly grazes zero loses a trajectory that strays by the depth of that dip.
module internal Hosidf.ReferenceSim.Capture

/// How far, in radians, a reset may lie from the orbit's while the linearisation is trusted.
[<Literal>]
let private LockedPhase = 0.05

/// The share of a dip's depth that the trigger may stray by. The rest allows for the error of the linearisation.
[<Literal>]
let private DipShare = 0.5

/// A deviation this small, relative to the scales, is at the level of the orbit's own error.
[<Literal>]
let private Negligible = 1e-9

/// For how many spans a deviation is followed. What has not grown too large by then is only decaying.
[<Literal>]
let private MaxSpans = 5000

/// For how many cycles a trajectory is watched near an orbit whose trigger rings.
[<Literal>]
let private WatchedCycles = 100

/// The watch ends sooner at this deviation. It is no share of the first one, since that may lie mostly in modes that
/// die within a period, and hide a slow one that moves the resets.
[<Literal>]
let private Arrived = 1e-7

/// How far a position is from the orbit's start, when it lies `elapsed` later.
let deviation (system: HybridSystem) (orbit: Orbit) (elapsed: float) (position: Position) : float[] =
    let known =
        Orbit.coordinates system.Order position.State (Seq.map (PastEvents.shifted -elapsed 1.0) position.Past)

    orbit.Scales
    |> Array.mapi (fun i scale ->
        if i < known.Length then
            (known[i] - orbit.Coordinates[i]) / scale
        else
            0.0)

/// Whether the orbit's multipliers take the deviation to zero.
let drawsIn (orbit: Orbit) (deviation: float[]) : bool =
    match Shooting.attraction orbit with
    | Attracts -> true
    | Repels -> false
    | Marginal remainder -> Dense.largest (Dense.apply remainder deviation) < Negligible

/// The phase and the value of each extreme of the trigger between the resets.
let private extremes (system: HybridSystem) (orbit: Orbit) =
    let pieces = Orbit.pieces system orbit Tap.Trigger

    let points =
        [|
            for piece in pieces do
                for phase in piece.Start :: Piecewise.turningPoints piece -> phase, piece.At phase
        |]

    let isAtReset (phase: float) =
        orbit.Resets
        |> Array.exists (fun reset -> abs (reset.Phase - phase) < Negligible)

    Array.windowed 3 points
    |> Array.filter (fun three -> (snd three[1] - snd three[0]) * (snd three[2] - snd three[1]) < 0.0)
    |> Array.map (Array.item 1)
    |> Array.filter (fst >> isAtReset >> not)

/// Whether a reset takes so much off the trigger's slope that a deviation could turn the trigger back there, or let it
/// through. That adds or removes a reset where the orbit has no dip.
let private nearlyTurns (system: HybridSystem) (reset: Reset) =
    let slope (state: float[]) (past: PastEvent[]) =
        abs (system.Slope(int Tap.Trigger, reset.Phase, state, past))

    slope reset.After reset.PastAfter < DipShare * slope reset.Before reset.Past

/// Rows whose product with a deviation stays below 1 while no reset moves far, appears or vanishes.
let private guards (system: HybridSystem) (orbit: Orbit) (dips: (float * float)[]) =
    let rec atDips (variation: Variation) (resets: Reset list) (left: (float * float) list) (rows: float[] list) =
        match resets, left with
        | _, [] -> rows
        | reset :: later, (phase, _) :: _ when reset.Phase < phase ->
            atDips (Variation.across system variation reset) later left rows
        | _, (phase, depth) :: others ->
            let there = Variation.flowTo system phase variation

            let row =
                Dense.scaled (1.0 / (DipShare * depth)) (Variation.ofOutput system (int Tap.Trigger) there)

            atDips there resets others (row :: rows)

    let start = Variation.atStart system orbit.Start.Phase orbit.Scales orbit.Past

    atDips start (List.ofArray orbit.Resets) (List.ofArray dips) []
    |> Array.ofList
    |> Array.append (Array.map (Dense.scaled (1.0 / LockedPhase)) orbit.ResetShifts)

/// Whether the linearised deviation keeps within the guards in every span to come.
let private staysInside (rows: float[][]) (orbit: Orbit) (start: float[]) =
    let rec follow (deviation: float[]) (spans: int) =
        if not (Dense.largest (Dense.apply rows deviation) < 1.0) then
            false
        elif spans = MaxSpans || Dense.largest deviation < 1e-3 * Dense.largest start then
            true
        else
            follow (Dense.apply orbit.Derivative deviation) (spans + 1)

    follow start 0

/// Whether the trajectory itself keeps the orbit's resets while its deviation fades. Where the trigger rings, a
/// deviation can make a dip that the orbit does not have, which no guard sees.
let private keepsResets (system: HybridSystem) (walker: Walker) (orbit: Orbit) (goal: float) (start: Position) =
    let rec watch (position: Position) (cycles: int) =
        let left = deviation system orbit (position.Phase - orbit.Start.Phase) position

        if cycles = WatchedCycles || Dense.largest left <= goal then
            true
        else
            let next = walker.Walk(position, position.Phase + orbit.Cycle.Whole)

            next.Halt.IsNone
            && next.Resets.Length = orbit.ResetPhases.Length
            && watch next.End (cycles + 1)

    watch start 0

/// Whether the trajectory that runs from `start` over one cycle is caught: it resets where the orbit does, it moves as
/// the linearisation predicts, and by that prediction it keeps the orbit's resets for ever.
let holds (system: HybridSystem) (walker: Walker) (orbit: Orbit) (start: Position) (cycle: Stretch) : bool =
    let now = deviation system orbit 0.0 start
    let next = deviation system orbit orbit.Cycle.Whole cycle.End
    let surprise = Dense.plusScaled next -1.0 (Dense.apply orbit.Monodromy now)
    let noise = Negligible + 10.0 * orbit.Correction

    let lasts () =
        let all = extremes system orbit
        let peak = all |> Array.map snd |> Dense.largest
        let dips = all |> Array.filter (fun (_, value) -> abs value < DipShare * peak)

        let rings =
            dips.Length > 0
            || all.Length > orbit.Resets.Length
            || Array.exists (nearlyTurns system) orbit.Resets

        staysInside (guards system orbit dips) orbit now
        && (not rings || keepsResets system walker orbit (max noise Arrived) cycle.End)

    Array.forall2 (fun phase (reset: Reset) -> abs (phase - reset.Phase) < LockedPhase) orbit.ResetPhases cycle.Resets
    && Dense.largest surprise <= 0.1 * Dense.largest now + noise
    && (system.FixedResets.IsSome || Dense.largest now <= noise || lasts ())
