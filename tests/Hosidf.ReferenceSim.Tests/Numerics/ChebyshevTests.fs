module Hosidf.ReferenceSim.Tests.ChebyshevTests

open Expecto
open Hosidf.ReferenceSim

let private fit (f: float -> float) =
    Chebyshev.nodeTicks
    |> Array.map (fun tick -> f (float tick / 64.0 - 1.0))
    |> Dense.apply Chebyshev.interpolation

let private firstZero depth =
    Chebyshev.firstExit (fit (fun x -> (x - 0.3) ** 2.0 - depth)) (0.0, infinity) 1e-15 (-1.0, 1.0)

[<Tests>]
let tests =
    testList
        "Chebyshev"
        [
            test "finds the first of two zeros that are 2e-5 apart" {
                Check.near 1e-9 "zero" 0.29999 (firstZero 1e-10).Value
            }
            test "finds no zero in a near miss" { Expect.equal (firstZero -1e-10) ValueNone "zero" }

            test "finds a peak between the nodes, and none past the end" {
                let series = fit (fun x -> cos (x - 0.123))
                Check.near Check.rounding "inside" 1.0 (Chebyshev.peak series 1.0 0.0)
                Check.near Check.rounding "at the end" (cos 0.123) (Chebyshev.peak series 0.0 0.0)
            }
        ]
