namespace Hosidf.Verification

open System
open System.Collections.Generic
open System.IO
open System.Threading
open Hosidf
open Hosidf.Analysis.Scenarios
open Hosidf.Analysis.Simulating
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Formats.Loops
open Hosidf.Measurements
open Hosidf.ReferenceSim
open Hosidf.Verification.Golden
open Hosidf.Verification.Golden.RigLoop

/// The three tests of a recorded move. Each gives its verdict, a sentence, and what it measured.
module private MoveTests =
    /// The share of the predicted error's RMS that a good model of a stage may miss.
    [<Literal>]
    let private Tolerance = 0.1

    /// The samples before the move show the noise, which may be so many times as strong during it.
    [<Literal>]
    let private NoiseFactor = 2.0

    /// The plant's gain is sought this far beyond the allowed drift, so that a failure can name it.
    [<Literal>]
    let private Beyond = 0.25

    let private rms (values: float[]) =
        if values.Length = 0 then
            0.0
        else
            sqrt (Array.averageBy (fun value -> value * value) values)

    let private percent (share: float) =
        Decimals.brief (Decimals.significant 2 (100.0 * share)) + "%"

    let private judged (name: string) (error: float) (tolerance: float) (text: string) =
        let measure =
            {
                Name = name
                Error = error
                Tolerance = Nullable tolerance
            }

        (if error <= tolerance then
             Verdict.Passed
         else
             Verdict.Failed),
        text,
        Some measure

    /// Runs the file's controller, with its limit, on the recorded e. A constant is allowed for, since the rig's
    /// integrator holds a force at rest, and the first half of the samples before the move lets the filters forget.
    let controller (trace: MoveTrace) (loaded: LoadedLoop) (given: LoopScenario) (cancellation: CancellationToken) =
        if isNull trace.U then
            Verdict.DoesNotApply, "the recording has no u.", None
        else
            let model, zeros =
                SimulatorModel.Of(loaded, cancellation), Array.zeroCreate trace.E.Length

            let planned =
                ScenarioInputs.ofRun model.Stage.RateHz (trace.E.Length - trace.Start) given.Scenario

            let feedforward =
                Option.ofObj trace.Feedforward
                |> Option.defaultValue (Array.append zeros[.. trace.Start - 1] planned.Feedforward)

            let feedback =
                if isNull trace.Feedforward then
                    trace.U
                else
                    Array.map2 (-) trace.U feedforward

            let misses (offset: float) =
                let inputs =
                    {
                        Reference = trace.E
                        Feedforward = Array.map ((+) offset) feedforward
                        Disturbance = zeros
                        Noise = zeros
                    }

                let alone =
                    { model.Loop with
                        Plant = Block.Constant 0.0
                    }

                let run =
                    ScenarioRun.Of(alone, model.Stage, 0.0, ScenarioCheck.limitOf given.Hardware, inputs, cancellation)

                let unseen =
                    HashSet(
                        if isNull trace.Feedforward then
                            run.SaturatedSamples
                        else
                            [||]
                    )

                [|
                    for k in trace.Start / 2 .. run.Force.Length - 1 do
                        if not (unseen.Contains k) then
                            feedback[k] - (run.Force[k] - feedforward[k])
                |]

            // The constant is read off the first samples, before the limit can have acted.
            let offset =
                misses 0.0
                |> Array.truncate (max 1 (trace.Start / 2))
                |> Array.append [| 0.0 |]
                |> Array.last

            let mean = Array.average feedback

            let misfit =
                rms (misses offset) / rms (feedback |> Array.map (fun value -> value - mean))

            $"the file's controller leaves {percent misfit} of the RMS of the recorded feedback unexplained."
            |> judged "controller" misfit ControllerTest.Tolerance

    /// Finds the plant's gain with which the predicted error is nearest to the recorded one, and judges both.
    let closedLoop (trace: MoveTrace) (given: LoopScenario) (cancellation: CancellationToken) =
        let recorded, scenario = trace.E[trace.Start ..], given.Scenario

        let planned (sources: seq<Source>) =
            [|
                for source in sources do
                    if source :? PlannedSource then
                        source
            |]

        let quiet =
            Scenario(
                Reference = planned scenario.Reference,
                Disturbance = planned scenario.Disturbance,
                Noise = planned scenario.Noise,
                Feedforward = scenario.Feedforward,
                Seconds = Nullable(float recorded.Length / given.Loop.Sampling.Rate.Hertz),
                EndSeconds = Nullable 0.0
            )

        let predict (gain: float) =
            let loop =
                given.Loop.With(LinearSystem.Multiply(TransferFunction.Constant gain, given.Loop.Plant))

            let options =
                ScenarioOptions(Hardware = given.Hardware, KeepsTraces = true, WithBaseLinear = false)

            match quiet.Run(loop, options, cancellation).Trace with
            | null -> [||]
            | run -> Array.ofSeq run.Error

        let misfit (predicted: float[]) =
            if predicted.Length = recorded.Length then
                rms (Array.map2 (-) recorded predicted)
            else
                infinity

        let isPlain =
            match given.Loop.C4 with
            | :? TransferFunction as c4 -> c4.Order = 0 && c4.Gain = 1.0 && c4.DelaySeconds = 0.0
            | _ -> false

        let neither (reason: string) =
            List.replicate 2 (Verdict.CouldNotRun, reason, None)

        if not isPlain then
            neither "behind a C4, the controller's e is not the error that is predicted."
        elif Double.IsInfinity(misfit (predict 1.0)) then
            neither "the engine has no run of this scenario: see hosidf run."
        else
            let reach = 1.0 + trace.Drift + Beyond
            let gain = fst (Extremes.crest (predict >> misfit >> (~-)) (1.0 / reach) reach)
            let predicted = predict gain

            let noise =
                NoiseFactor * rms trace.E[.. trace.Start - 1] + given.Hardware.Resolution

            let share, band =
                misfit predicted / rms predicted, Tolerance + noise / rms predicted

            if not (noise < rms predicted / 2.0) then
                neither "the error of the move is lost in the noise before it. Record a faster move."
            else
                [
                    $"""the plant is {percent (abs (gain - 1.0))} {if gain > 1.0 then "stronger" else "weaker"}."""
                    |> judged "plant" (abs (gain - 1.0)) trace.Drift
                    $"the recorded error differs from the prediction by {percent share} of its RMS."
                    |> judged "engine" share band
                ]

