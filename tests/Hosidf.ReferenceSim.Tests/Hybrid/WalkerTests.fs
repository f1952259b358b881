module Hosidf.ReferenceSim.Tests.WalkerTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.OdeSolvers
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

/// The plant 4 / (s^2 + s + 1) under 3 / (s + 3) with gamma -0.25 and r = sin(1.3 t), written out as (m, y, y', t).
/// Time is a state because MathNet's second-order method is only of first order where the derivative depends on t.
let private derivative =
    Func<float, Vector<float>, Vector<float>>(fun _ x ->
        CreateVector.DenseOfArray
            [|
                3.0 * (sin (1.3 * x[3]) - x[1] - x[0])
                x[2]
                4.0 * x[0] - x[2] - x[1]
                1.0
            |])

/// y after 8 s by one of MathNet's Runge-Kutta methods, with each reset located by bisecting its step.
let private rungeKutta (method: Vector<float> * float * float -> Vector<float>[]) (steps: int) =
    let flow x start stop = Array.last (method (x, start, stop))
    let trigger t (x: Vector<float>) = sin (1.3 * t) - x[1]

    let step (x: Vector<float>) (k: int) =
        let start, stop = 8.0 * float k / float steps, 8.0 * float (k + 1) / float steps

        let hasCrossed t =
            trigger start x * trigger t (flow x start t) < 0.0

        let bisect (low, high) _ =
            let middle = (low + high) / 2.0
            if hasCrossed middle then low, middle else middle, high

        if hasCrossed stop then
            let _, instant = List.fold bisect (start, stop) [ 1..45 ]
            let after = flow x start instant
            after[0] <- -0.25 * after[0]
            flow after instant stop
        else
            flow x start stop

    (List.fold step (CreateVector.Dense<float> 4) [ 0 .. steps - 1 ])[1]

let private methods =
    [
        2.0, 1e-4, (fun (x, start, stop) -> RungeKutta.SecondOrder(x, start, stop, 2, derivative))
        4.0, 1e-9, (fun (x, start, stop) -> RungeKutta.FourthOrder(x, start, stop, 2, derivative))
    ]

[<Tests>]
let tests =
    testList
        "Walker"
        [
            for order, finalError, method in methods do
                test $"Runge-Kutta converges to the simulator with order {order}" {
                    let loop = Loop.Create(fore 3.0 -0.25, block 4.0 [] [ [| 1.0; 1.0; 1.0 |] ])
                    let trace = Simulator.SineTrace(loop, Injection.Reference, hertzOf 1.3, 8.0, 2)

                    let errors =
                        [
                            for steps in [ 400; 800; 1600; 3200 ] ->
                                8.0 / float steps, abs (rungeKutta method steps - Array.last trace.Y)
                        ]

                    Expect.isGreaterThan trace.ResetTimes.Length 2 "resets"
                    Check.near 0.1 "observed order" order (Check.observedOrder errors)
                    Expect.isLessThan (snd (List.last errors)) finalError "error at the shortest step"
                }

            for hertz, resets in [ 1.0, 38; 5.0, 18; 20.0, 6; 36.8, 6; 37.0, 4; 37.1, 2 ] do
                test $"pci-pid has {resets} resets at {hertz} Hz, each at a zero of the trigger" {
                    let state = closed pciPid hertz
                    Expect.equal state.ResetPhases.Length resets "resets"

                    for phase in state.ResetPhases do
                        Check.near
                            (1e-11 * state.Trigger.Peak)
                            "trigger"
                            0.0
                            (state.Trigger.At(phase / Math.Tau / hertz))
                }

            test "a zero on the boundary of a step and of a period fires once" {
                let trace =
                    Simulator.SineTrace(Loop.Create(clegg 0.5, unity), Injection.OpenLoop, 1.0, 3.25, 14)

                Expect.equal trace.ResetTimes.Length 6 "resets"

                trace.ResetTimes
                |> Array.iteri (fun k time -> Check.near Check.rounding "instant" (float (k + 1) / 2.0) time)

                Expect.equal trace.Time.Length 14 "each reset takes the place of a sample"

                Expect.all
                    (Array.pairwise trace.Time)
                    (fun (earlier, later) -> later > earlier + 0.2)
                    "no repeated time"
            }

            test "a reset that turns the trigger back fires again at the next zero" {
                // Between resets e'' + e' + e = 0, and after each one e = 0 and e' = 1.
                let trace =
                    Simulator.StepTrace(Loop.Create(clegg 0.0, lag), Injection.Reference, 15.0, 301)

                let expected k =
                    (2.0 / 3.0 + float k) * Math.PI / sqrt 0.75

                Expect.equal trace.ResetTimes.Length 4 "resets"

                trace.ResetTimes
                |> Array.iteri (fun k time -> Check.near Check.rounding "instant" (expected k) time)

                Expect.isGreaterThan (Array.min trace.E) -Check.rounding "e never changes sign"
            }

            test "a reset that leaves the trigger at zero fires once" {
                let trace =
                    Simulator.StepTrace(Loop.Create(clegg 0.0, integrator), Injection.Reference, 50.0, 501)

                Expect.equal trace.ResetTimes.Length 1 "resets"

                for time, y in Array.zip trace.Time trace.Y do
                    Check.near Check.rounding "y" (1.0 - cos (min time (Math.PI / 2.0))) y
            }

            test "a jump of the trigger across zero fires no reset" {
                // Here e = 1 - m and m' = 1 - m / 2. The reset takes m from 1 to 3, from where it falls towards 2.
                let loop = Loop.Create(Element.FirstOrder(1.0, -0.5, 3.0), unity)
                let trace = Simulator.StepTrace(loop, Injection.Reference, 10.0, 2)
                Expect.equal trace.ResetTimes.Length 1 "resets"
                Check.near Check.rounding "instant" (2.0 * log 2.0) trace.ResetTimes[0]
                Check.near Check.rounding "e" (-1.0 - 2.0 * exp -5.0) (Array.last trace.E)
            }

            test "a trigger that only decays to zero fires no reset" {
                let loop =
                    { Loop.Create(Element.FirstOrder(0.1, 0.0, 0.0), lag) with
                        C2 = Block.Constant 0.2
                    }

                Expect.isEmpty (Simulator.StepTrace(loop, Injection.Reference, 2000.0, 2)).ResetTimes "resets"
            }
        ]
