/// Each approximate method is exact for some simpler loop. These checks hold it to a simulation of that loop.
module internal Hosidf.Verification.Approximations

open System
open System.Numerics
open Hosidf
open Hosidf.Analysis
open Hosidf.Analysis.Simulating
open Hosidf.Engine
open Hosidf.ReferenceSim

/// Theorem 2's N_h: enough for most points, and after a miss the most that the engine takes.
let private usualHarmonics, private mostHarmonics = 2000, 100_000

/// The N_h of `saikumar`. Its harmonics do not depend on each other, so more would show nothing new.
[<Literal>]
let private SaikumarHarmonics = 8

/// A pair of zeros closer than one such step of a period is missed.
[<Literal>]
let private ZeroSearchSteps = 2000

/// Wrong phases would suit both sides alike, so each reset must also lie on a zero of the simulated first harmonic.
let private resetPhaseErrors (tolerance: float) (predicted: ResultPoint) (state: SteadyState) =
    let zero = -(state.Trigger.Harmonic 1).Phase

    [
        for phase in predicted.ResetPhases ->
            ValuePair.absolute ("trigger", "phase") tolerance (phase, phase - Math.IEEERemainder(phase - zero, Math.PI))
    ]

let private againstFixedResets (tested: LoopUnderTest) (input: LoopInput) (hertz: float) (predicted: ResultPoint) =
    // Without phases the simulator follows the trigger, so resets that were left out are noticed.
    let phases =
        Some(Array.ofSeq predicted.ResetPhases) |> Option.filter (Array.isEmpty >> not)

    let simulated =
        tested.Simulated.Run(tested.Model, SimulatorModel.InjectionOf input, hertz, ?resetPhases = phases)

    match simulated.Outcome with
    | Outcome.Diverged ->
        Inapplicable "With its resets at fixed phases the loop diverges, so it has no steady state to match."
    | Outcome.Completed ->
        let phase = tested.Tolerance("zhang", "phase")

        let limits =
            { tested.SteadyTolerances("exact", predicted) with
                Harmonics = tested.Tolerance("zhang", "harmonics")
                Phase = phase
            }

        let reference =
            Simulated.harmonicsOnly hertz (tested.LastOrder(hertz, tested.Harmonics)) simulated.State

        Compared(
            SteadyPairs.all limits [||] predicted reference
            @ resetPhaseErrors phase predicted simulated.State
        )
    | _ -> Blocked $"The resets are at fixed phases. {Simulated.noSteadyState simulated}"

/// Theorem 2, which is exact for a loop that resets at the zeros of its trigger's first harmonic.
let zhang (tested: LoopUnderTest) (input: LoopInput) (hertz: float) : CheckedPoint =
    let attempt (harmonics: int) =
        let evidence, phases =
            match tested.Predict(ClosedLoopMethod.Zhang, input, hertz, harmonics) with
            | Error(status, reason) -> tested.Refusal(ClosedLoopMethod.Zhang, status, reason), [||]
            | Ok predicted -> againstFixedResets tested input hertz predicted, Array.ofSeq predicted.ResetPhases

        let degrees = phases |> Array.map (Double.RadiansToDegrees >> Decimals.shortest)

        let resetAt =
            if phases.Length = 0 then
                ""
            else
                "--reset-at " + ShellWord.Quote(String.Join(",", degrees))

        tested.ClosedPoint("zhang", input, hertz, evidence, ($"--method zhang --harmonics {harmonics}", resetAt))

    let first = attempt (max usualHarmonics tested.Harmonics)

    match CheckedPoint.worstMiss first with
    | None -> first
    | Some coarse ->
        let second = attempt mostHarmonics

        match CheckedPoint.worstMiss second with
        | Some fine when fine.Error < coarse.Error / 2.0 ->
            { second with
                Evidence =
                    Blocked $"The two sides differ by {Decimals.brief fine.Error}, but Gamma still changes with N_h."
            }
        | _ -> second

/// The signal that is the sum of these harmonics, of the orders from 1 on.
let private series (harmonics: Complex[]) : ResultSignal =
    let at (phase: float) =
        let turn = Complex.FromPolarCoordinates(1.0, phase)
        (Array.foldBack (fun harmonic sum -> (sum + harmonic) * turn) harmonics Complex.Zero).Imaginary

    // Only odd orders occur, so half a period holds the peak. Ten steps cover a half wave of the highest order.
    let peak =
        Extremes.largest (at >> abs) (Extremes.evenly -1.0 (Math.PI + 1.0) (16 * harmonics.Length))

    let rms =
        sqrt (harmonics |> Array.sumBy (fun harmonic -> harmonic.Magnitude ** 2.0 / 2.0))

    ResultSignal(harmonics, peak, rms, 0.0, At = Func<float, float> at)