/// Golden traces of moves: makes one from a recording, and holds each to its loop file.
[<AbstractClass; Sealed>]
type MoveChecks =
    /// So many samples before the move are kept.
    static let leadIn = 2000

    static let scenarioOf (loaded: LoadedLoop) (name: string) =
        LoopScenario.Of(loaded, name, ScenarioFiles(), withCases = false)[0]

    /// Whether a file says that it is simulated.
    static member IsMarked(file: MeasurementFile, bytes: Stream) : bool = VirtualRecording.IsMarked(file, bytes)

    /// The samples of a recording that a trace keeps, and the place among them at which the scenario starts. A
    /// recording that does not suit the scenario raises an InputException.
    static member Excerpt
        (recording: Recording, loaded: LoadedLoop, scenario: string, startSeconds: float)
        : Range * int =
        let given = scenarioOf loaded scenario
        let rate, count = given.Loop.Sampling.Rate.Hertz, recording.Signals[0].Values.Length
        let start = int (min (float count) (round (startSeconds * rate)))

        let refuse (cause: string) =
            raise (Files.InputException(recording.File, cause))

        match ScenarioInputs.length rate given.Scenario with
        | _ when abs (recording.RateHz / rate - 1.0) > 1e-4 ->
            refuse $"It has %g{recording.RateHz} Hz. A move is logged at the controller's rate, %g{rate} Hz."
        | Some length when Seq.exists (fun (source: Source) -> source :? PlannedSource) given.Scenario.Reference ->
            let kept = min length (MoveTrace.MostSamples - leadIn)

            if start + kept > count then
                refuse $"It ends %g{float (count - start) / rate} s after the start, before the scenario does."

            Range(Index(start - min start leadIn), Index(start + kept)), min start leadIn
        | _ -> refuse $"The scenario {scenario} has no move, step or recording in its reference."

    /// The verdict on a trace whose loop is referred to from this folder, and a sentence on each of its three tests.
    static member Check(folder: string, trace: MoveTrace, cancellation: CancellationToken) : CheckResult =
        let all (verdict: Verdict) (cause: string) = List.replicate 3 (verdict, cause, None)

        let parts =
            try
                let loaded =
                    LoopFile.Load(Path.GetRelativePath(".", Path.Combine(folder, trace.Loop.Reference)))

                let given = scenarioOf loaded trace.Scenario

                if LoopHash.Of loaded.Loop <> trace.Loop.Hash then
                    all Verdict.Failed $"the loop {loaded.Source} has changed since the recording."
                else
                    MoveTests.controller trace loaded given cancellation
                    :: MoveTests.closedLoop trace given cancellation
            with
            | :? BadInputException as error -> all Verdict.CouldNotRun $"its loop cannot be read. {error.Message}"
            | :? ArgumentException as error when error.GetType() = typeof<ArgumentException> ->
                all Verdict.CouldNotRun error.Message
            |> List.zip [ "controller"; "plant"; "engine" ]

        let findings =
            [|
                for wanted in [ Verdict.Failed; Verdict.CouldNotRun ] do
                    for _, (verdict, text, _) in parts do
                        if verdict = wanted then
                            Finding.Of(verdict, $"{trace.Label}: {text}")
            |]

        let measures =
            [|
                for _, (_, _, measure) in parts do
                    yield! Option.toList measure
            |]

        let name = TraceComparison.CheckName

        { CheckResult.Of(name, trace.Label, measures.Length, measures, Array.distinct findings) with
            Parts = [| for name, (verdict, _, _) in parts -> KeyValuePair(name, verdict) |]
            Reason =
                [
                    for name, (verdict, text, _) in parts do
                        if verdict = Verdict.DoesNotApply || verdict = Verdict.CouldNotRun then
                            $"Not tested, {name}: {text}"
                ]
                |> String.concat " "
        }
