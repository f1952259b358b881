namespace Hosidf.ReferenceSim

open System

/// White noise of unit variance that is the same on every machine: SplitMix64, and no transcendental function.
[<Sealed>]
type Noise(seed: int) =
    let mutable state = uint64 seed

    /// 64 uniform bits.
    member _.NextBits() : uint64 =
        state <- state + 0x9E3779B97F4A7C15UL
        let once = (state ^^^ (state >>> 30)) * 0xBF58476D1CE4E5B9UL
        let twice = (once ^^^ (once >>> 27)) * 0x94D049BB133111EBUL
        twice ^^^ (twice >>> 31)

    /// The sum of twelve uniform numbers, less its mean: nearly Gaussian, and within six standard deviations.
    member this.Next() : float =
        let mutable sum = -6.0

        for _ in 1..12 do
            sum <- sum + Math.ScaleB(float (this.NextBits() >>> 11), -53)

        sum
