/// The engine's path for a measured block. The simulator needs a model, and no model is the data. So the engine is held
/// to the simulator on samples of the simulator's model, and on the real data to the uncertainty that it states.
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

/// The fit has an error of its own, and a sweep compares hundreds of values, none of which may fail by chance.
[<Literal>]
let private DataDeviations = 6.0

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

/// The exact method on the real data, against the simulator on their fit. The two may differ by the uncertainty that
/// the engine states for the data. More than that is a fit that misses the data, or an uncertainty that is too small.
let ofData (tested: LoopUnderTest) (hertz: float) : CheckedPoint list =
    [
        for data in Option.toList tested.OnData do
            let simulated = tested.Simulated.Closed(LoopInput.Reference, hertz)

            let evidence =
                match tested.Predictor.Closed data (Frequency.FromHertz hertz) (ClosedLoopOptions()) with
                | Ok predicted when simulated.HasState ->
                    Compared(Agreement.withinUncertainty tested (hertz, DataDeviations) predicted simulated.State)
                | _ -> Inapplicable "The data or the fit give no steady state at some frequencies."

            tested.ClosedPoint("data", LoopInput.Reference, hertz, evidence, ("", ""))
    ]

/// Says where the data move the answer most, and by how much they usually do.
let explainData (tested: LoopUnderTest) (points: CheckedPoint list) : string =
    let moves =
        [
            for point in points do
                match point.Evidence with
                | Compared(first :: _) -> (first.Predicted / first.Reference - 1.0).Magnitude, point.Hertz.Value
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
