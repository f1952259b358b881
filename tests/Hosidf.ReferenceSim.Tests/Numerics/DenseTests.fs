module Hosidf.ReferenceSim.Tests.DenseTests

open Expecto
open Hosidf.ReferenceSim

[<Tests>]
let tests =
    testList
        "Dense"
        [
            test "a singular solve keeps the conserved quantity" {
                // The left null vector is (1, 1), so x0 + x1 = 0 and x0 - 2 x1 = 3.
                let solution =
                    Dense.solveConserving 1e-12 [| [| 1.0; -2.0 |]; [| -1.0; 2.0 |] |] [| 3.0; -3.0 |]

                Check.near Check.rounding "x0" 1.0 solution[0]
                Check.near Check.rounding "x1" -1.0 solution[1]
            }

            test "an inverse needs no pivot on the diagonal" {
                let inverse = Dense.tryInverse [| [| 0.0; 2.0 |]; [| 4.0; 0.0 |] |]
                Expect.equal inverse (Some [| [| 0.0; 0.25 |]; [| 0.5; 0.0 |] |]) "inverse"
                Expect.isNone (Dense.tryInverse [| [| 1.0; 2.0 |]; [| 2.0; 4.0 |] |]) "singular"
            }

            test "balancing undoes a bad scaling" {
                let scales = Dense.balancingScales [| [| 0.0; 1e20 |]; [| -1e-12; 0.0 |] |]
                Check.near 1.0 "log2 of the entry over 1e4" 0.0 (System.Math.Log2(1e16 * scales[1] / scales[0]))
            }
        ]
