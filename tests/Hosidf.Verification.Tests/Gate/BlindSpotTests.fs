/// Faults outside the harmonics: in how the engine builds a loop, and in the rest of what a user reads. Each one fails
/// the gate on a bundled loop, at a point where the engine itself passes.
module Hosidf.Verification.Tests.BlindSpotTests

open System.Numerics
open Expecto
open Hosidf.Engine
open Hosidf.Verification
open Hosidf.Verification.Tests.Bench

/// An engine that makes another loop of the file than the file says.
let private misbuilding (change: ResetLoop -> ResetLoop) =
    { Predictor.engine with
        Closed = change >> Predictor.engine.Closed
    }

let private withElement (change: ResetElement -> float[][] * float) =
    misbuilding (fun loop ->
        let old = loop.Reset
        let a, d = change old

        ResetLoop(
            Reset = ResetElement.FromStateSpace(a, Array.ofSeq old.B, Array.ofSeq old.C, d, Array.ofSeq old.Gamma),
            C1 = loop.C1,
            C2 = loop.C2,
            C3 = loop.C3,
            C4 = loop.C4,
            Cs = loop.Cs,
            Plant = loop.Plant
        ))

let private rows (element: ResetElement) =
    [| for row in element.A -> Array.ofSeq row |]

let private misreading (name: string) (before: string) (after: string) =
    misbuilding (fun _ -> (edited name before after).Loop)

let private inSignals change = inExact (mapSignals (fun _ -> change))

let private inResets (change: float[] -> float[]) =
    mapSteady (fun steady -> steady.Copy(ResetPhases = change (Array.ofSeq steady.ResetPhases)))

let private sigma2Doubled =
    inExact (mapSteady (fun steady -> steady.Copy(Sigma2 = 2.0 * steady.Sigma2.Value)))

let private shiftDoubled =
    inExact (mapSteady (fun steady -> steady.Copy(ResetShift = 2.0 * steady.ResetShift.Value)))

let private inMargins change =
    { Predictor.engine with
        Margins = Predictor.engine.Margins >> change
    }

let private inGainMargins change =
    inMargins (fun claims ->
        { claims with
            GainMarginsDecibels = change claims.GainMarginsDecibels
        })

let private inPhaseMargins change =
    inMargins (fun claims ->
        { claims with
            PhaseMarginsDegrees = change claims.PhaseMarginsDegrees
        })

let private certifying (witness: (float * float) option) =
    claiming (fun claims ->
        { claims with
            HBeta = StabilityVerdict.Certified
            Witness = witness
        })

let private faults =
    [
        "the element's matrix transposed",
        withElement (fun old -> Array.transpose (rows old), old.D),
        "state-space",
        "exact"
        "the sign of the feedthrough", withElement (fun old -> rows old, -old.D), "shaped-pci-pid", "exact"
        "a - b computed as a + b", misreading "delayed-cglp-pid" "1 - 0.05" "1 + 0.05", "delayed-cglp-pid", "exact"
        "a delay off by 0.1%", misreading "delayed-cglp-pid" "150e-6" "150.15e-6", "delayed-cglp-pid", "exact"
        "the waveform negated", inSignals (fun x -> { x with At = x.At >> (~-) }), "cglp-pid", "exact"
        "the mean set to 1", inSignals (fun x -> { x with Mean = 1.0 }), "cglp-pid", "exact"
        "the reset phases halved", inExact (inResets (Array.map ((*) 0.5))), "cglp-pid", "exact"
        "the open loop's reset phases halved", inOpenLoop (fun _ _ -> inResets (Array.map ((*) 0.5))), "sore", "open"
        "one reset in place of the other", inExact (inResets (fun all -> [| all[0]; all[0] |])), "cglp-pid", "exact"
        "the sign of a gain margin", inGainMargins (List.map (fun (hz, db) -> hz, -db)), "cglp-pid", "margins"
        "a phase crossover left out", inGainMargins (fun _ -> []), "cglp-pid", "margins"
        "a gain crossover left out", inPhaseMargins (fun _ -> []), "cglp-pid", "margins"
        "a crossover off by 1e-6",
        inPhaseMargins (List.map (fun (hz, deg) -> 1.000001 * hz, deg)),
        "cglp-pid",
        "margins"
        "the gain margins up and down swapped",
        inMargins (fun claims ->
            { claims with
                Nearest = claims.Nearest.Add("gain margin up", claims.Nearest["gain margin down"])
            }),
        "cglp-pid",
        "margins"
        "a modulus margin at the wrong frequency",
        inMargins (fun claims ->
            { claims with
                Modulus = claims.Modulus |> Option.map (fun (hz, size) -> 1.1 * hz, size)
            }),
        "cglp-pid",
        "margins"
        "sigma2 doubled", sigma2Doubled, "cglp-pid", "exact"
        "the reset shift doubled", shiftDoubled, "cglp-pid", "exact"
        "the reset shift of a sampled loop doubled", shiftDoubled, "sampled-cglp-pid", "exact"
        "a sampled reset one sample late",
        inExact (
            mapSteady (fun steady ->
                match steady.ResetSamples with
                | null -> steady
                | samples -> steady.Copy(ResetSamples = [ for sample in samples -> sample + 1 ]))
        ),
        "sampled-cglp-pid",
        "exact"
        "1e-8 in a sampled loop",
        inExact (mapHarmonics (fun _ _ value -> value * 1.00000001)),
        "sampled-pci-pid",
        "exact"
        "1% in the path for a table",
        inExact (mapHarmonics (fun _ _ value -> value * 1.01)),
        "delayed-cglp-pid",
        "measured"
        "the stability vector off by a degree",
        claiming (fun claims ->
            { claims with
                NsvDegrees = claims.NsvDegrees |> Option.map (fun (a, b) -> a + 1.0, b)
            }),
        "cglp-pid",
        "stability"
        "the stability vector said to wrap",
        claiming (fun claims ->
            { claims with
                NsvDegrees = Some(-150.0, 310.0)
            }),
        "cglp-pid",
        "stability"
        "more orders than were asked for",
        { Predictor.engine with
            Open = fun loop frequency count -> Predictor.engine.Open loop frequency (count + 1)
        },
        "cglp-pid",
        "open"
        "H-beta certified without a witness", certifying None, "pci-pid", "stability"
        "H-beta certified with a false witness", certifying (Some(1.0, 0.0)), "pci-pid", "stability"
        "H-beta certified for two reset states", certifying (Some(1.0, 0.0)), "sore", "stability"
    ]