/// The closed loop if the element saw only the first harmonic of e. That closes the loop through the simulated
/// describing function, and the higher harmonics then go round the base-linear loop.
let private underFirstHarmonic (loop: Loop) (input: LoopInput) (hertz: float) (orders: int) (upToSum: SteadyState) =
    let at (order: int) (block: Block) = block.ResponseAt(float order * hertz)

    let control (order: int) =
        upToSum.U.Harmonic order * at order loop.C3

    let disturbance = if input = LoopInput.Disturbance then 1.0 else 0.0

    let forcing =
        match input with
        | LoopInput.Reference -> Complex.One
        | LoopInput.Disturbance -> -at 1 loop.C4 * at 1 loop.Plant
        | _ -> -at 1 loop.C4

    let error = forcing / (1.0 + control 1 * at 1 loop.Plant * at 1 loop.C4)

    let harmonics (order: int) =
        if order = 1 then
            error, (control 1 * error + disturbance) * at 1 loop.Plant, control 1 * error
        else
            let u =
                control order
                * Complex.FromPolarCoordinates(error.Magnitude, float order * error.Phase)
                / (1.0 + Simulated.baseLinearGain loop (float order * hertz))

            -u * at order loop.Plant * at order loop.C4, u * at order loop.Plant, u

    let e, y, u = Array.unzip3 (Array.init orders (fun index -> harmonics (index + 1)))

    Simulated.pointOf
        hertz
        (upToSum.ResetPhases |> Array.map (fun phase -> phase - error.Phase))
        (List.map series [ e; y; u ])
    |> Simulated.withFigures

/// A method's own trigger is the sum of its harmonics of e, each through C1 and Cs.
let private ownTrigger (loop: Loop) (hertz: float) (steady: ResultPoint) : Reliability.Trigger =
    let through (index: int) (harmonic: Complex) =
        let at = float (index + 1) * hertz
        harmonic * loop.C1.ResponseAt at * loop.Cs.ResponseAt at

    let trigger =
        steady.Signals[0].Harmonics |> Seq.mapi through |> Array.ofSeq |> series

    let at = trigger.At.Invoke

    {
        At = at
        FirstHarmonic = trigger.Harmonics[0]
        Peak = trigger.Peak
        Zeros =
            [|
                if steady.ResetPhases.Count > 0 then
                    for low, high in Array.pairwise (Extremes.evenly 1.0 (1.0 + Math.Tau) ZeroSearchSteps) do
                        if (at low < 0.0) <> (at high < 0.0) then
                            Extremes.signChange at low high
            |]
        Periods = 1
    }

/// `saikumar` or `df`, against the simulated open loop with the loop closed on paper.
let firstHarmonic (tested: LoopUnderTest) (method: ClosedLoopMethod) (input: LoopInput) (hertz: float) : CheckedPoint =
    let name = ResultNames.Of method

    let harmonics =
        if method = ClosedLoopMethod.Saikumar then
            SaikumarHarmonics
        else
            1

    let simulated = lazy (tested.Simulated.UpToSum(hertz))

    let evidence =
        match tested.Predict(method, input, hertz, harmonics) with
        | Error(status, reason) -> tested.Refusal(method, status, reason)
        // On a clock a method answers only where nothing resets, and is then exact.
        | answer when tested.Stage.IsSome -> Agreement.withClosedLoop tested (input, hertz, harmonics) answer
        | Ok _ when not simulated.Value.HasState -> Inapplicable(Simulated.noSteadyState simulated.Value)
        | Ok predicted ->
            let reference =
                underFirstHarmonic tested.Model input hertz (tested.LastOrder(hertz, harmonics)) simulated.Value.State

            let reliability () =
                ownTrigger tested.Model hertz reference
                |> Reliability.pairs (tested.Tolerance("exact", "reliability")) predicted

            SteadyPairs.all (tested.SteadyTolerances("exact", predicted)) (tested.Phases(hertz, 1)) predicted reference
            @ (if not tested.IsTabulated && tested.ResetsAtEachZero then
                   reliability ()
               else
                   [])
            |> Compared

    tested.ClosedPoint(name, input, hertz, evidence, ($"--method {name} --harmonics {harmonics}", ""))
