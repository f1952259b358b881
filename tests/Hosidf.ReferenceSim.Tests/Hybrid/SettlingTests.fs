module Hosidf.ReferenceSim.Tests.SettlingTests

open System
open System.Numerics
open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private unstable = block 1.0 [] [ [| 1.0; -2.0 |] ]
let private undamped = block 1.0 [] [ [| 1.0; 0.0; 1.0 |] ]
let private periodThree = Loop.Create(clegg -0.5, integrator)

let private failures =
    [
        "an unstable loop", Loop.Create(fore 1.0 0.5, unstable), Injection.Reference, 1.0, Outcome.Diverged
        "an unstable plant in open loop", Loop.Create(clegg 0.0, unstable), Injection.OpenLoop, 1.0, Outcome.Diverged
        "an element that outgrows its resets",
        Loop.Create(fore -1.0 0.5, lag),
        Injection.OpenLoop,
        1.0,
        Outcome.Diverged
        "resets that accumulate geometrically",
        Loop.Create(clegg 0.5, unity),
        Injection.Reference,
        0.3,
        Outcome.Chattering
        "resets that accumulate quadratically",
        Loop.Create(clegg 0.0, unity),
        Injection.Reference,
        1.0,
        Outcome.Chattering
        "over 10,000 resets", pciPid, Injection.Reference, Math.Tau * 5e-4, Outcome.Chattering
        "an undamped loop", linear undamped, Injection.Reference, 1.0, Outcome.NoSteadyState
        "a resonance in open loop", Loop.Create(clegg 0.0, undamped), Injection.OpenLoop, 1.0, Outcome.NoSteadyState
        "chaos", Loop.Create(clegg -0.8, integrator), Injection.Reference, 0.3, Outcome.NoSteadyState
        "resets too fast for a stable loop", cglpPid, Injection.Disturbance, Math.Tau * 1e4, Outcome.NoSteadyState
        "a feedthrough of -1",
        linear (block -1.0 [ [| 1.0; 2.0 |] ] [ [| 1.0; 1.0 |] ]),
        Injection.Reference,
        1.0,
        Outcome.IllPosed
    ]

let private piCi =
    { Loop.Create(Element.FirstOrder(0.5, 0.0, 0.0), lag) with
        C2 = block 1.0 [ [| 2.0; 0.5 |] ] [ [| 1.0; 0.0 |] ]
    }

/// C1's zero at the origin hides C2's integrator, so the loop conserves a quantity.
let private hiddenIntegrator =
    { Loop.Create(fore 1.0 0.3, lag) with
        C1 = block 1.0 [ [| 1.0; 0.0 |] ] [ [| 1.0; 1.0 |] ]
        C2 = integrator
    }

let private settlingLoops =
    [
        "pci-pid without symmetry", pciPid, Injection.Reference, 37.0, 200
        "pci-pid with 38 resets", pciPid, Injection.Reference, 1.0, 10
        "a slow loop under a fast disturbance", cglpPid, Injection.Disturbance, 1000.0, 3000
        "a stiff loop", closedExample, Injection.Noise, 1.0, 10
        "a delay",
        { cglpPid with
            Plant = { stage with Delay = 3e-4 }
        },
        Injection.Disturbance,
        44.0,
        60
        "a delay of over a period",
        { piCi with
            Plant = { lag with Delay = 0.4 }
        },
        Injection.Reference,
        3.0,
        400
        "PI+CI", piCi, Injection.Reference, 0.1, 200
        "a hidden integrator", hiddenIntegrator, Injection.Disturbance, 0.2, 200
        "a base-linear resonance", Loop.Create(clegg 0.0, integrator), Injection.Reference, hertzOf 1.0, 200
    ]

