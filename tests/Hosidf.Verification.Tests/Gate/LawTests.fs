/// The gate on a dwell and a HIGS. Each fault is an engine that runs a slightly different law than the file says.
module Hosidf.Verification.Tests.LawTests

open Expecto
open Hosidf.Formats.Loops
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private higs = BundledLoops.Text "higs-pid"

/// With every block that a HIGS takes, and a filter of two states behind it.
let private surrounded =
    higs
        .Replace("lead(fr, 1500)", "lead(fr, 1500) * lowpass(3000)")
        .Replace("[blocks]", "[blocks]\nc1 = \"lead(300, 400)\"\nc2 = 0.1\nc4 = \"lowpass(4000)\"")

let private continuous = surrounded.Replace("[sampling]\nrate_hz = 10000", "")

let private withDwell =
    BundledLoops.Text("sampled-cglp-pid").Replace("[reset]", "[reset]\ndwell = 0.003")

let private faults =
    [
        "a HIGS's gain off by 1e-6", surrounded, ("gain = 1", "gain = 1.000001"), [ "open"; "exact" ], [ 40.0; 200.0 ]
        "a HIGS's integrator off by 2%",
        surrounded,
        ("hz = \"fh\"", "hz = \"1.02*fh\""),
        [ "open"; "margins" ],
        [ 123.456789 ]
        "a continuous HIGS off by 2%",
        continuous,
        ("hz = \"fh\"", "hz = \"1.02*fh\""),
        [ "open"; "df"; "saikumar" ],
        [ 100.0 ]
        // Half a period at 200 Hz is within the dwell, and at 400 Hz a whole one is.
        "a dwell left out", withDwell, ("dwell = 0.003", ""), [ "open"; "exact" ], [ 200.0; 400.0 ]
        "a dwell one sample too long", withDwell, ("0.003", "0.0031"), [ "open" ], [ 1e4 / 60.0 + 1.0 / 3.0 ]
    ]

[<Tests>]
let tests =
    testList
        "Laws"
        [
            for fault, text, (right: string, wrong: string), checks, hertz in faults do
                test fault {
                    let loop = Recipe.load "law.toml" text
                    let other = (Recipe.load "law.toml" (text.Replace(right, wrong))).Loop

                    let predictor =
                        { Predictor.engine with
                            Open = fun _ -> Predictor.engine.Open other
                            Closed = fun _ -> Predictor.engine.Closed other
                            Margins = fun _ -> Predictor.engine.Margins other
                        }

                    for check in checks do
                        run loop (at check hertz) |> expect Verdict.Passed
                        runWith predictor loop (at check hertz) |> expect Verdict.Failed
                }
        ]