[<Tests>]
let tests =
    testList
        "Gate's blind spots"
        [
            for fault, predictor, loop, check in faults do
                test fault {
                    run (bundled loop) (at check [ 100.0 ]) |> expect Verdict.Passed
                    runWith predictor (bundled loop) (at check [ 100.0 ]) |> expect Verdict.Failed
                }

            for name in [ "cglp-pid"; "sampled-cglp-pid" ] do
                test $"a peak of the pseudo-sensitivity that is too low, on {name}" {
                    let options = at "peak" [ 50.0; 100.0; 200.0 ]

                    let lowered (loop: ResetLoop) grid cancellation =
                        Predictor.engine.Peaks loop grid cancellation
                        |> List.map (fun (hertz, size) -> hertz, 0.99 * size)

                    run (bundled name) options |> expect Verdict.Passed

                    runWith
                        { Predictor.engine with
                            Peaks = lowered
                        }
                        (bundled name)
                        options
                    |> expect Verdict.Failed
                }

            test "a peak of the pseudo-sensitivity that is not refined" {
                let options = at "peak" [ 50.0; 100.0; 200.0 ]

                let onGrid (loop: ResetLoop) =
                    ClosedLoop.Solve(loop, Frequency.FromHertz 100.0).PseudoSensitivity

                let unrefined =
                    { Predictor.engine with
                        Peaks = fun loop _ _ -> [ 100.0, onGrid loop ]
                    }

                run (bundled "cglp-pid") options |> expect Verdict.Passed
                runWith unrefined (bundled "cglp-pid") options |> expect Verdict.Failed
            }

            test "a sampled loop is compared off its clock too" {
                let loop, options = bundled "sampled-sore", at "exact" [ 176.54321 ]

                run loop options |> expect Verdict.Passed

                runWith (inExact (mapHarmonics (fun _ _ value -> 1.02 * value))) loop options
                |> expect Verdict.Failed
            }

            test "a signal that the resets keep at zero is compared too" {
                // At two fifths of the rate, four samples in five clear the element.
                let loop =
                    edited "sampled-cglp-pid" "\n[sampling]" "cs = \"lead(40, 500)\"\n[sampling]\nelement = \"zoh\""

                run loop (at "open" [ 4000.0 ]) |> expect Verdict.Passed

                runWith
                    (inOpenLoop (fun _ _ -> mapHarmonics (fun _ _ value -> value + Complex(1e-6, 0.0))))
                    loop
                    (at "open" [ 4000.0 ])
                |> expect Verdict.Failed
            }

            test "a subharmonic is compared, and so is its period" {
                let loop, options = bundled "shaped-pci-pid", at "exact" [ 13.34 ]
                let single = inExact (mapSteady (fun steady -> steady.Copy(Periods = 1)))

                Expect.equal ((underTest loop).Simulated.Closed(LoopInput.Reference, 13.34).State.Periods) 2 "periods"
                run loop options |> expect Verdict.Passed
                runWith single loop options |> expect Verdict.Failed
            }
        ]
