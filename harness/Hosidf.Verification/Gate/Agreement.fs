/// The checks of the two exact methods: Theorem 1 for the open loop, and `exact` for the closed loop.
module internal Hosidf.Verification.Agreement

open Hosidf
open Hosidf.Engine
open Hosidf.ReferenceSim

/// The reset shift and risk are worked out for a response on a clock that repeats within so many periods.
[<Literal>]
let private MostPeriods = 100.0

/// Whether both sides have seen the same thing. That neither has an answer is no agreement.
let private isSameFinding (status: ResponseStatus) (simulated: SteadyStateResult) =
    match status, simulated.Outcome with
    | ResponseStatus.Unstable, Outcome.Diverged
    | ResponseStatus.Chattering, Outcome.Chattering
    | ResponseStatus.NotApplicable, Outcome.IllPosed -> true
    | ResponseStatus.NoSteadyState, Outcome.NoSteadyState -> not simulated.IsOutOfBudget
    | _ -> false

/// Compares where both sides have a steady state, and says what it means if one has none, or both.
let private judge (answer: Answer) (simulated: SteadyStateResult) (compare: SteadyState -> ResultPoint -> Evidence) =
    match answer with
    | Ok steady when not (steady.StatedError >= 0.0 && System.Double.IsFinite steady.StatedError) ->
        Contradicted $"The engine states an error of {steady.StatedError}."
    | Ok steady when simulated.HasState -> compare simulated.State steady
    | Ok _ when simulated.IsOutOfBudget -> Blocked(Simulated.noSteadyState simulated)
    | Ok _ -> Contradicted $"The engine gives an answer. {Simulated.noSteadyState simulated}"
    | Error((ResponseStatus.Unstable | ResponseStatus.NoSteadyState | ResponseStatus.Chattering), reason) when
        simulated.HasState
        ->
        Contradicted $"The simulator finds a steady state, which the engine denies: {reason}"
    | Error(_, reason) when simulated.HasState -> Blocked $"The engine has no answer: {reason}"
    | Error(status, _) when isSameFinding status simulated -> Confirmed
    | Error(_, reason) ->
        Blocked $"The two sides share no finding. {Simulated.noSteadyState simulated} The engine: {reason}"

/// On a clock, the least error of a table decides the sample of a reset where the trigger is all but zero on a sample.
let private isWithinInterpolationError (tested: LoopUnderTest) (state: SteadyState) (ours: seq<int>) (rate: float) =
    let isFaint (sample: int) =
        abs (state.Trigger.At(float sample / rate)) < tested.Tolerance("sampled", "signals") * state.Trigger.Peak

    let differing =
        Seq.append (Seq.except ours state.ResetSamples) (Seq.except state.ResetSamples ours)

    tested.IsTabulated
    && differing |> Seq.exists (fun sample -> isFaint sample || isFaint (sample - 1))

/// `read` takes the last order and the simulator's state.
let private wholeSignals
    (tested: LoopUnderTest)
    (check: string, hertz: float, harmonics: int)
    read
    (state: SteadyState)
    (predicted: ResultPoint)
    =
    let last = tested.LastOrder(hertz, harmonics)
    let reference: ResultPoint = read last state

    match tested.Stage, Option.ofObj predicted.ResetSamples, Option.ofObj reference.ResetSamples with
    // The even order after the last odd one is listed as zero.
    | _ when predicted.Orders.Count > last + 1 ->
        Contradicted $"The engine lists orders above {last}, which is the last that was asked for and can exist."
    | Some _, None, None ->
        // Both sides give means over a long run, and the gap must lie within what they state. In open loop they state
        // that for the sizes alone.
        let ofHarmonics =
            if check = "open" then
                Some(tested.Tolerance("sampled", "means"))
            else
                None

        Compared(SteadyPairs.ofMeans (tested.LongRunTolerance(predicted, state), ofHarmonics) predicted reference)
    | Some _, Some _, None
    | Some _, None, Some _ -> Blocked "Only one side finds that the samples repeat."
    | Some clock, Some ours, Some _ when isWithinInterpolationError tested state ours clock.RateHz ->
        Inapplicable
            "The trigger is nearer to zero on a sample than a table can resolve, so a reset may fall either way."
    | _ ->
        let limits, phases =
            tested.SteadyTolerances(check, predicted), tested.Phases(hertz, state.Periods)

        Compared(SteadyPairs.ofNearestEquivalent limits phases predicted reference)

