module Hosidf.Verification.Tests.Golden.PaperTableTests

open Expecto
open Hosidf.Formats.Golden
open Hosidf.Verification
open Hosidf.Verification.Golden

let private failures (change: PaperRow -> PaperRow) =
    GoldenChecks.PaperRows()
    |> Array.map (fun row -> if row.Published.Loop = "cglp-pid" then change row else row)
    |> PaperTable.checks PublishedFigures.Bundled
    |> Seq.filter (fun check -> check.Verdict <> Verdict.Passed)
    |> Seq.map _.Subject
    |> List.ofSeq

[<Tests>]
let tests =
    testList
        "PaperTable"
        [
            for name, change, expected in
                [
                    "the engine as it is", id, []
                    "a peak 26% high", (fun row -> { row with PeakError = 1.26 * 1.4e-7 }), [ "cglp-pid" ]
                    "a peak below the shaped loop's",
                    (fun row -> { row with PeakError = 1.1e-7 }),
                    [ "ranking by peak error" ]
                    "the least control", (fun row -> { row with PeakControl = 0.0 }), [ "ranking by peak control" ]
                    "no answer", (fun row -> { row with PeakError = nan }), [ "cglp-pid"; "ranking by peak error" ]
                ] do
                test name { Expect.equal (failures change) expected "the checks that fail" }
        ]
