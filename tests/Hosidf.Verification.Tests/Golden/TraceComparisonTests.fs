module Hosidf.Verification.Tests.Golden.TraceComparisonTests

open Expecto
open Hosidf.Engine
open Hosidf.Verification
open Hosidf.Verification.Tests.Golden.Recordings

let private expect (verdict: Verdict) (words: string) (setup: Setup) =
    let result = check setup
    let messages = result.Findings |> Seq.map _.Message |> String.concat "\n"
    Expect.equal result.Verdict verdict messages
    Expect.stringContains messages words "the cause"
    Expect.equal result.Subject "t (simulated)" "the provenance shows"

[<Tests>]
let tests =
    testList
        "TraceComparison"
        [
            for name, setup in
                [
                    "a whole number of samples", setup "cglp-pid" 100.0
                    "an odd number of samples", setup "cglp-pid" 80.0
                    "a period between samples", setup "shaped-cglp-pid" 47.0
                    "a reset that slides slowly through a sample", setup "cglp-pid" 100.02
                    "noise through a sensor filter",
                    { setup "sensor-filter" 130.0 with
                        Input = LoopInput.Noise
                    }
                    "many resets",
                    { setup "pci-pid" 25.0 with
                        Input = LoopInput.Disturbance
                        Amplitude = 2e-3
                    }
                    "two states that reset", setup "sore" 160.0
                    "a controller faster than the log",
                    { setup "cglp-pid" 200.0 with
                        ControllerRateHz = 1e5
                    }
                ] do
                test $"a right rig passes: {name}" { expect Verdict.Passed "" setup }

            for loop, hertz, old, wrongs in
                [
                    "cglp-pid", 100.0, "gamma = 0", [ "gamma = 0.2"; "gamma = -0.2" ]
                    "cglp-pid", 200.0, "gamma = 0", [ "gamma = 0.2"; "gamma = -0.2" ]
                    "shaped-cglp-pid", 47.0, "gamma = 0.4", [ "gamma = 0.6"; "gamma = 0.2" ]
                    "cglp-pid", 200.0, "kp = 35.7", [ "kp = 42.84"; "kp = 28.56" ]
                    "pid", 100.0, "kp = 35.7", [ "kp = 36.4" ]
                ] do
                for wrong in wrongs do
                    test $"{loop} at {hertz} Hz fails if the rig has {wrong}" {
                        expect
                            Verdict.Failed
                            "the engine predicts"
                            { setup loop hertz with
                                Fault = Some(old, wrong)
                            }
                    }

            test "the paper's amplitude of 1.2 steps is too coarse to pass" {
                expect
                    Verdict.CouldNotRun
                    "agreement shows nothing"
                    { setup "pid" 100.0 with
                        Amplitude = 1.2e-7
                    }
            }
        ]
