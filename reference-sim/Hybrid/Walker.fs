namespace Hosidf.ReferenceSim

open System
open System.Threading

/// One reset, with the state on both sides of it.
type internal Reset =
    {
        Phase: float
        Before: float[]
        After: float[]
        /// Its jumps, with the corrections that they leave.
        Event: PastEvent
        /// The earlier events whose corrections last.
        Past: PastEvent[]
    }

    member this.PastAfter: PastEvent[] =
        PastEvents.lasting this.Phase (Array.append [| this.Event |] this.Past)

/// A point on a trajectory.
[<Struct>]
type internal Position =
    {
        Phase: float
        State: float[]
        /// The events whose corrections may still last, the latest first.
        Past: PastEvent[]
        /// The trigger's sign, or 0 until it has left zero.
        Side: float
        /// The level of the last step.
        Level: int
    }

/// A stretch of a trajectory. If it was halted, `End` is as far as it got.
type internal Stretch =
    {
        Resets: Reset[]
        End: Position
        Halt: Halt option
    }

/// Follows a hybrid system through its resets, within a budget of steps. Not thread-safe.
[<Sealed>]
type internal Walker(system: HybridSystem, cancellation: CancellationToken) =
    let maxResets = 10_000
    let flow = system.Flow
    let probe = Probe(flow, system.Trigger)
    // The cost of a step grows with the square of the order. Counting steps, not time, keeps the outcome repeatable.
    let mutable stepsLeft = 1_500_000_000 / (400 + pown (system.Order + 2) 2)

    let trigger = int Tap.Trigger

    /// Newton's method on the flow itself takes the series' estimate of a zero to rounding error.
    let polish (start: Position) (duration: float) =
        let miss (at: Position) =
            system.Value(trigger, at.Phase, at.State, at.Past)

        let estimate =
            { start with
                Phase = start.Phase + duration
                State = flow.Advance(start.State, duration)
            }

        let residual = miss estimate

        let correction =
            -residual / system.Slope(trigger, estimate.Phase, estimate.State, start.Past)

        if abs correction <= flow.FinestStep then
            let corrected =
                { start with
                    Phase = start.Phase + (duration + correction)
                    State = flow.Advance(estimate.State, correction)
                }

            // The correction may have passed a delayed jump of the trigger.
            if start.Past.Length = 0 || abs (miss corrected) <= abs residual then
                corrected
            else
                estimate
        else
            estimate

    /// One step towards `until`. Returns the new position, and whether a reset is due there.
    let triggeredStep (start: Position) (until: float) (stepsTaken: int) =
        let tolerance = min 1e-9 (Probe.Tolerance stepsTaken)
        let margin = PastEvents.bound start.Past trigger start.Phase

        let acceptable (fit: StepFit) =
            Chebyshev.tail fit.Series <= tolerance * fit.Scale
            || Crossing.staysClear start.Side margin fit.Series

        let fit = probe.Fit(start.State, start.Level, acceptable)
        let step = flow.Step fit.Level

        let smooth =
            {
                Start = start.Phase
                Length = min step (until - start.Phase)
                Step = step
                Series = fit.Series
            }

        let search =
            if margin = 0.0 then
                Crossing.within smooth fit.Scale start.Side
            else
                Crossing.withEvents start.Past smooth (fit.Scale, tolerance) start.Side

        stepsLeft <- stepsLeft - search.Work

        match search.Offset with
        | ValueSome offset -> struct (polish start offset, true)
        | ValueNone ->
            let position =
                { start with
                    Phase = if smooth.Length < step then until else start.Phase + step
                    State = flow.Advance(start.State, smooth.Length)
                    Side = search.Side
                    Level = fit.Level
                }

            struct (position, false)

    let resetAt (position: Position) =
        let jump (state: ResetState) =
            state.JumpFactor
            * system.Value(state.Output, position.Phase, position.State, position.Past)

        let jumps = Array.map jump system.Network.ResetStates

        {
            Phase = position.Phase
            Before = position.State
            After = Dense.plusScaled position.State 1.0 (system.Displacement jumps)
            Event =
                {
                    Phase = position.Phase
                    Jumps = jumps
                    Corrections = system.Corrections
                }
            Past = position.Past
        }

    /// The fixed resets in [start, until), for a walk of at most a period that starts in the first two.
    let fixedWithin (fixedPhases: float[]) (start: float) (until: float) =
        [|
            for turn in 0..2 do
                for phase in fixedPhases do
                    let instant = phase + float turn * Math.Tau

                    if instant >= start && instant < until then
                        instant
        |]

    let stepTo (start: Position) (target: float) =
        { start with
            Phase = target
            State = flow.Advance(start.State, target - start.Phase)
        }

    /// Zeno behaviour: the gaps keep shrinking, and the trigger's excursions are about to drown in rounding noise.
    let accumulates (resets: ResizeArray<Reset>) =
        let gap (back: int) =
            resets[resets.Count - 1 - back].Phase - resets[resets.Count - 2 - back].Phase

        let rec shrinkingRun (back: int) =
            if back < 1000 && back + 2 < resets.Count && gap back <= gap (back + 1) then
                shrinkingRun (back + 1)
            else
                back

        let drowning () =
            let last = resets[resets.Count - 1].Before
            let excursion = abs (Dense.dot system.Trigger (flow.Velocity last)) * gap 0
            let amplitude = Dense.largest system.Trigger[system.Order ..]
            // Where the trigger jumps, each gap can be the square of the last, so look one gap ahead.
            let shrinkage = max (gap 0 / gap 1) (gap 1 / gap 2)

            gap 0 = 0.0
            || excursion * pown shrinkage 4 < 1e-12 * (Dense.absoluteDot system.Trigger last + amplitude)

        system.FixedResets.IsNone
        && resets.Count > 4
        && (let run = shrinkingRun 0 in run >= 3 && gap 0 <= 0.01 * gap (run - 1))
        && drowning ()

    let verdict (position: Position) (resets: ResizeArray<Reset>) (fired: bool) =
        if not (HybridSystem.isBounded position.State) then
            Some Halt.diverged
        elif resets.Count > maxResets then
            Some(Halt.because Outcome.Chattering "there are more than 10,000 resets in a period")
        elif fired && accumulates resets then
            Some(Halt.because Outcome.Chattering "the resets accumulate: the time between them shrinks to zero")
        elif stepsLeft <= 0 then
            Some(Halt.outOfBudget "the simulation used up its budget of steps")
        else
            None

    member _.WithNewBudget() : Walker = Walker(system, cancellation)

    /// The position with the given w and events at a phase, before the trigger's side is known.
    member _.Start(phase: float, w: float[], past: PastEvent[]) : Position =
        {
            Phase = phase
            State = HybridSystem.stateAt system phase w
            Past = past
            Side = 0.0
            Level = probe.RestartLevel
        }

    /// The same point at the end of a period, as the start of the next.
    member _.Rewind(position: Position) : Position =
        { position with
            Phase = 0.0
            State = HybridSystem.stateAt system 0.0 position.State
            Past =
                PastEvents.lasting position.Phase position.Past
                |> Array.map (PastEvents.shifted -position.Phase 1.0)
        }

    /// Walks on to the phase `until`. With fixed resets, that is at most a period ahead.
    member _.Walk(start: Position, until: float) : Stretch =
        let resets = ResizeArray<Reset>()

        let fixedPhases =
            system.FixedResets
            |> Option.map (fun phases -> fixedWithin phases start.Phase until)

        let mutable position = start
        let mutable halted = None
        let mutable stepsTaken = 0

        while halted.IsNone && position.Phase < until do
            cancellation.ThrowIfCancellationRequested()

            let struct (reached, fired) =
                match fixedPhases with
                | None -> triggeredStep position until stepsTaken
                | Some phases when resets.Count < phases.Length -> struct (stepTo position phases[resets.Count], true)
                | Some _ -> struct (stepTo position until, false)

            position <- reached

            if fired then
                let reset = resetAt reached
                resets.Add reset

                position <-
                    { reached with
                        State = reset.After
                        Past = reset.PastAfter
                        Side = 0.0
                        Level = probe.RestartLevel
                    }

            stepsTaken <- stepsTaken + 1
            // Locating a reset costs several steps' worth.
            stepsLeft <- stepsLeft - (if fired then 8 else 1)
            halted <- verdict position resets fired

        {
            Resets = resets.ToArray()
            End = position
            Halt = halted
        }
