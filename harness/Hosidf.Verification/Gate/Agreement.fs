/// The checks in which the engine and the simulator compute the same thing.
module internal Hosidf.Verification.Agreement

open System
open Hosidf.Engine
open Hosidf.Formats.Results
open Hosidf.ReferenceSim

/// Where each side truncates: the order of the Pade approximant (0 leaves it to the simulator), and Theorem 2's N_h.
type private Effort = { Pade: int; ZhangHarmonics: int }

let private usual = { Pade = 0; ZhangHarmonics = 2000 }
let private high = { Pade = 30; ZhangHarmonics = 50_000 }
let private highest = { Pade = 40; ZhangHarmonics = 100_000 }

/// What it means when one side has no steady state, or both.
let private judge (prediction: Prediction) (simulated: SteadyStateResult) (compare: Steady -> Evidence) =
    match prediction, simulated.Outcome with
    | Ok steady, Outcome.Completed -> compare steady
    | Ok _, Outcome.NoSteadyState -> Blocked(Witness.noSteadyState simulated)
    | Ok _, _ -> Contradicted $"The engine gives an answer. {Witness.noSteadyState simulated}"
    | Error((ResponseStatus.Unstable | ResponseStatus.NoSteadyState | ResponseStatus.Chattering), reason),
      Outcome.Completed -> Contradicted $"The simulator finds a steady state, which the engine denies: {reason}"
    | Error(_, reason), Outcome.Completed
    | Error(ResponseStatus.NotSolved, reason), Outcome.NoSteadyState -> Blocked $"The engine has no answer: {reason}"
    | Error _, _ -> Inapplicable "Neither side finds a steady state."

/// Compares up to the highest order at which the Pade approximant's phase error is well inside the tolerance.
let private withinPade (trial: Trial) (hertz: float) (tolerance: float) (delay: DelayApproximation) compare =
    let isResolved (order: int) =
        delay.PhaseError(float order * hertz) <= 0.1 * tolerance

    match seq { 1 .. 2 * trial.Harmonics - 1 } |> Seq.takeWhile isResolved |> Seq.length with
    | orders when orders >= 3 -> Compared(compare orders)
    | _ ->
        Blocked(
            $"The simulator's Pade approximant of order {delay.Order} misses the delay by "
            + $"{Digits.brief (delay.PhaseError(3.0 * hertz))} rad at the third harmonic. Lower the loop's band_hz."
        )

/// After a miss that a truncation could explain, tries again with more effort and sees whether the miss stays put.
let private refined (isTruncated: bool) (attempt: Effort -> Evidence) : Evidence * Effort =
    let isMiss (evidence: Evidence) =
        match evidence with
        | Compared all -> all |> List.exists _.IsMiss
        | _ -> false

    match attempt usual with
    | first when not (isTruncated && isMiss first) -> first, usual
    | _ ->
        match attempt highest with
        | Compared fine as last when isMiss last ->
            match attempt high with
            | Compared coarse when Comparison.isUnconverged coarse fine ->
                let worst = fine |> List.filter _.IsMiss |> List.maxBy _.Error

                let advice =
                    if worst.Measure = "peak" then
                        " Lower band_hz, or allow for it with peak in a tolerance file."
                    else
                        ""

                Blocked(
                    $"The two sides differ by {Digits.brief worst.Error} in the {worst.Measure} of {worst.Signal}, but "
                    + "the result still changes with the order of the Pade approximant or with N_h."
                    + advice
                ),
                highest
            | _ -> last, highest
        | last -> last, highest

let private padeFlag (trial: Trial) (effort: Effort) =
    if trial.HasDelay && effort.Pade > 0 then
        $" --pade {effort.Pade}"
    else
        ""

let private wholeSignals
    (trial: Trial)
    (check: string)
    (hertz: float)
    prediction
    (simulated: SteadyStateResult)
    witness
    =
    let compare (predicted: Steady) =
        let reference = witness simulated.State
        let tolerance = trial.Tolerance(check, "harmonics")

        withinPade trial hertz tolerance simulated.Delay (fun orders ->
            Comparison.harmonics tolerance orders predicted reference
            @ Comparison.sizes (trial.Tolerance(check, "peak")) (trial.Tolerance(check, "rms")) predicted reference
            @ [ Comparison.resetCount predicted reference ])

    match judge prediction simulated compare with
    | Contradicted reason when trial.HasDelay && simulated.Outcome <> Outcome.Diverged ->
        Blocked $"{reason} With a Pade approximant in place of the delay, the simulation cannot settle this."
    | evidence -> evidence

