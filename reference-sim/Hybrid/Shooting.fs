namespace Hosidf.ReferenceSim

open System

/// What becomes of small deviations from an orbit.
type internal Attraction =
    | Attracts
    | Repels
    /// They neither die out nor grow exponentially; the matrix maps a deviation to what is left of it.
    | Marginal of float[][]

/// Newton's method on the map over one span of a cycle.
module internal Shooting =
    [<Literal>]
    let private MaxIterations = 16

    /// A correction that has faded to this share of its event's response does not matter to the multipliers.
    [<Literal>]
    let private Faint = 1e-7

    /// The size of each of the loop's states over a stretch, the subtracted sinusoid included.
    let scales (system: HybridSystem) (start: Position) (stretch: Stretch) : float[] =
        let sizes =
            Array.init system.Order (fun i ->
                let sinusoid =
                    system.Sinusoid |> Option.fold (fun _ phasors -> phasors[i].Magnitude) 0.0

                let ends = max sinusoid (max (abs start.State[i]) (abs stretch.End.State[i]))

                stretch.Resets
                |> Array.fold (fun size reset -> max size (abs reset.Before[i])) ends)

        // A state that stays near zero still carries the rounding error of the terms that a step adds to it.
        let floor = max 1e-150 (1e-30 * Dense.largest sizes)

        sizes
        |> Array.mapi (fun i size -> max (max floor size) (Dense.dot sizes system.Flow.Coupling[i] / 4.0))

    /// The latest events before a phase, if these resets repeat: those that get coordinates of their own.
    let private latestEvents (system: HybridSystem) (cycle: Cycle) (phase: float) (resets: Reset[]) =
        let outputs =
            Array.append [| int Tap.Trigger |] (system.Network.ResetStates |> Array.map _.Output)

        let lifetime =
            Array.allPairs system.Corrections outputs
            |> Array.map (fun (correction, output) -> DelayCorrection.fadesAt Faint correction output)
            |> Dense.largest

        let eventAt (back: int) =
            let spans = 1 + back / resets.Length

            resets[resets.Length - 1 - back % resets.Length].Event
            |> PastEvents.shifted (-float spans * cycle.Span) (pown cycle.Sign spans)

        let counts (back: int) =
            resets.Length > 0
            && phase - (eventAt back).Phase <
                (if back < resets.Length then
                     resets[0].Event.Span
                 else
                     lifetime)

        Seq.initInfinite id |> Seq.takeWhile counts |> Seq.map eventAt |> Array.ofSeq

    /// The events that the coordinates hold. Behind them, for as long as they last, the earliest span's repeat.
    let private pastOf
        (system: HybridSystem)
        (cycle: Cycle)
        (phase: float, resets: int)
        (at: float[])
        (sizes: float[])
        =
        let width = 1 + system.Network.ResetStates.Length

        let varying (i: int) =
            Dense.scaled sizes[i] (Dense.basis sizes.Length i)

        let past =
            ResizeArray
                [
                    for first in system.Order .. width .. at.Length - 1 ->
                        {
                            Nominal =
                                {
                                    Phase = at[first]
                                    Jumps = at[first + 1 .. first + width - 1]
                                    Corrections = system.Corrections
                                }
                            OfPhase = varying first
                            OfJumps = Array.map varying [| first + 1 .. first + width - 1 |]
                        }
                ]

        let lastsASpanEarlier (event: PastEvent) =
            phase - event.Phase + cycle.Span < event.Span

        while resets > 0
              && past.Count >= resets
              && lastsASpanEarlier past[past.Count - resets].Nominal do
            past.Add(Variation.spanBefore cycle past[past.Count - resets])

        List.ofSeq past

    /// The scales of all coordinates, from those of the states. A phase has the scale 1.
    let private withEventScales (system: HybridSystem) (events: int) (sizes: float[]) =
        let ofJumps =
            system.Network.ResetStates
            |> Array.map (fun state -> sizes[state.Index] * system.Network.Unit state)

        Array.concat (sizes :: List.replicate events (Array.append [| 1.0 |] ofJumps))

    /// The trajectory from these coordinates as a candidate for an orbit, and the coordinates one span on.
    let private shoot (system: HybridSystem) (walker: Walker) (cycle: Cycle) (phase: float, resets: int) (at: float[]) =
        let events = (at.Length - system.Order) / (1 + system.Network.ResetStates.Length)
        let pastWith = pastOf system cycle (phase, resets) at

        // A Newton step may have moved an event past the start, where it would stand for a reset that is still to come.
        let nominal = [| for event in pastWith (Dense.zeros at.Length) -> event.Nominal |]

        let start =
            walker.Start(phase, at, nominal |> Array.filter (fun event -> event.Phase < phase))

        let stretch = walker.Walk(start, phase + cycle.Span)

        if
            stretch.Halt.IsSome
            || stretch.Resets.Length <> resets
            || start.Past.Length < nominal.Length
        then
            None
        else
            let sizes = withEventScales system events (scales system start stretch)
            let past = pastWith sizes

            let final =
                Array.fold (Variation.across system) (Variation.atStart system phase sizes past) stretch.Resets
                |> Variation.flowTo system stretch.End.Phase

            let next = List.take events final.OfPast |> List.map (Variation.spanBefore cycle)

            let rows =
                [|
                    yield! Array.map (Dense.scaled cycle.Sign) final.OfState[.. system.Order - 1]
                    for event in next do
                        event.OfPhase
                        yield! event.OfJumps
                |]

            let candidate =
                {
                    Cycle = cycle
                    Start = start
                    Resets = stretch.Resets
                    Coordinates = at
                    Scales = sizes
                    Past = past
                    ResetShifts = [| for event in List.take resets final.OfPast -> event.OfPhase |]
                    Derivative = Array.map2 (fun size -> Dense.scaled (1.0 / size)) sizes rows
                    Correction = infinity
                    Origin = 0.0
                }

            let state = Dense.scaled cycle.Sign stretch.End.State
            Some(candidate, Orbit.coordinates system.Order state (next |> Seq.map _.Nominal))

    /// The orbit near `guess` that has as many resets in a span as these, if Newton's method finds one.
    let find (system: HybridSystem) (walker: Walker) (cycle: Cycle) (resets: Reset[]) (guess: Position) : Orbit option =
        let rec iterate (at: float[]) (iteration: int) (previous: float) =
            shoot system walker cycle (guess.Phase, resets.Length) at
            |> Option.bind (fun (candidate, next) ->
                let residual = Orbit.difference candidate.Scales next at
                let matrix = Dense.addMatrices (Dense.identity at.Length) -1.0 candidate.Derivative
                let step = Dense.solveConserving 1e-12 matrix residual
                let correction = max (Dense.largest step) (Dense.largest residual)

                // Once the corrections stop shrinking they are rounding noise.
                if correction < 1e-13 || (correction < 1e-8 && correction > 0.25 * previous) then
                    Some
                        { candidate with
                            Correction = correction
                        }
                elif Double.IsFinite correction && iteration < MaxIterations then
                    iterate
                        (Array.map3 (fun x change size -> x + change * size) at step candidate.Scales)
                        (iteration + 1)
                        correction
                else
                    None)

        iterate (Orbit.coordinates system.Order guess.State (latestEvents system cycle guess.Phase resets)) 1 infinity

    /// Judges the Floquet multipliers by squaring the monodromy matrix, up to its power 2^32.
    let attraction (orbit: Orbit) : Attraction =
        let rec square (power: float[][]) (remaining: int) =
            let size = Dense.norm power

            if size < 0.5 then Attracts
            elif not (size < 1e140) then Repels
            elif remaining = 0 then Marginal power
            else square (Dense.multiply power power) (remaining - 1)

        square orbit.Monodromy 32
