/// The steady state with two resets a period from frequency responses alone, so with an exact delay. It is for a loop
/// under a reference with a first-order element of gamma 0, C3 and a plant.
module Hosidf.ReferenceSim.Tests.SeriesSolution

open System
open System.Numerics
open Hosidf.ReferenceSim

/// The harmonics of e, with resets clocked at the given phase or else at the zeros of e.
let errorHarmonic (loop: Loop) hertz (clock: float option) =
    let omega, pole, gain = Math.Tau * hertz, -(loop.Element.A[0][0]), loop.Element.B[0]

    let element (order: int) =
        1.0 / Complex(pole, float order * omega)

    let forward order =
        Loops.response loop.C3 (float order * omega)
        * Loops.response loop.Plant (float order * omega)

    let sensitivity order =
        1.0 / (1.0 + gain * element order * forward order)

    let jumpToError order =
        -(forward order) * sensitivity order * element order

    // The terms fall as the fourth power of frequency, and must reach well past the fastest pole.
    let highestOrder = 1 + 2 * max 10_000 (int (3e4 / hertz))

    // The value, just before a jump, of the response to unit jumps of alternating sign.
    let beforeJump (transfer: int -> Complex) =
        2.0 * omega / Math.PI
        * List.sum [ for order in highestOrder .. -2 .. 1 -> (transfer order).Real ]

    let stateBefore =
        beforeJump (fun order -> gain * element order * jumpToError order)
        - 1.0 / (1.0 + exp (pole * Math.PI / omega))

    let jumpPhasor = -(gain * element 1 * sensitivity 1) / (1.0 + stateBefore)

    let phase =
        defaultArg clock -(sensitivity 1 + beforeJump jumpToError * jumpPhasor).Phase

    let jump = (jumpPhasor * Complex.FromPolarCoordinates(1.0, phase)).Imaginary

    fun order ->
        let train =
            Complex.ImaginaryOne
            * Complex.FromPolarCoordinates(2.0 * omega / Math.PI, -float order * phase)

        jump * train * jumpToError order
        + (if order = 1 then sensitivity 1 else Complex.Zero)
