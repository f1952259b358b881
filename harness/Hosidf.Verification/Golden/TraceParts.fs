namespace Hosidf.Verification.Golden

open System
open System.Numerics
open Hosidf.Verification
open Hosidf.Verification.Golden.Diagnosis

/// One of the three tests of a trace: controller, plant or engine.
type TracePart =
    {
        Name: string
        /// DoesNotApply if the trace does not allow the test.
        Verdict: Verdict
        /// What it found, or why it was not done, as a sentence that starts in lower case.
        Text: string
        /// Its error beside what it allows. The engine has one for each harmonic instead.
        Measure: Measure option
    }

    member this.Word: string =
        match this.Verdict with
        | Verdict.DoesNotApply -> "not tested"
        | verdict -> GateResult.NameOf(verdict).Replace('-', ' ')

/// Gives each of the three tests its verdict, in words.
module internal TraceParts =
    /// Within a wider band on the first harmonic, a loop with a plainly wrong gain would pass.
    let private widestBand = 0.2

    let part (name: string) (verdict: Verdict) (measure: (float * float) option) (text: string) : TracePart =
        {
            Name = name
            Verdict = verdict
            Text = text
            Measure =
                measure
                |> Option.map (fun (error, tolerance) ->
                    {
                        Name = name
                        Error = error
                        Tolerance = Nullable tolerance
                    })
        }

    let private tooWide (name: string) (band: float) =
        $"the band is {percent band} of a first harmonic, and past {percent widestBand} agreement shows nothing. "
        + "Record at a larger amplitude, at a higher rate or for longer."
        |> part name Verdict.CouldNotRun None

    let misses (rows: HarmonicComparison[]) : HarmonicComparison[] =
        rows
        |> Array.filter (fun row -> not (row.Difference <= row.Band))
        |> Array.sortBy (fun row -> row.Band / row.Difference)

    let describe (row: HarmonicComparison) : string =
        let polar (value: Complex) =
            $"%.4g{value.Magnitude} at %.1f{Double.RadiansToDegrees value.Phase} deg"

        $"harmonic {row.Order} of {row.Signal} is {polar row.Recorded}, and the engine predicts "
        + $"{polar row.Predicted}. They differ by {percent (row.Difference / row.Scale)} of the first harmonic, "
        + $"and the band is {percent (row.Band / row.Scale)}."

    let engine (rows: HarmonicComparison[]) : TracePart =
        let widest =
            Array.max
                [|
                    for row in rows do
                        if row.Order = 1 then
                            row.Band / row.Scale
                |]

        match misses rows with
        | [||] when widest > widestBand -> tooWide "engine" widest
        | [||] -> part "engine" Verdict.Passed None "every harmonic is within its band."
        | missed -> part "engine" Verdict.Failed None (describe missed[0])

    /// Where one side of the plant is predicted, the bands of the first harmonics add to the doubt.
    let plant (seen: Observation) (readings: PlantTest.PlantSample list) (rows: HarmonicComparison[]) : TracePart =
        let drift, isDirect, first =
            seen.Trace.Rig.Drift, PlantTest.isDirect seen, readings.Head

        let predicted =
            if isDirect then
                0.0
            else
                rows |> Array.sumBy (fun row -> row.Resets / row.Scale)

        let allowed (reading: PlantTest.PlantSample) = drift + reading.Doubt + predicted

        let shown =
            readings
            |> List.tryFind (fun reading -> reading.Deviation > allowed reading)
            |> Option.defaultValue first

        let found =
            $"{PlantTest.describe shown} at {seen.FrequencyOf shown.Order}. The plant may drift by {percent drift}"

        let say (verdict: Verdict) =
            part "plant" verdict (Some(shown.Deviation, allowed shown))

        match shown.Deviation > allowed shown, isDirect with
        | true, true -> say Verdict.Failed $"the plant is {found}."
        | true, false ->
            say
                Verdict.Failed
                $"the plant, or else the controller, is {found}. Log u and e or y to tell which it is, and whether the plant is linear."
        | false, true when not (first.Doubt <= widestBand) -> tooWide "plant" first.Doubt
        | false, true -> say Verdict.Passed $"the plant is {found}."
        | false, false ->
            "that takes u beside e or y. Its drift is inferred from the first harmonic, and held to the limit."
            |> say Verdict.DoesNotApply

    /// The verdicts on a plant that is not linear, for which the engine predicts nothing.
    let nonlinear (seen: Observation) (first: PlantTest.PlantSample) (cause: string) : TracePart list =
        [
            $"{cause}. At {seen.FrequencyOf 1} it only seems {PlantTest.describe first}: do not change the model for it."
            |> part "plant" Verdict.Failed None
            part "engine" Verdict.DoesNotApply None "its prediction is for a linear plant."
        ]

    /// A misfit that no simple change explains counts against the controller only if the closed loop is off too.
    let controller (outcome: ControllerTest.Outcome) (suspect: Suspect option) (isLoopOff: bool) : TracePart =
        let say (verdict: Verdict) (misfit: float) (text: string) =
            part "controller" verdict (Some(misfit, ControllerTest.Tolerance)) text

        let differs (misfit: float) =
            $"u differs from the loop file's controller, run on the recorded e, by {percent misfit} of its RMS"

        match outcome, suspect with
        | ControllerTest.Matches misfit, _ -> say Verdict.Passed misfit $"{differs misfit}."
        | ControllerTest.Explained(misfit, found), _ -> say Verdict.Failed misfit $"{differs misfit}: {found.Cause}."
        | _, Some found -> part "controller" Verdict.Failed None $"judged by the closed loop, {found.Cause}."
        | ControllerTest.Unexplained misfit, _ when isLoopOff ->
            say Verdict.Failed misfit $"{differs misfit}, and no other gamma, gain or rule for the element explains it."
        | ControllerTest.Unexplained _, _ ->
            "e and u do not fit sample by sample, yet the closed loop does. Log the controller's own numbers."
            |> part "controller" Verdict.DoesNotApply None
        | ControllerTest.NoSamples, _ ->
            "that takes the samples of u and of e or y, logged at the controller's rate, in a trace of version 2."
            |> part "controller" Verdict.DoesNotApply None
