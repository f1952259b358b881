namespace Hosidf.Verification.Golden

open System
open System.Collections.Generic
open System.Numerics
open Hosidf
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Formats.Loops
open Hosidf.Measurements.Files
open Hosidf.Verification
open Hosidf.Verification.Golden.Diagnosis

/// A trace beside its loop file and the engine's prediction.
type TraceComparison =
    {
        Trace: GoldenTrace
        /// The verdict on the whole. Its subject is the trace's label, which says measured or simulated.
        Check: CheckResult
        /// Controller, plant and engine.
        Parts: TracePart[]
        /// The recorded plant over the loop file's, at the frequency of the sine.
        Drift: Nullable<Complex>
        /// The trace's loop file, or null if it cannot be read.
        Loop: LoadedLoop
        Harmonics: HarmonicComparison[]
        /// The prediction at the points of the recorded waveform of e, y or u. It needs Harmonics.
        Predicted: Func<string, float[]>
    }

    /// What was not tested, and why.
    member this.Notes: string[] =
        [|
            for part in this.Parts do
                if part.Verdict = Verdict.DoesNotApply && this.Harmonics.Length > 0 then
                    $"Not tested, {part.Name}: {part.Text}"
        |]

/// Runs the three tests on a trace.
module internal TraceComparison =
    [<Literal>]
    let CheckName = "golden"

    let private finding (trace: GoldenTrace) (verdict: Verdict) (cause: string) : Finding =
        { Finding.Of(verdict, $"{trace.Label}: {cause}") with
            Hertz = Nullable trace.Excitation.Frequency.Hertz
            Input = ResultNames.Of trace.Excitation.Input
        }

    let private measure (row: HarmonicComparison) : Measure =
        {
            Name = $"{row.Signal}_{row.Order}"
            Error = row.Difference / row.Scale
            Tolerance = Nullable(row.Band / row.Scale)
        }

    let private miss (trace: GoldenTrace) (row: HarmonicComparison) : Finding =
        { finding trace Verdict.Failed (TraceParts.describe row) with
            Miss =
                Some
                    {
                        Signal = row.Signal
                        Measure = (measure row).Name
                        Harmonic = Nullable row.Order
                        Predicted = row.Predicted
                        Reference = row.Recorded
                        Error = row.Difference / row.Scale
                        Tolerance = row.Band / row.Scale
                    }
        }

    let private result (trace: GoldenTrace) (parts: TracePart list) (rows: HarmonicComparison[]) : TraceComparison =
        let findings =
            [|
                for part in parts do
                    match part.Verdict with
                    | Verdict.Failed when part.Name = "engine" && rows.Length > 0 ->
                        yield! TraceParts.misses rows |> Array.map (miss trace)
                    | Verdict.Failed -> finding trace part.Verdict part.Text
                    | _ -> ()
                for part in parts |> List.filter (fun part -> part.Verdict = Verdict.CouldNotRun) do
                    finding trace part.Verdict part.Text
            |]

        let measures =
            Array.append (parts |> List.choose _.Measure |> Array.ofList) (Array.map measure rows)

        let comparison =
            {
                Trace = trace
                Check =
                    { CheckResult.Of(CheckName, trace.Label, rows.Length, measures, Array.distinct findings) with
                        Parts = [| for part in parts -> KeyValuePair(part.Name, part.Verdict) |]
                    }
                Parts = Array.ofList parts
                Drift = Nullable()
                Loop = null
                Harmonics = rows
                Predicted = null
            }

        { comparison with
            Check.Reason =
                String.concat " " [ comparison.Check.Reason; yield! comparison.Notes ]
                |> _.Trim()
        }

    let private without (trace: GoldenTrace) (verdict: Verdict) (cause: string) : TraceComparison =
        let parts =
            [
                for name in [ "controller"; "plant"; "engine" ] -> TraceParts.part name verdict None cause
            ]

        result trace parts [||]

    /// The controller with which the plant and the closed loop both pass, where the samples could not tell.
    let private diagnose (seen: Observation) (loop: ResetLoop) (rows: HarmonicComparison[]) : Suspect option =
        let misfit (suspect: ResetLoop) =
            try
                let readings, _, prediction = PlantTest.fit seen suspect

                let share (row: HarmonicComparison) =
                    (prediction.Mean(row.Signal, row.Order) - row.Recorded).Magnitude / row.Band

                let drift =
                    if PlantTest.isDirect seen then
                        0.0
                    else
                        readings.Head.Deviation / (seen.Trace.Rig.Drift + 0.01)

                Array.sumBy (fun row -> share row ** 2.0) rows + drift ** 2.0
            with UnansweredException _ ->
                infinity

        Diagnosis.find misfit (PlantTest.isDirect seen) loop
        |> Option.filter (fun suspect ->
            let readings, _, _ as fit = PlantTest.fit seen suspect.Loop
            let rows = EngineTest.compare seen suspect.Loop fit

            Array.isEmpty (TraceParts.misses rows)
            && (PlantTest.isDirect seen
                || (TraceParts.plant seen readings rows).Verdict <> Verdict.Failed))

    let private closedLoop (trace: GoldenTrace) (stated: ResetLoop) (outcome: ControllerTest.Outcome) =
        let seen =
            Observation(trace, not (isNull stated.Sampling), not outcome.IsUnexplained)

        // A controller that is known to differ is put right, so that the other two tests still speak for themselves.
        let loop =
            match outcome with
            | ControllerTest.Explained(_, suspect) -> suspect.Loop
            | _ -> stated

        let readings, _, prediction as fit = PlantTest.fit seen loop
        let rows = EngineTest.compare seen loop fit
        let plant, engine = TraceParts.plant seen readings rows, TraceParts.engine rows

        let plant =
            if plant.Verdict = Verdict.Failed && PlantTest.isDirect seen then
                { plant with
                    Text = defaultArg (Distortion.asSpring seen readings) plant.Text
                }
            else
                plant

        let isOff =
            engine.Verdict = Verdict.Failed
            || (plant.Verdict = Verdict.Failed && not (PlantTest.isDirect seen))

        let suspect =
            if isOff && (outcome.IsNoSamples || outcome.IsUnexplained) then
                diagnose seen loop rows
            else
                None

        { result trace [ TraceParts.controller outcome suspect isOff; plant; engine ] rows with
            Drift = Nullable readings.Head.Ratio
            Predicted = Func<_, _>(EngineTest.waveform seen prediction)
        }

    /// The other traces of the set that read the same plant at the same frequency.
    let private alike (set: TraceSet) (trace: GoldenTrace) (loaded: LoadedLoop) =
        [
            for other in set.Traces do
                let loop = RigLoop.ofTrace loaded.Loop other
                let seen = lazy Observation(other, not (isNull loop.Sampling), false)

                if
                    other.Name <> trace.Name
                    && (other.Loop.Hash, other.Rig.Name) = (trace.Loop.Hash, trace.Rig.Name)
                    && abs (other.Excitation.Frequency.Hertz / trace.Excitation.Frequency.Hertz - 1.0) < 1e-3
                    && PlantTest.isDirect seen.Value
                then
                    seen.Value, (PlantTest.direct seen.Value loop).Head
        ]

    /// The verdicts on the plant and the engine, if the trace shows that the plant is not linear.
    let private nonlinear (set: TraceSet) (trace: GoldenTrace) (loaded: LoadedLoop) (loop: ResetLoop) =
        let seen = Observation(trace, not (isNull loop.Sampling), false)

        try
            if PlantTest.isDirect seen && trace.Rig.LogsEverySample then
                let readings = PlantTest.direct seen loop

                Distortion.find seen loop readings
                |> Option.orElseWith (fun () -> Distortion.atOtherAmplitude seen readings.Head (alike set trace loaded))
                |> Option.map (fun cause -> readings.Head.Ratio, TraceParts.nonlinear seen readings.Head cause)
            else
                None
        with UnansweredException _ ->
            None

    let private withLoop (set: TraceSet) (trace: GoldenTrace) (loaded: LoadedLoop) : TraceComparison =
        let loop = RigLoop.ofTrace loaded.Loop trace
        let outcome = ControllerTest.run trace loop
        let controller = TraceParts.controller outcome None false

        let linear =
            try
                closedLoop trace loop outcome
            with UnansweredException reason ->
                let cause = $"the engine has no answer for the loop on the rig's clock. {reason}"

                let others =
                    [
                        for name in [ "plant"; "engine" ] -> TraceParts.part name Verdict.CouldNotRun None cause
                    ]

                result trace (controller :: others) [||]

        match linear.Parts[1].Verdict with
        | Verdict.Failed
        | Verdict.CouldNotRun ->
            nonlinear set trace loaded loop
            |> Option.fold
                (fun _ (ratio, parts) ->
                    { result trace (controller :: parts) [||] with
                        Drift = Nullable ratio
                    })
                linear
        | _ -> linear

    let run (set: TraceSet) (trace: GoldenTrace) : TraceComparison =
        try
            let loaded = set.LoopOf trace

            let comparison =
                if LoopHash.Of loaded.Loop = trace.Loop.Hash then
                    withLoop set trace loaded
                else
                    $"the loop {loaded.Source} has changed since the recording. "
                    + "Record the trace again, or restore the loop."
                    |> without trace Verdict.Failed

            { comparison with Loop = loaded }
        with
        | :? InputException as error -> without trace Verdict.CouldNotRun $"its loop cannot be read. {error.Message}"
        // The rig's rate and delay are the user's, and the engine may refuse them.
        | :? ArgumentException as error when error.GetType() = typeof<ArgumentException> ->
            without trace Verdict.CouldNotRun error.Message
