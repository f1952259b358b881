/// The engine's path for a measured block. The simulator needs a model, and no model is the data. So the engine is held
/// to the simulator on samples of the simulator's model, and how far the real data move the answer is shown apart.
module internal Hosidf.Verification.MeasuredChecks

open Hosidf.Engine
open Hosidf.ReferenceSim

/// No bundled loop has a measurement, so these are checked once more, with their plants as tables.
let private tabulatedLoops = [ "delayed-cglp-pid"; "sampled-cglp-pid" ]

/// The table starts a decade below the loop's band, and ends a decade above it or at the Nyquist frequency.
[<Literal>]
let private TablePoints = 2001

/// Of the sweep, every so many frequencies are taken.
[<Literal>]
let private Stride = 4

let private table (tested: LoopUnderTest) =
    let band, plant = tested.Loaded.Band, tested.Model.Plant

    let top =
        tested.Stage
        |> Option.fold (fun _ stage -> stage.RateHz / 2.0) (10.0 * band.To.Hertz)

    let grid =
        Frequency.LogSpaced(Frequency.FromHertz(band.From.Hertz / 10.0), Frequency.FromHertz top, TablePoints)

    let hertz = [| for frequency in grid -> frequency.Hertz |]

    match tested.Stage with
    | Some stage -> MeasuredResponse(grid, VirtualStage.HeldResponse(plant, stage, hertz))
    | None -> MeasuredResponse(grid, Array.map plant.ResponseAt hertz)

/// The open and the closed loop, the margins and the base-linear verdict of a bundled loop with a tabulated plant.
let ofTable (tested: LoopUnderTest) : CheckedPoint list =
    if List.contains tested.Loaded.Source tabulatedLoops then
        let tabulated = tested.WithPlant(table tested)

        [
            for hertz in tested.Frequencies |> List.chunkBySize Stride |> List.map List.head do
                Agreement.openLoop tabulated hertz
                fst (Agreement.exact tabulated LoopInput.Reference hertz)
            if tested.Stage.IsNone then
                yield! MarginCheck.check tabulated
            yield! StabilityCheck.check tabulated
        ]
        |> List.map (fun point -> tested.LoopPoint("measured", point.Hertz, point.Evidence, []))
    else
        []

/// The exact method on the real data beside the same on the fit. Nothing bounds it: it is the data's noise and what the
/// fit leaves out, and no fault of the engine.
let ofData (tested: LoopUnderTest) (hertz: float) : CheckedPoint list =
    let error (loop: ResetLoop) =
        tested.Predictor.Closed loop (Frequency.FromHertz hertz) (ClosedLoopOptions(Harmonics = 2))
        |> Result.map (fun steady -> snd steady.Signals.Head)

    [
        for data in Option.toList tested.OnData do
            let evidence =
                match error data, error tested.Loop with
                | Ok real, Ok fitted -> Compared(ModelErrors.ofError true (real, fitted))
                | _ -> Inapplicable "The data or the fit give no steady state at some frequencies."

            tested.Point("data", [ hertz ], evidence, [])
    ]

/// Says where the data move the answer most, and by how much they usually do.
let explainData (tested: LoopUnderTest) (points: CheckedPoint list) : string =
    let moves =
        [
            for point in points do
                match point.Evidence with
                | Compared(first :: _) -> first.Error, point.Hertz.Value
                | _ -> ()
        ]
        |> List.sort

    let percent = Decimals.percent

    let extent =
        match List.tryLast moves with
        | Some(worst, hertz) ->
            $"The data move S_1 by {percent (fst moves[moves.Length / 2])} in the median, and by {percent worst} at "
            + $"{Decimals.brief hertz} Hz. A large move at one frequency is noise there, or points too far apart."
        | None -> "At no frequency do both the data and the fit give a steady state."

    $"{tested.Notes} The other checks give the engine that model's samples. {extent}"
