module Hosidf.ReferenceSim.Tests.PadeTests

open System.Numerics
open Expecto
open Hosidf.ReferenceSim
open Hosidf.ReferenceSim.Tests.Loops

let private delayBy order omega =
    Simulator.SteadyState(linear { unity with Delay = 1.0 }, Injection.OpenLoop, hertzOf omega, padeOrder = order)

[<Tests>]
let tests =
    testList
        "Pade"
        [
            test "order 2 is (12 - 6 s + s^2) / (12 + 6 s + s^2)" {
                Check.relative
                    Check.rounding
                    "response"
                    (Complex(8.0, -12.0) / Complex(8.0, 12.0))
                    ((delayBy 2 2.0).State.Y.Harmonic 1)
            }

            for order, omega in [ 1, 0.5; 3, 4.0; 10, 15.0; 40, 70.0 ] do
                test $"order {order} reports the phase error that it has" {
                    let result = delayBy order omega
                    let ratio = result.State.Y.Harmonic 1 * Complex.FromPolarCoordinates(1.0, omega)
                    Expect.equal result.Delay.Order order "order"
                    Check.near Check.rounding "magnitude" 1.0 ratio.Magnitude
                    Check.near Check.rounding "phase error" (abs ratio.Phase) (result.Delay.PhaseError(hertzOf omega))
                }

            test "a delay too long for any order gives no numbers" {
                Expect.equal (delayBy 0 600.0).Outcome Outcome.NoSteadyState "outcome"

                Check.relative
                    1e-9
                    "a long one"
                    (Complex.FromPolarCoordinates(1.0, -40.0))
                    ((delayBy 0 40.0).State.Y.Harmonic 1)
            }

            test "a loop without a delay reports none" {
                let delay = Simulator.SteadyState(cglpPid, Injection.Reference, 100.0).Delay
                Expect.equal (delay.Order, delay.PhaseError 100.0) (0, 0.0) "order and phase error"
            }

            for hertz in [ 5.0; 20.0; 100.0; 300.0 ] do
                test $"cglp-pid with 150 us matches the exact delay at {hertz} Hz" {
                    let loop =
                        { cglpPid with
                            Plant = { stage with Delay = 150e-6 }
                        }

                    let state, expected =
                        closed loop hertz, SeriesSolution.errorHarmonic loop hertz None

                    for order in 1..2..199 do
                        let tolerance = (if order <= 7 then 1e-10 else 2e-7) * (expected 1).Magnitude
                        Check.nearComplex tolerance $"order {order}" (expected order) (state.E.Harmonic order)
                }
        ]
