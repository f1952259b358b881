module Hosidf.ReferenceSim.Tests.RealisationTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private poles = [ for k in 0..15 -> [| 10.0 ** -(2.0 + float k / 3.0); 1.0 |] ]

let private zeros =
    [ for k in 0..14 -> [| 0.7 * 10.0 ** -(2.0 + float k / 3.0); 1.0 |] ]

let private multipliedOut (factors: float[] list) =
    let product =
        factors
        |> List.fold (fun (total: Polynomial) factor -> total * Polynomial(Array.rev factor)) (Polynomial 1.0)

    [ Array.rev product.Coefficients ]

/// Each block as the simulator gets it, and in factors for the expected response.
let private blocks =
    let same name given = name, given, given

    [
        same "order 16 in factors" (block 1.0 [] poles)
        "order 16 multiplied out", block 1.0 [] (multipliedOut poles), block 1.0 [] poles
        same "order 16 with 15 zeros" (block 1.0 zeros poles)
        "order 16 with 15 zeros, multiplied out",
        block 1.0 (multipliedOut zeros) (multipliedOut poles),
        block 1.0 zeros poles
        same "a cubic over three lags" (block 1.0 [ [| 1e-7; 2e-5; 3e-2; 1.0 |] ] (List.take 3 poles))
        same "leading zeros and constant factors" (block 2.0 [ [| 0.0; 3.0 |] ] [ [| 0.0; 0.1; 1.0 |]; [| 5.0 |] ])
    ]

[<Tests>]
let tests =
    testList
        "Realisation"
        [
            for name, given, factored in blocks do
                test $"{name} filters a Clegg integrator's output" {
                    let omega = 30.0
                    let state = opened (Loop.Create(clegg 0.0, given)) (hertzOf omega)

                    let expected order =
                        Complex(4.0 / (Math.PI * float order), (if order = 1 then -1.0 else 0.0))
                        / omega
                        * response factored (float order * omega)

                    for order in [ 1; 3; 99; 9999 ] do
                        Check.nearComplex
                            (Check.rounding * state.Y.Peak)
                            $"order {order}"
                            (expected order)
                            (state.Y.Harmonic order)

                    Expect.isLessThan state.ErrorEstimate 1e-11 "the waveform agrees with the harmonics"
                }

                test $"{name} settles at its static gain" {
                    let trace = Simulator.StepTrace(linear given, Injection.OpenLoop, 5.0, 2)
                    Check.near 1e-11 "final value" (response factored 0.0).Real trace.Y[1]
                }

            test "many small leading coefficients do not underflow the gain" {
                let factors lead =
                    [ for k in 1..40 -> [| lead * float k; 1.0 |] ]

                let plant = block 1.0 (factors 0.9e-10) (factors 1e-10)

                Check.relative
                    Check.rounding
                    "y"
                    (response plant 1e8)
                    ((opened (linear plant) (hertzOf 1e8)).Y.Harmonic 1)
            }

            test "a biproper loop is solved algebraically" {
                let plant, sensor =
                    block 2.0 [ [| 1.0; 3.0 |] ] [ [| 1.0; 1.0 |] ], block 1.0 [ [| 2.0; 1.0 |] ] [ [| 1.0; 1.0 |] ]

                let state = closed { linear plant with C4 = sensor } (hertzOf 2.0)

                Check.relative
                    Check.rounding
                    "S"
                    (1.0 / (1.0 + response plant 2.0 * response sensor 2.0))
                    (state.E.Harmonic 1)
            }

            test "a tiny sensitivity keeps its relative accuracy" {
                let loop = { linear stage with C3 = cglpPid.C3 }
                let expected = 1.0 / (1.0 + response stage 1e-6 * response loop.C3 1e-6)
                Check.relative Check.rounding "S" expected ((closed loop (hertzOf 1e-6)).E.Harmonic 1)
            }
        ]
