namespace Hosidf.Verification

open System.Collections.Generic
open System.Diagnostics
open Hosidf
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Formats.Tolerances

/// Splits the checks of some loops into jobs, and sums up what the jobs found.
module internal GateJobs =
    /// What one job found for one check.
    type private Share =
        {
            Tested: LoopUnderTest
            Check: string
            Points: CheckedPoint list
            Seconds: float
        }

    let inputs: LoopInput list =
        [ LoopInput.Reference; LoopInput.Disturbance; LoopInput.Noise ]

    /// The checks that compare the closed loop at one frequency.
    let private ofClosedLoop: (string * (LoopUnderTest -> float -> CheckedPoint list)) list =
        let underEachInput check (tested: LoopUnderTest) (hertz: float) =
            [ for input in inputs -> check tested input hertz ]

        // On a sweep the inputs can take turns where another input only scales and shifts what the resets add.
        let inTurn check (tested: LoopUnderTest) (hertz: float) =
            match tested.Options.Frequencies with
            | null ->
                [
                    check tested inputs[List.findIndex ((=) hertz) tested.Sweep % inputs.Length] hertz
                ]
            | _ -> underEachInput check tested hertz

        [
            "exact", underEachInput (fun tested input hertz -> fst (Agreement.exact tested input hertz))
            "zhang", inTurn Approximations.zhang
            for method in [ ClosedLoopMethod.Saikumar; ClosedLoopMethod.DescribingFunction ] do
                ResultNames.Of method, inTurn (fun tested -> Approximations.firstHarmonic tested method)
            for method in ModelErrors.methods do
                ModelErrors.checkName method, (fun tested hertz -> [ ModelErrors.check tested method hertz ])
        ]

    let private ofFrequency =
        [
            "open", (fun tested hertz -> [ Agreement.openLoop tested hertz ])
            yield! ofClosedLoop
            "data", MeasuredChecks.ofData
        ]

    let private ofWholeLoop =
        [
            "margins", MarginCheck.check
            "peak", PeakCheck.check
            "resets", RegionCheck.check
            "stability", StabilityCheck.check
            "scenario", ScenarioCheck.check
            "measured", MeasuredChecks.ofTable
        ]

    let names: string list =
        let own = List.map fst ofFrequency @ List.map fst ofWholeLoop

        CheckCatalog.All
        |> Seq.map _.Name
        |> Seq.filter (fun name -> List.contains name own)
        |> List.ofSeq

    let private job (tested: LoopUnderTest) (checks: (string * (unit -> CheckedPoint list)) list) () =
        [
            for name, check in checks do
                if tested.Options.Wants name && tested.IsCoveredBy name then
                    let clock = Stopwatch.StartNew()
                    let points = check ()

                    if not points.IsEmpty then
                        {
                            Tested = tested
                            Check = name
                            Points = points
                            Seconds = clock.Elapsed.TotalSeconds
                        }
        ]

    /// The loops take turns, so that a fault of one kind of loop shows early. A loop's long job comes early too, so
    /// that no core is left with it at the end.
    let private jobs (loops: LoopUnderTest list) =
        [
            for tested in loops do
                let atFrequencies =
                    [
                        for hertz in List.rev tested.Frequencies ->
                            job tested [ for name, check in ofFrequency -> name, (fun () -> check tested hertz) ]
                    ]

                let wholeLoop =
                    job tested [ for name, check in ofWholeLoop -> name, (fun () -> check tested) ]

                yield! List.indexed (List.insertAt (min 1 atFrequencies.Length) wholeLoop atFrequencies)
        ]
        |> List.sortBy fst
        |> List.map snd

    let private settlesSomewhere (tested: LoopUnderTest) =
        List.allPairs inputs tested.Frequencies
        |> List.exists (fun place -> tested.Simulated.Closed(place).HasState)

    /// To agree that nothing settles is not to verify a loop. The other shards' frequencies count too.
    let private summarise (unmatched: string list) (tested: LoopUnderTest) (name: string) (shares: Share list) =
        let result =
            { CheckedPoint.summarise name tested.Loaded.Source (List.collect _.Points shares) with
                Seconds = List.sumBy _.Seconds shares
            }

        let isOfClosedLoop =
            name = "resets" || name = "peak" || List.exists (fst >> (=) name) ofClosedLoop

        match result.Verdict, List.tryFind (ModelErrors.checkName >> (=) name) ModelErrors.methods with
        | (Verdict.Passed | Verdict.DoesNotApply), _ when
            isOfClosedLoop && tested.IsCoveredBy "exact" && not (settlesSomewhere tested)
            ->
            let simulated =
                tested.Simulated.Closed(LoopInput.Reference, tested.Frequencies.Head)

            result
            |> CheckedPoint.blocked
                $"The closed loop cannot be compared, as it settles nowhere. {Simulated.noSteadyState simulated}"
        | Verdict.DoesNotApply, Some method -> ModelErrors.withoutComparison tested method unmatched result
        | _ when name = "data" ->
            { result with
                Reason = MeasuredChecks.explainData tested (List.collect _.Points shares)
            }
        | _ -> result

    let run (options: GateOptions) (loops: LoopUnderTest list) : CheckResult list =
        let hasFailed =
            List.collect _.Points
            >> List.exists (CheckedPoint.verdict >> (=) Verdict.Failed)

        let shares = options.RunShard(jobs loops, hasFailed) |> List.concat

        let unmatched =
            options.Tolerances.LoopNames
            |> Seq.except [ for tested in loops -> tested.Loaded.Id ]
            |> List.ofSeq

        [
            for tested, name in List.allPairs loops names do
                match
                    shares
                    |> List.filter (fun share -> obj.ReferenceEquals(share.Tested, tested) && share.Check = name)
                with
                | [] -> ()
                | own -> summarise unmatched tested name own
        ]

/// The accuracy gate: holds the engine to the simulator on whole loops.
[<AbstractClass; Sealed>]
type Gate =
    /// The checks of a loop, and the two of a measured campaign.
    static member CheckNames: IReadOnlyList<string> =
        Array.ofList (GateJobs.names @ [ "true-plant"; "recordings" ])

    static member internal Run(loops: seq<LoadedLoop>, options: GateOptions, predictor: Predictor) : GateResult =
        let prepare (loaded: LoadedLoop) =
            try
                Ok(LoopUnderTest.Of(loaded, predictor, options))
            with :? Hosidf.Measurements.Files.InputException as error ->
                // In every shard, since none of them may pass.
                let finding = Finding.Of(Verdict.CouldNotRun, error.Message)

                Error
                    [
                        for name in List.filter options.Wants GateJobs.names ->
                            CheckResult.Of(name, loaded.Source, 0, [||], [| finding |])
                    ]

        let prepared = [ for loaded in loops -> prepare loaded ]

        options.ResultOf
            [
                yield! GateJobs.run options (List.choose Result.toOption prepared)
                for loop in prepared do
                    match loop with
                    | Error refused -> yield! refused
                    | Ok _ -> ()
            ]

    /// Runs every check on each loop. The subject of a result is the loop's Source.
    static member Run(loops: seq<LoadedLoop>, options: GateOptions) : GateResult =
        Gate.Run(loops, options, Predictor.engine)

    /// The model errors that a run measured, rounded up for a tolerance file.
    static member ModelErrorsOf(loops: seq<LoadedLoop>, result: GateResult) : IReadOnlyList<ModelError> =
        [|
            for loop in loops do
                for check in result.Checks do
                    if check.Subject = loop.Source then
                        yield! ModelErrors.records loop.Id check
        |]
