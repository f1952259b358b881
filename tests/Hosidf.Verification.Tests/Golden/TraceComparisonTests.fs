module Hosidf.Verification.Tests.Golden.TraceComparisonTests

open System.IO
open System.Text.RegularExpressions
open Expecto
open Hosidf.Engine
open Hosidf.Formats.Golden
open Hosidf.Verification
open Hosidf.Verification.Tests.Golden.Recordings

/// The verdicts on the controller, the plant and the engine, and words in the first finding.
let private expect (verdicts: string) (words: string) (trace: GoldenTrace) =
    let result = compare trace
    let texts = result.Parts |> Seq.map _.Text |> String.concat "\n"
    Expect.equal (result.Parts |> Seq.map _.Word |> String.concat ", ") verdicts texts
    Expect.equal (result.Check.Verdict = Verdict.Passed) (words = "") texts
    Expect.equal result.Check.Subject "t (simulated)" "the provenance shows"

    for finding in Seq.truncate 1 result.Check.Findings do
        Expect.isMatch finding.Message words "the cause"

let private faulty (old: string, changed: string) (setup: Setup) =
    { setup with Faults = [ old, changed ] }

let private held =
    "[blocks]", "[sampling]\nrate_hz = 1e4\nlatency = 5e-5\nelement = \"zoh\"\n[blocks]"

/// The trace without what version 2 added.
let private asVersionOne (trace: GoldenTrace) =
    let text = TraceFile.Write trace

    TraceFile.Parse(Regex.Replace(text, @"(?m)^(phase|drift) = .*|\[samples\](?s).*", ""), "t.toml")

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
                    "ten resets",
                    { setup "sore" 50.0 with
                        Input = LoopInput.Disturbance
                        Amplitude = 2e-3
                    }
                    "two states that reset", setup "sore" 160.0
                    "y in place of e",
                    { setup "cglp-pid" 130.0 with
                        Channels = [ "y"; "u" ]
                    }
                    "a plant that is 4% stronger", setup "cglp-pid" 120.0 |> faulty ("6.615e5", "6.88e5")
                    "a resonance that has moved", setup "cglp-pid" 25.0 |> faulty ("5.837e5", "6.2e5")
                ] do
                test $"a right rig passes all three: {name}" { expect "passed, passed, passed" "" (record setup) }

            for name, verdicts, setup in
                [
                    "a slow log",
                    "not tested, passed, passed",
                    { setup "cglp-pid" 200.0 with
                        ControllerRateHz = 1e5
                    }
                    "e alone",
                    "not tested, not tested, passed",
                    { setup "cglp-pid" 100.0 with
                        Channels = [ "e" ]
                    }
                    "u alone",
                    "not tested, not tested, passed",
                    { setup "cglp-pid" 47.0 with
                        Channels = [ "u" ]
                    }
                ] do
                test $"with {name}, what can be tested passes" {
                    expect verdicts "" (record (faulty ("6.615e5", "6.8e5") setup))
                }

            for loop, hertz, fault, verdicts, words in
                [
                    "cglp-pid", 100.0, ("gamma = 0", "gamma = 0.05"), "failed, passed, passed", "with gamma = 0.05"
                    "shaped-cglp-pid", 200.0, ("gamma = 0.4", "gamma = 0.2"), "failed, passed, passed", "gamma = 0.2"
                    "cglp-pid", 130.0, held, "failed, passed, passed", "the element is held, not Tustin"
                    "pid", 100.0, ("kp = 35.7", "kp = 36.414"), "failed, passed, passed", "controller is 2% stronger"
                    "cglp-pid", 120.0, ("6.615e5", "7.938e5"), "passed, failed, passed", "plant is 20% stronger"
                    "cglp-pid", 120.0, ("216*pi", "260*pi"), "failed, passed, failed", "no other gamma, gain or rule"
                ] do
                test $"{loop} at {hertz} Hz says: {words}" {
                    expect verdicts words (record (faulty fault (setup loop hertz)))
                }

            for names, verdicts, words in
                [
                    [ "heavy" ], "passed, failed, passed", "plant is 13% weaker"
                    [ "sliding" ], "passed, failed, not tested", "distorts, and friction of about 0.5"
                    [ "saturating" ], "passed, failed, not tested", "distorts, and saturation of u at about 150"
                    [ "sticking" ], "passed, failed, could not run", "seems 112% stronger.*as friction gives"
                    [ "sticking"; "sliding" ],
                    "passed, failed, not tested",
                    "depends on the amplitude.*as with friction"
                ] do
                test $"a simulated motor says: {words}" {
                    let set =
                        TraceSet.Load(Path.Combine(__SOURCE_DIRECTORY__, "../../data/motor/traces")).Only names

                    let parts =
                        (Hosidf.Verification.Golden.TraceComparison.run set (set.Find names.Head)).Parts

                    Expect.equal (parts |> Seq.map _.Word |> String.concat ", ") verdicts parts[1].Text
                    Expect.isMatch parts[1].Text words "the cause"
                }

            test "without u, a gain cannot be laid at the plant's door alone" {
                record (
                    faulty
                        ("6.615e5", "5.292e5")
                        { setup "cglp-pid" 120.0 with
                            Channels = [ "e" ]
                        }
                )
                |> expect "not tested, failed, passed" "the plant, or else the controller, is 20% weaker"
            }

            test "without samples, the closed loop tells a wrong gamma" {
                record (faulty ("gamma = 0", "gamma = 0.2") (setup "cglp-pid" 130.0))
                |> asVersionOne
                |> expect "failed, passed, failed" "the controller matches with gamma = 0.2"
            }

            for file in
                [
                    "trace-version-1.toml"
                    "sampled/version-1/cglp-pid-r-47.toml"
                    "sampled/version-1/shaped-cglp-pid-d-20.toml"
                ] do
                test $"a trace of version 1 is still checked: {Path.GetFileNameWithoutExtension file}" {
                    let path = Path.Combine(__SOURCE_DIRECTORY__, "../../data", file)
                    expect "not tested, passed, passed" "" (TraceFile.Parse(File.ReadAllText path, "t.toml"))
                }

            test "the paper's amplitude of 1.2 steps is too coarse to pass" {
                record
                    { setup "pid" 100.0 with
                        Amplitude = 1.2e-7
                    }
                |> expect "passed, could not run, could not run" "agreement shows nothing"
            }
        ]
