/// Comparisons that print both values, the difference and the tolerance.
module Hosidf.ReferenceSim.Tests.Check

open System
open System.Numerics
open Expecto

/// For results that only rounding should disturb.
let rounding = 1e-12

let near tolerance (what: string) (expected: float) (actual: float) =
    if not (abs (actual - expected) <= tolerance) then
        failtest $"{what}: expected {expected}, got {actual}; off by {abs (actual - expected)} > {tolerance}"

let nearComplex tolerance (what: string) (expected: Complex) (actual: Complex) =
    if not ((actual - expected).Magnitude <= tolerance) then
        failtest $"{what}: expected {expected}, got {actual}; off by {(actual - expected).Magnitude} > {tolerance}"

let relative tolerance what (expected: Complex) actual =
    nearComplex (tolerance * expected.Magnitude) what expected actual

/// The slope of the logarithm of the error against that of the step, by least squares.
let observedOrder (stepsAndErrors: (float * float) list) =
    let logs selector =
        stepsAndErrors |> List.map (selector >> Math.Log) |> Array.ofList

    let struct (_, slope) = MathNet.Numerics.Fit.Line(logs fst, logs snd)
    slope
