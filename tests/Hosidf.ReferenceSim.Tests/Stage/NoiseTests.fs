module Hosidf.ReferenceSim.Tests.NoiseTests

open Expecto
open Hosidf.ReferenceSim

[<Tests>]
let tests =
    testList
        "Noise"
        [
            test "follows SplitMix64's published sequence" {
                let noise = Noise 0

                Expect.equal
                    [ noise.NextBits(); noise.NextBits() ]
                    [ 0xE220A8397B1DCDAFUL; 0x6E789E6AA1B965F4UL ]
                    "bits"
            }

            test "is white, with zero mean and unit variance" {
                let noise = Noise 7
                let samples = Array.init 100_000 (fun _ -> noise.Next())
                Check.near 0.015 "mean" 0.0 (Array.average samples)
                Check.near 0.02 "variance" 1.0 (samples |> Array.averageBy (fun x -> x * x))
                Check.near 0.015 "correlation" 0.0 (Array.pairwise samples |> Array.averageBy (fun (a, b) -> a * b))
            }
        ]
