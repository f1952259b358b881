module Hosidf.Verification.Tests.Golden.LatenessTests

open Expecto
open Hosidf.Verification.Golden

[<Tests>]
let tests =
    testList
        "Lateness"
        [
            // Over whole cycles of q evenly spaced places, the mean is within 1 / (2 q) of a half.
            for samples, periods, expected in
                [
                    100.0, 50, 0.5
                    100.5, 50, 0.25
                    33.125, 16, 0.0625
                    33.125, 1, 0.5
                    20.25, 30_000, 0.125
                ] do
                test $"{periods} periods of {samples} samples" {
                    Expect.floatClose Accuracy.high (Lateness.bias samples periods) expected "bias"
                }
        ]