/// Theorem 1.
let openLoop (trial: Trial) (hertz: float) : Point =
    let prediction =
        trial.Predictor.Open trial.Loaded.Loop (Frequency.FromHertz hertz) trial.Harmonics

    let evidence, effort =
        refined trial.HasDelay (fun effort ->
            let simulated =
                trial.Simulate(trial.Model, Injection.OpenLoop, hertz, null, effort.Pade)

            match prediction, simulated.Outcome with
            | Ok _, Outcome.Diverged when trial.Claims.OpenLoop = StabilityVerdict.Certified ->
                Inapplicable "A block is unstable, so the open loop has no steady state."
            | _ -> wholeSignals trial "open" hertz prediction simulated Witness.openLoop)

    let at = $"--hz {Digits.shortest hertz} --json"

    let commands =
        [
            trial.Command("open", at)
            trial.Command("simulate", $"--open {at}{padeFlag trial effort}")
        ]

    trial.Point("open", [ hertz ], evidence, commands)

/// The exact method, with the outcome of each side.
let exactWithOutcomes (trial: Trial) (input: LoopInput) (hertz: float) : Point * ResponseStatus * Outcome =
    let prediction =
        ClosedLoopOptions(Input = input, Harmonics = trial.Harmonics)
        |> trial.Predictor.Closed trial.Loaded.Loop (Frequency.FromHertz hertz)

    let simulate (pade: int) =
        if input = LoopInput.Reference && pade = 0 then
            trial.UnderReference hertz
        else
            trial.Simulate(trial.Model, SimulatorLoop.injection input, hertz, null, pade)

    let first = simulate usual.Pade

    let evidence, effort =
        refined trial.HasDelay (fun effort ->
            let simulated = if effort = usual then first else simulate effort.Pade
            wholeSignals trial "exact" hertz prediction simulated Witness.closedLoop)

    let at = $"--input {ResultNames.Of input} --hz {Digits.shortest hertz} --json"

    let commands =
        [
            trial.Command("closed", at)
            trial.Command("simulate", at + padeFlag trial effort)
        ]

    let status =
        match prediction with
        | Ok _ -> ResponseStatus.Ok
        | Error(status, _) -> status

    { trial.Point("exact", [ hertz ], evidence, commands) with
        Input = ResultNames.Of input
    },
    status,
    first.Outcome

/// A wrong clock would suit both sides alike, so each reset must also lie on a zero of the simulated first harmonic.
let private clockErrors (tolerance: float) (predicted: Steady) (state: SteadyState) =
    let zero = -(state.Trigger.Harmonic 1).Phase

    [
        for phase in predicted.ResetPhases ->
            let nearest = phase - Math.IEEERemainder(phase - zero, Math.PI)

            { Comparison.real "trigger" "phase" tolerance (phase, nearest) with
                Scale = 1.0
            }
    ]

let private againstClock (trial: Trial) (hertz: float) (predicted: Steady) (simulated: SteadyStateResult) =
    let tolerance = trial.Tolerance("zhang", "harmonics")

    match simulated.Outcome with
    | Outcome.Diverged ->
        Inapplicable "With its resets on a clock the loop diverges, so it has no steady state to match."
    | Outcome.Completed ->
        withinPade trial hertz tolerance simulated.Delay (fun orders ->
            Comparison.harmonics tolerance orders predicted (Witness.closedLoop simulated.State)
            @ clockErrors (trial.Tolerance("zhang", "phase")) predicted simulated.State)
    | _ -> Blocked $"The resets are on a clock. {Witness.noSteadyState simulated}"

/// Theorem 2, which is exact for a loop that resets at the zeros of its trigger's first harmonic.
let zhang (trial: Trial) (input: LoopInput) (hertz: float) : Point =
    let predict (effort: Effort) =
        ClosedLoopOptions(Method = ClosedLoopMethod.Zhang, Input = input, Harmonics = effort.ZhangHarmonics)
        |> trial.Predictor.Closed trial.Loaded.Loop (Frequency.FromHertz hertz)

    let clock = ref [||]

    let evidence, effort =
        refined true (fun effort ->
            match predict effort with
            | Error(status, reason) -> trial.Refusal(ClosedLoopMethod.Zhang, status, reason)
            | Ok predicted ->
                if effort <> high then
                    clock.Value <- predicted.ResetPhases

                // Without phases the simulator follows the trigger, so resets that were left out are noticed.
                let phases =
                    if predicted.ResetPhases.Length = 0 then
                        null
                    else
                        predicted.ResetPhases

                trial.Simulate(trial.Model, SimulatorLoop.injection input, hertz, phases, effort.Pade)
                |> againstClock trial hertz predicted)

    let at = $"--input {ResultNames.Of input} --hz {Digits.shortest hertz} --json"

    let degrees =
        String.Join(",", clock.Value |> Array.map (Double.RadiansToDegrees >> Digits.shortest))

    let resetAt = if degrees = "" then "" else $" --reset-at {degrees}"

    let commands =
        [
            trial.Command("closed", $"{at} --method zhang --harmonics {effort.ZhangHarmonics}")
            trial.Command("simulate", at + resetAt + padeFlag trial effort)
        ]

    { trial.Point("zhang", [ hertz ], evidence, commands) with
        Input = ResultNames.Of input
    }
