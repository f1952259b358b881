/// The checks of the two exact methods: Theorem 1 for the open loop, and `exact` for the closed loop.
module internal Hosidf.Verification.Agreement

open Hosidf.Engine
open Hosidf.ReferenceSim

/// The reset shift and risk are worked out for a response on a clock that repeats within so many periods.
[<Literal>]
let private MostPeriods = 100.0

/// Compares where both sides have a steady state, and says what it means if one has none, or both.
let private judge (answer: Answer) (simulated: SteadyStateResult) (compare: SteadyState -> Steady -> Evidence) =
    match answer with
    | Ok steady when simulated.HasState -> compare simulated.State steady
    | Ok _ when simulated.IsOutOfBudget -> Blocked(Simulated.noSteadyState simulated)
    | Ok _ -> Contradicted $"The engine gives an answer. {Simulated.noSteadyState simulated}"
    | Error((ResponseStatus.Unstable | ResponseStatus.NoSteadyState | ResponseStatus.Chattering), reason) when
        simulated.HasState
        ->
        Contradicted $"The simulator finds a steady state, which the engine denies: {reason}"
    | Error(_, reason) when simulated.HasState -> Blocked $"The engine has no answer: {reason}"
    | Error _ -> Confirmed

/// On a clock, the least error of a table decides the sample of a reset where the trigger is all but zero on a sample.
let private hangsOnTable (tested: LoopUnderTest) (state: SteadyState) (ours: int[]) (rate: float) =
    let isFaint (sample: int) =
        abs (state.Trigger.At(float sample / rate)) < tested.Tolerance("sampled", "signals") * state.Trigger.Peak

    let differing =
        Array.append (Array.except ours state.ResetSamples) (Array.except state.ResetSamples ours)

    tested.IsTabulated
    && differing |> Array.exists (fun sample -> isFaint sample || isFaint (sample - 1))

/// `read` takes the last order and the simulator's state.
let private wholeSignals
    (tested: LoopUnderTest)
    (check: string, hertz: float)
    read
    (state: SteadyState)
    (predicted: Steady)
    =
    let last = tested.LastOrder(hertz, tested.Harmonics)
    let reference: Steady = read last state

    match tested.Stage, predicted.ResetSamples, reference.ResetSamples with
    // The even order after the last odd one is listed as zero.
    | _ when (snd predicted.Signals.Head).Harmonics.Count > last + 1 ->
        Contradicted $"The engine lists orders above {last}, which is the last that was asked for and can exist."
    | Some clock, None, None when ClockRatio.simplest clock.RateHz 0.0 hertz <> hertz ->
        // Off the clock both sides give means over a long run, and each states how far they may be off. In open loop
        // that concerns the sizes alone.
        let means = tested.Tolerance("sampled", "means")
        let stated = means + predicted.StatedError + state.ErrorEstimate
        Compared(SteadyPairs.ofMeans ((if check = "open" then means else stated), stated) predicted reference)
    | Some _, None, None -> Inapplicable "On neither side does the response repeat on the clock."
    | Some _, Some _, None
    | Some _, None, Some _ -> Blocked "Only one side finds a response that repeats on the clock."
    | Some clock, Some ours, Some _ when hangsOnTable tested state ours clock.RateHz ->
        Inapplicable
            "The trigger is nearer to zero on a sample than a table can resolve, so a reset may fall either way."
    | _ ->
        let limits, phases =
            tested.SteadyTolerances(check, predicted), tested.Phases(hertz, state.Periods)

        Compared(SteadyPairs.ofNearestTwin limits phases predicted reference)

let openLoop (tested: LoopUnderTest) (hertz: float) : CheckedPoint =
    let answer =
        tested.Predictor.Open tested.Loop (Frequency.FromHertz hertz) tested.Harmonics

    let simulated = tested.Simulated.Open(hertz)

    let evidence =
        match answer, simulated.Outcome with
        | Ok _, Outcome.Diverged when tested.Simulated.UpToSum(hertz).HasState ->
            Inapplicable "A block is unstable, so the open loop has no steady state."
        | _ -> judge answer simulated (wholeSignals tested ("open", hertz) (Simulated.openLoop hertz))

    let at = $"--hz {Decimals.shortest hertz} --json"

    tested.Point(
        "open",
        [ hertz ],
        evidence,
        [ tested.Command("open", at); tested.Command("simulate", $"--open {at}") ]
    )

/// The check of the exact method, with the engine's answer.
let exact (tested: LoopUnderTest) (input: LoopInput) (hertz: float) : CheckedPoint * Answer =
    let answer = tested.Predict(ClosedLoopMethod.Exact, input, hertz, tested.Harmonics)

    let evidence =
        judge answer (tested.Simulated.Closed(input, hertz)) (fun state predicted ->
            // A dip comes and goes with the least change of the trigger, so a table's errors could add or remove one.
            let trigger =
                match tested.Stage with
                | _ when tested.IsTabulated -> None
                | None -> Simulated.trigger hertz state
                | Some clock when state.Samples > 0 && float state.Samples * hertz < MostPeriods * clock.RateHz ->
                    Some(Simulated.sampledTrigger hertz clock.RateHz state)
                | Some _ -> None

            match wholeSignals tested ("exact", hertz) (Simulated.closedLoop hertz) state predicted, trigger with
            | Compared pairs, Some trigger ->
                Compared(
                    pairs
                    @ Reliability.pairs (tested.Tolerance("exact", "reliability")) predicted trigger
                )
            | evidence, _ -> evidence)

    tested.ClosedPoint("exact", input, hertz, evidence, ("", "")), answer
