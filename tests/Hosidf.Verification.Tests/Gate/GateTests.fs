module Hosidf.Verification.Tests.GateTests

open System.Numerics
open Expecto
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Formats.Tolerances
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private delayed (seconds: string) =
    edited "cglp-pid" "plant = \"" $"plant = \"exp(-s*{seconds}) * "

let private fewPoints =
    ToleranceFile.Parse("version = 1\n[sweep]\npoints = 4", "few.toml")

let private verdicts =
    [
        test "zhang does not apply to two reset states, and a run of that alone does not pass" {
            let result = Gate.Run([ bundled "sore" ], at "zhang" [ 100.0 ])

            expect Verdict.DoesNotApply result.Checks[0]
            Expect.equal result.Verdict Verdict.CouldNotRun "the run"
        }

        test "nothing applies where both sides diverge" {
            run (edited "cglp-pid" "kp = 35.7" "kp = -35.7") (at "exact" [ 100.0 ])
            |> expect Verdict.DoesNotApply
        }

        test "one point that the engine does not solve keeps a check from passing" {
            let predictor =
                inMethod ClosedLoopMethod.Exact (fun _ frequency _ right ->
                    if frequency.Hertz = 20.0 then
                        Error(ResponseStatus.NotSolved, "Lost.")
                    else
                        right)

            let result = runWith predictor (bundled "cglp-pid") (at "exact" [ 20.0; 100.0 ])

            expect Verdict.CouldNotRun result
            Expect.equal result.Compared 3 "the other frequency"
        }

        test "a method that declines a loop without cause could not run" {
            for status in [ ResponseStatus.NotApplicable; ResponseStatus.Unstable ] do
                let declining =
                    inMethod ClosedLoopMethod.Zhang (fun _ _ _ _ -> Error(status, "No."))

                for check in [ "zhang"; "model-zhang" ] do
                    runWith declining (bundled "cglp-pid") (at check [ 100.0 ])
                    |> expect Verdict.CouldNotRun
        }

        test "a measured plant passes nothing, in any shard, and is told what to do" {
            let response =
                MeasuredResponse([ Frequency.FromHertz 1; Frequency.FromHertz 9 ], [ Complex.One; Complex.One ])

            let loop =
                LoopDocument.Parse("[blocks]\nplant = { frf = \"a.csv\" }", "rig.toml").Evaluate(fun _ -> response)

            for shard in 1..2 do
                let result = Gate.Run([ loop ], GateOptions(Shard = shard, Shards = 2))
                Expect.equal (result.Count Verdict.CouldNotRun) Gate.CheckNames.Count "every check"
                Expect.stringContains result.Checks[0].Reason "a model fitted to the response" "advice"
        }
    ]

let private delays =
    [
        test "cglp-pid with a delay of 150 us agrees to 1e-6 from 5 to 300 Hz" {
            let result =
                run (delayed "150e-6") (at "exact" [ 5.0; 12.0; 30.0; 70.0; 120.0; 200.0; 300.0 ])

            expect Verdict.Passed result
            Expect.equal result.Compared 21 "three inputs at each frequency"
            Expect.all result.Measures (fun measure -> measure.Error <= 1e-6) "every measure"
        }

        test "a delay does not hide a fault" {
            let fault = inExact (mapHarmonics (fun _ _ value -> value * 1.0001))
            runWith fault (delayed "150e-6") (at "exact" [ 100.0 ]) |> expect Verdict.Failed
        }

        test "an orbit that changes with the order of the Pade approximant could not run, and does not fail" {
            // The trigger has a kink one delay after each reset. The approximant puts part of it at the reset itself.
            let loop =
                Recipe.load
                    "kinked.toml"
                    """
                    reset = { base = "(s/4.26 + 1)/(s/0.82 + 1)", gamma = -0.7 }
                    blocks.c3 = "0.5137 * (s/0.341 + 1)/(s/2.35 + 1) * (s/0.457 + 1)/(s/5.78 + 1)"
                    blocks.plant = "exp(-s*0.1)/(s/0.493 + 1)"
                    """

            let trial =
                Trial(loop, SimulatorLoop.ofLoop loop.Loop, Predictor.engine, GateOptions())

            let point, _, _ = Agreement.exactWithOutcomes trial LoopInput.Reference 0.16
            Expect.equal (Point.verdict point) Verdict.CouldNotRun $"{point.Evidence}"
        }

        test "a delay that is too long for the Pade approximant could not run" {
            let result = run (delayed "0.05") (at "open" [ 100.0 ])

            expect Verdict.CouldNotRun result
            Expect.stringContains result.Reason "Pade approximant of order 40" "reason"
        }
    ]

let private sweeps =
    [
        test "pci-pid is checked at 1 Hz and at 37 Hz" {
            let sweep = Trial.Sweep(bundled "pci-pid", GateOptions())

            Expect.containsAll sweep [ 1.0; 37.0; 1000.0 ] "sweep"
            run (bundled "pci-pid") (at "exact" [ 1.0; 37.0 ]) |> expect Verdict.Passed
        }

        test "the shards together compare each point once" {
            let compared (shard: int) (shards: int) =
                let options = GateOptions(Tolerances = fewPoints, Shard = shard, Shards = shards)

                Gate.Run([ bundled "pid"; bundled "cglp-pid" ], options).Checks
                |> Seq.sumBy _.Compared

            let parts = [ for shard in 1..3 -> compared shard 3 ]

            Expect.all parts (fun count -> count > 0) "each has work"
            Expect.equal (List.sum parts) (compared 1 1) "points"
        }

        test "every bundled loop has its model errors on record" {
            for name in BundledLoops.Names do
                let records = ToleranceFile.BuiltIn.Recorded(bundled name)
                Expect.equal records.Count (if name = "sore" then 5 else 8) name
        }

        test "a model error without a record is shown, and is no pass" {
            let result =
                run (edited "cglp-pid" "gamma = 0" "gamma = 0.1") (at "model-zhang" [ 100.0 ])

            expect Verdict.DoesNotApply result
            Expect.isGreaterThan result.Worst.Value.Error 1e-3 "Theorem 2 is approximate"
        }

        test "a record says nothing of a frequency outside the sweep" {
            run (bundled "cglp-pid") (at "model-zhang" [ 101.0 ])
            |> expect Verdict.DoesNotApply
        }
    ]

[<Tests>]
let tests = testList "Gate" (verdicts @ delays @ sweeps)
