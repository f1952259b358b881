module Hosidf.Verification.Tests.SimulatorLoopTests

open System.Numerics
open Expecto
open Hosidf.Engine
open Hosidf.ReferenceSim
open Hosidf.Verification

let private s = TransferFunction.S

[<Tests>]
let tests =
    testList
        "SimulatorLoop"
        [
            test "each block keeps its place, its factors and its delay" {
                let reset =
                    ResetElement.FromStateSpace([| [| 1.; 2. |]; [| 3.; 4. |] |], [| 5.; 6. |], [| 7.; 8. |], 9.0, 0.5)

                let gain (value: float) = TransferFunction.Constant value

                let plant =
                    6.0 * s * TransferFunction.Delay 0.25 / (2.0 * s + 1.0) / (4.0 * s + 1.0)

                let loop =
                    ResetLoop(
                        Plant = plant,
                        Reset = reset,
                        C1 = gain 1,
                        C2 = gain 2,
                        C3 = gain 3,
                        C4 = gain 4,
                        Cs = gain 5
                    )
                    |> SimulatorLoop.ofLoop

                Expect.equal
                    ([ loop.C1; loop.C2; loop.C3; loop.C4; loop.Cs ] |> List.map _.Gain)
                    [ 1; 2; 3; 4; 5 ]
                    "controllers"

                Expect.equal
                    loop.Plant
                    {
                        Gain = 6
                        Numerators = [| [| 1; 0 |] |]
                        Denominators = [| [| 2; 1 |]; [| 4; 1 |] |]
                        Delay = 0.25
                    }
                    "plant"

                Expect.equal
                    loop.Element
                    {
                        A = [| [| 1; 2 |]; [| 3; 4 |] |]
                        B = [| 5; 6 |]
                        C = [| 7; 8 |]
                        D = 9
                        Gamma = [| 0.5; 1 |]
                    }
                    "element"
            }

            test "a measured block is named as the reason" {
                let measured =
                    MeasuredResponse([ Frequency.FromHertz 1; Frequency.FromHertz 2 ], [ Complex.One; Complex.One ])

                let reason = SimulatorLoop.tryOfLoop (ResetLoop(Plant = 1.0 / s, C4 = measured))

                Expect.stringContains
                    (Expect.wantError reason "outcome")
                    "cannot be simulated: c4 is a measured"
                    "reason"
            }
        ]
