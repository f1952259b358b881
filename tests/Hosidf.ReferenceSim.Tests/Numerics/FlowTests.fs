module Hosidf.ReferenceSim.Tests.FlowTests

open Expecto
open Hosidf.ReferenceSim

[<Tests>]
let tests =
    testList
        "Flow"
        [
            test "a slow mode keeps full accuracy beside one that is 1e9 times faster" {
                let state =
                    Flow([| [| -1.0; 0.0 |]; [| 1e9; -1e9 |] |], 2e9).Advance([| 1.0; 0.0 |], 2.345)

                Check.near 1e-15 "slow" (exp -2.345) state[0]
                Check.near 1e-15 "fast" (exp -2.345 / (1.0 - 1e-9)) state[1]
            }

            test "transports a rotation" {
                let turned =
                    Flow([| [| 0.0; 7.0 |]; [| -7.0; 0.0 |] |], 7.0).Transport(Dense.identity 2, 1.1)

                Check.near 1e-14 "cosine" (cos 7.7) (turned[0][0])
                Check.near 1e-14 "sine" (sin 7.7) (turned[0][1])
            }
        ]
