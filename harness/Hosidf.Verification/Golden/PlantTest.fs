/// Holds Y_n / U_n of a recording to the loop file's plant. With e or y beside u, it needs no controller.
module internal Hosidf.Verification.Golden.PlantTest

open System
open System.Numerics
open Hosidf.Engine
open Hosidf.Verification.Golden.RigLoop

/// A measured plant's standard deviation counts this many times, as a recording's standard error does.
let private coverage = 4.0

/// The plant at one harmonic.
type PlantSample =
    {
        Order: int
        /// Y_n, and U_n with the disturbance added.
        Output: Complex
        Input: Complex
        /// The recorded plant over the loop file's.
        Ratio: Complex
        /// How far noise, and a measured plant's own uncertainty, can move that ratio.
        Doubt: float
    }

    member this.Deviation: float = (this.Ratio - 1.0).Magnitude

/// Whether the trace has both sides of the plant.
let isDirect (seen: Observation) : bool =
    seen.Recorded("u", 1).IsSome && seen.Trace.Signals.Count > 1

/// The share by which a plant that is measured may be off at an order.
let uncertainty (seen: Observation) (loop: ResetLoop) (order: int) : float =
    coverage * plantUncertainty loop (seen.FrequencyOf order)

/// A side that was not logged follows from the other through the predicted controller, as U_1 / E_1.
let private reading
    (usesControl: bool)
    (seen: Observation)
    (loop: ResetLoop)
    (prediction: Prediction)
    (order: int)
    : PlantSample =
    let frequency = seen.FrequencyOf order
    let filter = filterAt loop loop.C4 frequency

    let reference, noise =
        seen.Input(LoopInput.Reference, order), seen.Input(LoopInput.Noise, order)

    let controller = prediction.Mean("u", 1) / prediction.Mean("e", 1)

    let logged (key: string) =
        seen.Recorded(key, order)
        |> Option.map (fun (value, error) -> value, seen.Coverage * error + seen.Folded(prediction, key, order))

    let scaled (factor: Complex) (value: Complex, doubt: float) =
        factor * value, factor.Magnitude * doubt

    let error =
        logged "e"
        |> Option.orElse (
            logged "y"
            |> Option.map (fun (y, doubt) -> reference - filter * (y + noise), doubt)
        )
        |> Option.defaultWith (fun () -> scaled (1.0 / controller) (logged "u").Value)

    let output, outputDoubt =
        logged "y"
        |> Option.defaultValue ((reference - fst error) / filter - noise, snd error / filter.Magnitude)

    let control, inputDoubt =
        logged "u"
        |> Option.filter (fun _ -> usesControl)
        |> Option.defaultValue (scaled controller error)

    let input = control + seen.Input(LoopInput.Disturbance, order)
    let plant = plantAt loop frequency

    {
        Order = order
        Output = output
        Input = input
        Ratio = output / (plant * input)
        Doubt =
            (outputDoubt + seen.Step + (output / input).Magnitude * inputDoubt)
            / (plant * input).Magnitude
            + inputDoubt / input.Magnitude
            + uncertainty seen loop order
    }

/// The readings, with the loop that has the drift of the first, and the prediction for that loop.
let fit (seen: Observation) (loop: ResetLoop) : PlantSample list * ResetLoop * Prediction =
    // A slow log folds the spikes of u onto its first harmonic, so there the predicted u makes the better correction.
    let usesControl = seen.Trace.Rig.LogsEverySample || not (isDirect seen)

    let corrected (prediction: Prediction) =
        let first = reading usesControl seen loop prediction 1

        // A reading that is all noise, or far off, corrects nothing.
        if first.Doubt < 0.5 && first.Deviation < 0.9 then
            withDrift loop seen.ClockPhases.Frequency first.Ratio
        else
            loop

    // The controller's gain depends a little on the plant, so one that is predicted takes a few rounds.
    let rounds = if isDirect seen && usesControl then 1 else 3

    let drifted, prediction =
        (loop, seen.Predict loop)
        |> Seq.foldBack
            (fun _ (_, prediction) ->
                let next = corrected prediction
                next, seen.Predict next)
            (seq { 1..rounds })

    let orders =
        seen.Orders
        |> List.filter (fun order -> order = 1 || (isDirect seen && order <= prediction.HighestOrder))

    List.map (reading true seen loop prediction) orders, drifted, prediction

/// The readings of a trace with both sides of the plant. They need no answer for the loop with the plant as it is now.
let direct (seen: Observation) (loop: ResetLoop) : PlantSample list =
    let prediction = seen.Predict loop

    [
        for order in seen.Orders do
            if order <= prediction.HighestOrder then
                reading true seen loop prediction order
    ]

/// A ratio in words, as in "20% stronger and lags 1.2 deg more".
let describe (reading: PlantSample) : string =
    let degrees = Double.RadiansToDegrees reading.Ratio.Phase
    let side = if degrees < 0.0 then "more" else "less"

    let lag =
        if abs degrees < 0.05 then
            ""
        else
            $" and lags %.1f{abs degrees} deg {side}"

    Diagnosis.strength reading.Ratio.Magnitude + lag
