/// Works out the reset shift and the reset risk from a trigger in time, to set beside the engine's.
module internal Hosidf.Verification.Reliability

open System
open System.Numerics
open Hosidf

/// A trigger over the phase of the input.
[<NoEquality; NoComparison>]
type Trigger =
    {
        At: float -> float
        FirstHarmonic: Complex
        Peak: float
        /// Over all its periods.
        Zeros: float[]
        Periods: int
    }

/// Steps of the search for dips in half a period. A ripple too short for one grid is looked for on the next.
let private grids = [ 64; 1024; 16384 ]

/// The largest excursion to the wrong side, among the lobes between some zeros. One zero is the regular one, and the
/// lobes beside it are on the right side. The choice that leaves the least on the wrong side counts.
let private wrongSide (lobes: float[]) =
    let withRegular (regular: int) =
        lobes
        |> Array.indexed
        |> Array.filter (fun (lobe, _) ->
            (if lobe < regular then
                 regular - 1 - lobe
             else
                 lobe - regular)
                %
                2
                =
                1)
        |> Array.map snd
        |> fun wrong -> if wrong.Length = 0 then lobes[0] else Array.max wrong

    [ 0..2 .. lobes.Length ] |> List.map withRegular |> List.min

/// The shift and the risk in the half period round one zero of the first harmonic.
let private ofHalfPeriod (trigger: Trigger) (steps: int) (centre: float) =
    let size (offset: float) =
        abs (trigger.At(centre + offset)) / trigger.Peak

    let edge = Math.PI / 2.0

    let zeros =
        trigger.Zeros
        |> Array.map (fun zero -> Math.IEEERemainder(zero - centre, Math.Tau * float trigger.Periods))
        |> Array.filter (fun offset -> abs offset <= edge)
        |> Array.sort

    // A reset can turn the trigger back at zero. That is a dip that touches, with no lobe on the wrong side.
    let crossings =
        let sides =
            Array.concat [ [| -edge |]; zeros; [| edge |] ]
            |> Array.pairwise
            |> Array.map (fun (first, last) -> trigger.At(centre + (first + last) / 2.0) > 0.0)

        zeros
        |> Array.indexed
        |> Array.filter (fun (i, _) -> sides[i] <> sides[i + 1])
        |> Array.map snd

    let risk () =
        if crossings.Length <= 1 && zeros.Length > crossings.Length then
            1.0
        elif zeros.Length = 1 then
            // The grid runs a little past the edges, so that it shows a dip just inside them.
            let reach = edge * (1.0 + 4.0 / float steps)

            Extremes.crests (size >> (~-)) (Extremes.evenly -reach reach steps)
            |> List.filter (fun (offset, _) -> abs offset <= edge && abs (offset - zeros[0]) > 1e-6)
            |> List.fold (fun risk (_, depth) -> max risk (1.0 + depth)) 0.0
        else
            let lobe (first: float, last: float) =
                Extremes.largest size (Extremes.evenly first last (steps / 4))

            1.0 + wrongSide (crossings |> Array.pairwise |> Array.map lobe)

    if zeros.Length = 0 then
        1.0, 1.0
    else
        (max 0.0 (Array.last zeros) - min 0.0 zeros[0]) / Math.PI, risk ()

/// The predicted shift and risk beside those of the trigger. A loop that never resets has neither.
let pairs (tolerance: float) (predicted: ResultPoint) (trigger: Trigger) : ValuePair list =
    let onGrid (steps: int) =
        let shifts, risks =
            List.init (2 * trigger.Periods) (fun half -> float half * Math.PI - trigger.FirstHarmonic.Phase)
            |> List.map (fun centre ->
                if trigger.Zeros.Length = 0 then
                    0.0, 0.0
                else
                    ofHalfPeriod trigger steps centre)
            |> List.unzip

        [
            for name, ours, values in [ "shift", predicted.ResetShift, shifts; "risk", predicted.ResetRisk, risks ] ->
                ValuePair.absolute ("trigger", name) tolerance (ours.GetValueOrDefault nan, List.max values)
        ]

    let attempts = grids |> Seq.map onGrid |> Seq.cache

    attempts
    |> Seq.tryFind (List.forall (fun pair -> not pair.IsMiss))
    |> Option.defaultWith (fun () -> Seq.last attempts)