/// S_1, S_3 and the peak of each signal, each within the error and so many standard deviations that are stated.
let withinUncertainty
    (tested: LoopUnderTest)
    (hertz: float, deviations: float)
    (predicted: ResultPoint)
    (state: SteadyState)
    : ValuePair list =
    let orders = tested.LastOrder(hertz, 2)

    let rest =
        tested.Allowance predicted.StatedError
        + state.ErrorEstimate
        + tested.Tolerance("exact", "peak")

    [
        for ours, theirs in Seq.zip predicted.Signals (Simulated.closedLoop hertz orders state).Signals do
            let within (deviation: SignalSpread -> float) =
                Some(
                    rest
                    + deviations
                      * Option.fold (fun _ -> deviation) 0.0 (Option.ofObj ours.Uncertainty)
                      / theirs.Peak
                )

            for order in 1..2 .. min orders ours.Harmonics.Count do
                { ValuePair.harmonic (ours.Key, "harmonics") order (ours, theirs) with
                    Scale = theirs.Peak
                    Tolerance = within (fun spread -> spread.Harmonics[order - 1])
                }

            { ValuePair.relative (ours.Key, "peak") 0.0 (ours.Peak, theirs.Peak) with
                Tolerance = within _.Peak
            }
    ]

let openLoop (tested: LoopUnderTest) (hertz: float) : CheckedPoint =
    let answer =
        tested.Predictor.Open tested.Loop (Frequency.FromHertz hertz) tested.Harmonics

    let simulated = tested.Simulated.Open(hertz)

    let evidence =
        match answer, simulated.Outcome with
        | Ok _, Outcome.Diverged when tested.Simulated.UpToSum(hertz).HasState ->
            Inapplicable "A block is unstable, so the open loop has no steady state."
        | _ -> judge answer simulated (wholeSignals tested ("open", hertz, tested.Harmonics) (Simulated.openLoop hertz))

    let at = $"--hz {Decimals.shortest hertz} --json"

    tested.Point(
        "open",
        [ hertz ],
        evidence,
        [ tested.Command("open", at); tested.Command("simulate", $"--open {at}") ]
    )

/// Holds any method's answer to the simulated closed loop, with so many odd harmonics.
let withClosedLoop
    (tested: LoopUnderTest)
    (input: LoopInput, hertz: float, harmonics: int)
    (answer: Answer)
    : Evidence =
    wholeSignals tested ("exact", hertz, harmonics) (Simulated.closedLoop hertz)
    |> judge answer (tested.Simulated.Closed(input, hertz))

/// The check of the exact method, with the engine's answer.
let exact (tested: LoopUnderTest) (input: LoopInput) (hertz: float) : CheckedPoint * Answer =
    let answer = tested.Predict(ClosedLoopMethod.Exact, input, hertz, tested.Harmonics)

    let evidence =
        judge answer (tested.Simulated.Closed(input, hertz)) (fun state predicted ->
            // A dip comes and goes with the least change of the trigger, so a table's errors could add or remove one.
            let trigger =
                match tested.Stage with
                | _ when tested.IsTabulated || not tested.ResetsAtEachZero -> None
                | None -> Simulated.trigger hertz state
                | Some clock when state.Samples > 0 && float state.Samples * hertz < MostPeriods * clock.RateHz ->
                    Some(Simulated.sampledTrigger hertz clock.RateHz state)
                | Some _ -> None

            match
                wholeSignals tested ("exact", hertz, tested.Harmonics) (Simulated.closedLoop hertz) state predicted,
                trigger
            with
            | Compared pairs, Some trigger ->
                Compared(
                    pairs
                    @ Reliability.pairs (tested.Tolerance("exact", "reliability")) predicted trigger
                )
            | evidence, _ -> evidence)

    tested.ClosedPoint("exact", input, hertz, evidence, ("", "")), answer