[<Tests>]
let tests =
    testList
        "Settling"
        [
            for name, loop, injection, omega, outcome in failures do
                test $"{name} is {outcome}" {
                    let result = Simulator.SteadyState(loop, injection, hertzOf omega)
                    Expect.equal result.Outcome outcome result.Reason
                    Expect.isNotEmpty result.Reason "reason"
                    Expect.throwsT<InvalidOperationException> (fun () -> ignore result.State) "no numbers"
                }

            test "a subharmonic has the waveform, the resets and the figures of a long run from rest" {
                let hertz = hertzOf 0.5
                let result = Simulator.SteadyState(periodThree, Injection.Reference, hertz)
                let state, perPeriod = result.State, 200
                Expect.equal (result.Outcome, state.Periods) (Outcome.Subharmonic, 3) "outcome and periods"

                let trace =
                    Simulator.SineTrace(periodThree, Injection.Reference, hertz, 303.0 / hertz, 303 * perPeriod + 1)

                let last =
                    Array.zip trace.Time trace.Y
                    |> Array.filter (fun (time, _) -> time * hertz > 300.0 + 1e-9)

                for time, y in last do
                    Check.near 1e-9 $"y at {time}" y (state.Y.At time)

                let resets =
                    trace.ResetTimes
                    |> Array.map (fun time -> Math.Tau * (time * hertz - 300.0))
                    |> Array.filter ((<) 0.0)

                Array.iter2 (Check.near 1e-8 "reset phase") resets state.ResetPhases

                // The rectangle rule over the even samples is good to the square of their spacing.
                let even =
                    last
                    |> Array.filter (fun (time, _) -> not (Array.contains time trace.ResetTimes))

                let harmonic =
                    even
                    |> Array.fold
                        (fun sum (time, y) -> sum + Complex.FromPolarCoordinates(y, -3.0 * Math.Tau * hertz * time))
                        Complex.Zero

                Check.nearComplex 1e-4 "T_3" (Complex(0.0, 2.0 / float even.Length) * harmonic) (state.Y.Harmonic 3)
                Check.near 1e-4 "RMS" (sqrt (even |> Array.averageBy (fun (_, y) -> y * y))) state.Y.Rms
                Check.near 1e-3 "peak" (last |> Array.map (snd >> abs) |> Array.max) state.Y.Peak
            }

            test "across the end of a region it takes the orbit that a long run from rest ends on" {
                let loop =
                    { cglpPid with
                        Element = fore (244.8 * Math.PI) -0.5
                    }

                let counts =
                    [
                        for hertz in 69.0..0.05..70.5 do
                            let run = Simulator.SineTrace(loop, Injection.Reference, hertz, 80.0 / hertz, 2)
                            let inLast = run.ResetTimes |> Array.filter (fun time -> time * hertz > 79.0)
                            Expect.equal (closed loop hertz).ResetPhases.Length inLast.Length $"resets at {hertz} Hz"
                            inLast.Length
                    ]

                Expect.containsAll counts [ 2; 6 ] "both sides of the boundary"
            }

            test "an offset that fades for longer than the budget lasts is followed to its end" {
                // Under a fast disturbance the resets starve the integrator, which then takes a second to clear e.
                let wb = Math.Tau * 71.0
                let wn, omega = 1.48 * wb / 5.0, Math.Tau * 4000.0
                let mass = block 1.0 [] [ [| 1.0; 0.0; 0.0 |] ] * Block.Delayed 4.375e-4

                let loop =
                    { Loop.Create(fore (wn / sqrt (1.0 + 16.0 / Math.PI ** 2.0)) 0.0, mass) with
                        C2 = block 1.0 [ [| 1.0; 0.0 |] ] [ [| 1.0; wn |] ]
                        C3 =
                            block
                                65048.68
                                [ [| 1.0; wn |]; [| 3.0 / wb; 1.0 |] ]
                                [ [| 1.0; 0.0 |]; [| 1.0 / 3.0 / wb; 1.0 |] ]
                    }

                let state = Simulator.SteadyState(loop, Injection.Disturbance, 4000.0).State

                // The loop gain is about 1e-3 here, so the mass moves as if it were free.
                Check.near (2e-3 / omega ** 2.0) "peak" (1.0 / omega ** 2.0) state.E.Peak
                Expect.isTrue state.IsHalfWaveSymmetric "no offset is left"
            }

            test "an oscillation is told from a budget that ran out" {
                let isOutOfBudget loop omega =
                    (Simulator.SteadyState(loop, Injection.Reference, hertzOf omega)).IsOutOfBudget

                Expect.isFalse (isOutOfBudget cglpPid (Math.Tau * 1e4)) "a slow oscillation"

                Expect.isTrue
                    (isOutOfBudget (linear { lag with Gain = 0.9999; Delay = 1e3 }) 1.0)
                    "echoes that hardly fade"
            }

            for name, loop, injection, hertz, periods in settlingLoops do
                test $"{name} ends where plain simulation from rest does" {
                    let state = Simulator.SteadyState(loop, injection, hertz).State
                    let seconds = (float periods + 0.37) / hertz
                    let trace = Simulator.SineTrace(loop, injection, hertz, seconds, 2)

                    for signal, samples in [ state.E, trace.E; state.Y, trace.Y; state.U, trace.U; state.M, trace.M ] do
                        Check.near (1e-9 * signal.Peak) "final value" (Array.last samples) (signal.At seconds)
                }

            test "an open loop with three integrators has a periodic response of zero mean" {
                let plant = block 1.0 [] [ [| 1.0; 0.0; 0.0; 0.0 |] ]
                let state = opened (Loop.Create(clegg 0.0, plant)) (hertzOf 1.0)
                Check.relative Check.rounding "L_3" (4.0 / (3.0 * Math.PI) * response plant 3.0) (state.Y.Harmonic 3)

                Check.near
                    Check.rounding
                    "mean"
                    0.0
                    (List.average [ for k in 0..63 -> state.Y.At(Math.Tau * float k / 64.0) ])
            }

            for name, element in [ "no states", Element.Constant 2.0; "a gamma of 1", fore 1.0 1.0 ] do
                test $"an element with {name} never resets" {
                    let state = closed (Loop.Create(element, lag)) 0.3
                    Expect.isEmpty state.ResetPhases "resets"
                    Check.near Check.rounding "peak" (state.E.Harmonic 1).Magnitude state.E.Peak
                }

            test "a loop without any state works" {
                Check.near Check.rounding "peak" 0.25 (closed (linear (Block.Constant 3.0)) 1.0).E.Peak
            }
        ]
