module Hosidf.Verification.Tests.MeasuredCampaignTests

open System.Threading
open Expecto
open Hosidf
open Hosidf.Engine
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

/// A continuous loop that is stable, and one that is not.
let private stable, private unstable = 5, 6

let private campaign (predictor: Predictor) (seed: int) =
    MeasuredCampaign.Run(seed, 1, GateOptions(), predictor).Checks[0]

let private saying (verdict: StabilityVerdict) =
    claiming (fun claims -> { claims with BaseLinear = verdict })

let private refusing (status: ResponseStatus) = inExact (fun _ -> Error(status, "No."))

/// The answer of another loop, for a loop that has none.
let private answering =
    inMethod ClosedLoopMethod.Exact (fun _ _ options _ ->
        Predictor.engine.Closed (bundled "pid").Loop (Frequency.FromHertz 100.0) options)

let private faults =
    [
        "an unstable loop certified", saying StabilityVerdict.Certified, unstable, "wrong verdicts"
        "a stable loop called unstable", saying StabilityVerdict.Unstable, stable, "wrong verdicts"
        "H-beta certified for an unstable loop",
        claiming (fun claims ->
            { claims with
                HBeta = StabilityVerdict.Certified
            }),
        unstable,
        "wrong verdicts"
        "a steady state of a loop that diverges", answering, unstable, "wrong verdicts"
        "a steady state called unstable", refusing ResponseStatus.Unstable, stable, "wrong verdicts"
        "resets counted on a loop that diverges",
        { Predictor.engine with
            Regions = fun _ grid _ -> [ grid.Head, grid.Head ], []
        },
        unstable,
        "wrong verdicts"
        "a verdict withheld", saying StabilityVerdict.NotCertified, stable, "withheld verdicts"
        "values off by 30%", inExact (mapHarmonics (fun _ _ value -> 1.3 * value)), stable, "outside the uncertainty"
        "noise that is not stated",
        inExact (
            mapSteady (fun steady ->
                let certain (signal: ResultSignal) =
                    ResultSignal(signal.Harmonics, signal.Peak, signal.Rms, signal.Mean, Key = signal.Key)

                steady.Copy(ErrorEstimate = 0.0, Signals = [ for signal in steady.Signals -> certain signal ]))
        ),
        stable,
        "outside the uncertainty"
        "no answer anywhere", refusing ResponseStatus.NotSolved, stable, "unanswered points"
    ]

[<Tests>]
let tests =
    testList
        "Measured campaign"
        [
            test "the engine passes on the loops of the faults" {
                for seed in [ stable; unstable ] do
                    campaign Predictor.engine seed |> expect Verdict.Passed
            }

            for fault, predictor, seed, share in faults do
                test fault {
                    let result = campaign predictor seed

                    expect Verdict.Failed result
                    Expect.equal result.Worst.Value.Name share "the share that is too large"
                    Expect.equal result.Findings[0].Reproduce[0] $"hosidf verify --measured 1 --seed {seed} --save ." ""
                }

            test "the plants are of every kind, in loops that are stable and loops that are not" {
                let loops =
                    [ for seed in 1..24 -> TrueLoop.ofSeed seed (Dice seed) CancellationToken.None ]

                let having (wanted: Factor -> bool) (loop: TrueLoop) = List.exists wanted loop.Recipe.Plant

                let kinds: (string * (TrueLoop -> bool)) list =
                    [
                        "unstable poles", (fun loop -> loop.UnstablePoles > 0)
                        "an integrator", having _.IsIntegrator
                        "a zero on the right",
                        having (function
                            | LeadLag(zero, _) -> zero < 0.0
                            | _ -> false)
                        "a flexible mode", having _.IsMode
                        "a delay", having _.IsDelay
                        "a clock", _.Recipe.Clock.IsSome
                    ]

                for name, has in kinds do
                    for isStable in [ true; false ] do
                        Expect.exists loops (fun loop -> has loop && loop.IsStable = isStable) $"{name}, {isStable}"
            }
        ]
