module Hosidf.Verification.Tests.RecordingsCampaignTests

open Expecto
open Hosidf.Engine
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

let private campaign (seed: int, count: int) (estimator: RecordedPlant -> ResponseEstimate) =
    (RecordingsCampaign.run estimator (GateOptions()) (seed, count)).Checks[0]

/// The estimate from a recording whose output is changed first.
let private withOutput (change: int -> float -> float) (recorded: RecordedPlant) =
    let experiment = recorded.Experiment

    { recorded with
        Experiment =
            Experiment(
                Rate = experiment.Rate,
                Input = experiment.Input,
                Output = Array.ofSeq (Seq.mapi change experiment.Output),
                Excitation = experiment.Excitation
            )
    }
        .Estimate()

/// Noise on a plant with a mode in its band.
let private withMode = 24

let private faults =
    [
        "a gain that is 2% off", withOutput (fun _ value -> 1.02 * value), "points outside the uncertainty"
        "a peak of half its height", withOutput (fun _ value -> 0.5 * value), "lost modes"
        "a fit of another plant", withOutput (fun _ value -> -value), "wrong fits"
        "no response", withOutput (fun _ _ -> 0.0), "refused recordings"
    ]

[<Tests>]
let tests =
    testList
        "Recordings campaign"
        [
            test "one recording of each kind passes" {
                campaign (withMode, 6) (fun recorded -> recorded.Estimate())
                |> expect Verdict.Passed
            }

            for fault, estimator, share in faults do
                test fault {
                    let result = campaign (withMode, 1) estimator
                    expect Verdict.Failed result

                    Expect.isGreaterThan
                        (result.Measures |> Array.find (fun measure -> measure.Name = share)).Share
                        1.0
                        share
                }
        ]
