module Hosidf.ReferenceSim.Tests.DelayTests

open System
open System.Numerics
open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private late (seconds: float) (block: Block) = { block with Delay = seconds }

let private delayedStage =
    { cglpPid with
        Plant = late 150e-6 stage
    }

let private expectSame
    (tolerance: float)
    (hertz: float)
    (expected: PeriodicSignal)
    (shift: float)
    (actual: PeriodicSignal)
    =
    Check.near (tolerance * expected.Peak) "peak" expected.Peak actual.Peak
    Check.near (tolerance * expected.Peak) "RMS" expected.Rms actual.Rms

    for seconds in [ for k in 0..40 -> (float k + 0.123) / 41.0 / hertz ] do
        Check.near (tolerance * expected.Peak) $"value at {seconds}" (expected.At(seconds - shift)) (actual.At seconds)

[<Tests>]
let tests =
    testList
        "Delay"
        [
            for hertz in [ 1.0; 20.0; 100.0; 300.0; 3000.0 ] do
                test $"cglp-pid with 150 us matches the Fourier series at {hertz} Hz" {
                    let state = closed delayedStage hertz
                    let expected = SeriesSolution.errorHarmonic delayedStage hertz None

                    for order in 1..2..199 do
                        Check.nearComplex
                            (1e-10 * (expected 1).Magnitude)
                            $"order {order}"
                            (expected order)
                            (state.E.Harmonic order)

                    Expect.isLessThan state.ErrorEstimate 1e-10 "the waveform against the harmonics"
                }

            test "clocked resets match the Fourier series" {
                let state =
                    Simulator
                        .SteadyState(delayedStage, Injection.Reference, 100.0, fixedResets = [| 1.0; 1.0 + Math.PI |])
                        .State

                let expected = SeriesSolution.errorHarmonic delayedStage 100.0 (Some 1.0)

                for order in [ 1; 3; 9 ] do
                    Check.nearComplex 1e-10 $"order {order}" (expected order) (state.E.Harmonic order)
            }

            for lag in [ 1e-4; 0.8; 25.0 ] do
                test $"a jump comes out of a delay of {lag} rad as it went in" {
                    let hertz = hertzOf 1.0
                    let state = opened (Loop.Create(clegg 0.0, late lag unity)) hertz
                    Check.near 1e-10 "peak" 2.0 state.Y.Peak
                    expectSame 1e-10 hertz state.M lag state.Y
                }

            for hertz in [ 0.01; 44.0; 2000.0 ] do
                test $"at {hertz} Hz the error is the same wherever the delay stands in the loop" {
                    let spread =
                        { cglpPid with
                            C1 = late 37e-6 unity
                            C3 = late 52e-6 cglpPid.C3
                            Plant = late 61e-6 stage
                        }

                    expectSame 1e-10 hertz (closed delayedStage hertz).E 0.0 (closed spread hertz).E
                }

            test "a delay in the shaping filter postpones the resets" {
                let state =
                    opened
                        { Loop.Create(clegg 0.0, lag) with
                            Cs = late 0.4 unity
                        }
                        (hertzOf 1.0)

                Array.iter2 (Check.near Check.rounding "reset") [| 0.4; 0.4 + Math.PI |] state.ResetPhases
            }

            test "the step response of y' = 1 - y(t - 1) is its sum of powers" {
                let trace =
                    Simulator.StepTrace(
                        { linear integrator with
                            C4 = late 1.0 unity
                        },
                        Injection.Reference,
                        12.0,
                        98
                    )

                for time, y in Array.zip trace.Time trace.Y do
                    let term k =
                        -(pown (float k - time) (k + 1))
                        / MathNet.Numerics.SpecialFunctions.Factorial(k + 1)

                    Check.near 1e-11 $"y at {time}" (List.sumBy term [ 0 .. int time ]) y
            }

            test "a reset of a Clegg integrator comes back one delay later" {
                // e is 1 until t = 1, and then 2 - t. The reset at t = 2 clears m = 1.5, and e jumps by that at t = 3.
                let trace =
                    Simulator.StepTrace(Loop.Create(clegg 0.0, late 1.0 unity), Injection.Reference, 3.5, 29)

                Check.near 1e-11 "the first reset" 2.0 trace.ResetTimes[0]
                Expect.equal trace.ResetTimes.Length 1 "a delayed jump across zero fires nothing"

                let expected (t: float) =
                    if t < 1.0 then 1.0
                    elif t < 2.0 then 2.0 - t
                    elif t < 3.0 then 2.0 - t + pown (t - 2.0) 2 / 2.0
                    else 1.0 + pown (t - 3.0) 2 / 2.0 - pown (t - 3.0) 3 / 6.0

                for time, e in
                    Array.zip trace.Time trace.E
                    |> Array.filter (fun (time, _) -> abs (time - 3.0) > 0.01) do
                    Check.near 1e-10 $"e at {time}" (expected time) e
            }

            test "a lightly damped mode that the delay turns by 30 rad keeps its phase" {
                let mode = block 0.02 [] [ [| 1.0 / 900.0; 0.1 / 30.0; 1.0 |] ]
                let loop = linear (late 1.0 mode)
                let trace = Simulator.SineTrace(loop, Injection.Reference, hertzOf 29.0, 60.0, 2)

                let expected =
                    Complex.FromPolarCoordinates(1.0, 29.0 * 60.0)
                    / (1.0 + response loop.Plant 29.0)

                Check.near 1e-9 "e" expected.Imaginary (Array.last trace.E)
            }

            test "delays of very different lengths are declined with the reason" {
                let result =
                    Simulator.SteadyState(
                        { delayedStage with
                            C1 = late 1e-9 unity
                        },
                        Injection.Reference,
                        100.0
                    )

                Expect.isTrue result.IsOutOfBudget "no verdict on the loop"
                Expect.stringContains result.Reason "1/2000" "reason"
            }

            test "a delay of a hundred periods only turns the phase" {
                let state = opened (linear (late 1.0 unity)) (hertzOf 600.0)
                Check.near 1e-9 "value" (sin (600.0 * (0.3 - 1.0))) (state.Y.At 0.3)
            }

            for name, plant in
                [
                    "a lag", late 2.0 { integrator with Gain = 2.0 }
                    "a feedthrough", late 1.0 (Block.Constant 1.5)
                ] do
                test $"too much gain round a delay with {name} diverges" {
                    Expect.equal
                        (Simulator.SteadyState(linear plant, Injection.Reference, 0.1)).Outcome
                        Outcome.Diverged
                        "outcome"
                }
        ]
