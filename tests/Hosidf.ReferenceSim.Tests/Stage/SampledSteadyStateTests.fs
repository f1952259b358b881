module Hosidf.ReferenceSim.Tests.SampledSteadyStateTests

open System
open System.Numerics
open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private stageWith rule =
    StageSettings(Delay = 1.3e-4, Element = rule)

[<Tests>]
let tests =
    testList
        "SampledSteadyState"
        [
            for rule, injection, hertz in
                [
                    ElementSampling.Tustin, Injection.Reference, 130.0
                    ElementSampling.Held, Injection.Disturbance, 400.0
                    ElementSampling.Held, Injection.Noise, 80.0
                ] do
                test $"{rule} under {injection} at {hertz} Hz is the end of a long run" {
                    let state =
                        VirtualStage.SteadyState(cglpPid, injection, hertz, stageWith rule).State

                    let log = VirtualStage.Run(cglpPid, injection, hertz, 1.0, 2.0, stageWith rule)
                    let first = (log.Time.Length / state.Samples - 1) * state.Samples

                    for k in first .. first + state.Samples - 1 do
                        Check.near (1e-10 * state.U.Peak) $"u[{k}]" log.U[k] (state.U.At log.Time[k])

                    let resets =
                        log.ResetSamples
                        |> Array.map (fun k -> k - first)
                        |> Array.filter (fun k -> k >= 0 && k < state.Samples)

                    Expect.equal state.ResetSamples resets "resets"
                }

            test "a held element takes its last input, and resets before its output is read" {
                let loop = Loop.Create(fore 1.0 0.5, unity)
                let settings = StageSettings(RateHz = 1.0, Element = ElementSampling.Held)

                let u =
                    VirtualStage.Controller(loop, settings, [| 1.0; 1.0; 0.0; -1.0 |], Array.zeroCreate 4)

                let expected =
                    [| 0.0; 1.0 - exp -1.0; 1.0 - exp -2.0; 0.5 * exp -1.0 * (1.0 - exp -2.0) |]

                Array.iter2 (Check.near Check.rounding "u") expected u
            }

            test "the open loop of a Clegg integrator and a mass repeats without drift" {
                let mass = block 1.0 [] [ [| 1.0; 0.0; 0.0 |] ]
                let settings = StageSettings(RateHz = 25.0)

                let state =
                    VirtualStage.SteadyState(Loop.Create(clegg 0.0, mass), Injection.OpenLoop, 1.0, settings).State

                Expect.equal (state.Samples, state.IsHalfWaveSymmetric) (25, false) "an odd number of samples"
                Check.near (1e-12 * state.Y.Peak) "mean" 0.0 state.Y.Mean

                for order in 1..4 do
                    let z = Complex.FromPolarCoordinates(1.0, Math.Tau * float order / 25.0)
                    let heldMass = (z + 1.0) / (2.0 * 625.0 * (z - 1.0) * (z - 1.0))
                    Check.relative 1e-10 $"order {order}" (heldMass * state.M.Harmonic order) (state.Y.Harmonic order)
            }

            test "a plant with a delay in an inner loop is held as the sum of its aliases" {
                let s = Block.Polynomial [| 1.0; 0.0 |]

                let plant =
                    Block.Delayed 0.07
                    / (s + Block.Constant 2.0 + Block.Delayed 0.33)
                    / (s + unity).Power 3

                let hertz, rate = 0.6, 4.0

                let alias (fold: int) =
                    let point = Complex(0.0, Math.Tau * (hertz + float fold * rate))
                    plant.At point * (1.0 - Complex.Exp(-point / rate)) * rate / point

                let expected =
                    List.fold (fun sum fold -> sum + alias fold) Complex.Zero [ -2000 .. 2000 ]

                Check.relative
                    1e-10
                    "response"
                    expected
                    (VirtualStage.HeldResponse(plant, StageSettings(RateHz = rate), [| hertz |])[0])
            }

            test "a frequency that is not commensurate with the rate gets the figures of a long run" {
                let hertz = 100.0 * sqrt 1.5

                let state =
                    VirtualStage.SteadyState(cglpPid, Injection.Reference, hertz, StageSettings()).State

                let settled =
                    VirtualStage.Run(cglpPid, Injection.Reference, hertz, 1.0, 21.0, StageSettings()).E[10_000..]

                Expect.equal state.Samples 0 "no common period"

                Check.near
                    (state.ErrorEstimate * state.E.Peak)
                    "RMS"
                    (sqrt (Array.averageBy (fun e -> e * e) settled))
                    state.E.Rms

                Check.near (state.ErrorEstimate * state.E.Peak) "peak" (Array.max settled) state.E.Peak
                Expect.isLessThan state.ErrorEstimate 2e-3 "error"
            }

            test "just off a quarter of the rate, the peaks are those of an outside run of six million samples" {
                let loop =
                    { Loop.Create(Element.FirstOrder(49.78, 0.0, 0.15), block 2.0 [] [ [| 0.03894; 1.0 |] ]) with
                        C2 = unity
                        C3 = Block.Constant 4.825
                    }

                let settings = StageSettings(RateHz = 1000.0, Delay = 0.003)

                let state =
                    VirtualStage.SteadyState(loop, Injection.Reference, 250.001, settings).State

                for expected, signal in [ 0.91033, state.E; 0.15767, state.Y; 4.49, state.U ] do
                    Check.near (state.ErrorEstimate * expected) "peak" expected signal.Peak

                Expect.isLessThan state.ErrorEstimate 2e-3 "error"
            }

            // The input passes once through all phases of the clock in 100,000 samples or fewer.
            for ratio in
                [
                    1.0 / 3.0 + 1e-5 / sqrt 0.99
                    0.1 - 1e-5 / sqrt 0.99
                    0.02 + 1e-5 / sqrt 0.99
                ] do
                test $"beside a simple fraction, at {ratio:F6} of the rate, a long run is within the stated error" {
                    let state =
                        VirtualStage.SteadyState(cglpPid, Injection.Reference, 1e4 * ratio, StageSettings()).State

                    let log =
                        VirtualStage.Run(cglpPid, Injection.Reference, 1e4 * ratio, 1.0, 20.9, StageSettings())

                    for signal, samples in [ state.E, log.E; state.Y, log.Y; state.U, log.U ] do
                        let settled, allowed = samples[10_000..], state.ErrorEstimate * signal.Peak
                        Check.near allowed "peak" (settled |> Array.map abs |> Array.max) signal.Peak
                        Check.near allowed "RMS" (sqrt (settled |> Array.averageBy (fun x -> x * x))) signal.Rms

                    Expect.isLessThan state.ErrorEstimate 0.05 "error"
                }

            test "a prewarped notch stays where it was put, however it is written" {
                let omega, rate = Math.Tau * 2000.0, 1e4

                let quadratic (damping: float) =
                    [| 1.0 / omega ** 2.0; 2.0 * damping / omega; 1.0 |]

                let triple = List.replicate 3 [| 1.0 / omega; 1.0 |]

                let factored =
                    block 3.0 [ quadratic 0.01 ] ([ quadratic 0.5; [| 1.0; 0.0 |] ] @ triple)

                let expanded =
                    Block.Ratio(Factors.expand 3.0 factored.Numerators, Factors.expand 1.0 factored.Denominators)

                // At their common corner each factor keeps its continuous value. Only the integrator is bent.
                let bent = 2.0 * rate * tan (omega / (2.0 * rate))
                let expected = 3.0 * 0.02 / Complex(0.0, bent) / Complex.Pow(Complex(1.0, 1.0), 3.0)

                for written in [ factored; expanded ] do
                    VirtualStage.ControllerResponse(Prewarping.Of(written, rate), StageSettings(RateHz = rate), 2000.0)
                    |> Check.relative 1e-8 "response" expected
            }

            test "another law is one more type" {
                // This one clears the state at every third sample, whatever the trigger does.
                let everyThird =
                    { new IJumpLaw with
                        member _.JumpFactor(_: float) = None
                        member this.Homogeneous = this
                        member _.StateRule = StateRule.AsTheStage

                        member _.Start(_: float[], _: float) =
                            let count = ref 0

                            { new ISampledLaw with
                                member _.Step(states: float[], _: float, _: float) =
                                    count.Value <- (count.Value + 1) % 3
                                    states[0] <- if count.Value = 0 then 0.0 else states[0]
                                    count.Value = 0
                            }
                    }

                let loop = Loop.Create({ clegg 0.0 with Law = everyThird }, unity)
                let settings = StageSettings(RateHz = 1.0, Element = ElementSampling.Held)

                let u =
                    VirtualStage.Controller(loop, settings, Array.create 6 1.0, Array.zeroCreate 6)

                Array.iter2 (Check.near Check.rounding "u") [| 0.0; 1.0; 0.0; 1.0; 2.0; 0.0 |] u

                Expect.throwsT<ArgumentException>
                    (fun () -> Simulator.SteadyState(loop, Injection.Reference, 1.0) |> ignore)
                    "it needs a clock"
            }

            test "a transient that rings at a third of the input's frequency is no subharmonic" {
                // Tustin's transform puts the mode at 1/3 Hz, and a stable linear loop repeats with its input.
                let omega = 16.0 * tan (Math.PI / 24.0)

                for damping in [ 0.002..0.0005..0.01 ] do
                    let ringing = block 1.0 [] [ [| 1.0; 2.0 * damping * omega; omega * omega |] ]

                    let loop =
                        { linear (Block.Constant 0.0) with
                            C3 = ringing
                        }

                    let result =
                        VirtualStage.SteadyState(loop, Injection.Reference, 1.0, StageSettings(RateHz = 8.0))

                    Expect.equal result.Outcome Outcome.Completed $"damping {damping}"
            }

            test "too much latency diverges" {
                let result =
                    VirtualStage.SteadyState(cglpPid, Injection.Reference, 100.0, StageSettings(Delay = 3e-3))

                Expect.equal result.Outcome Outcome.Diverged result.Reason
            }
        ]
