namespace Hosidf.Verification.Golden

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// Fits a constant and the harmonics 1 to highestOrder to one period of samples, by least squares.
/// A period is rarely a whole number of samples, so a Fourier transform would leak from one harmonic into the next.
[<Sealed>]
type internal PeriodFit(samplesPerPeriod: float, highestOrder: int) =
    let shortest = int samplesPerPeriod

    let turns =
        Array.init (shortest + 1) (fun k -> Complex.FromPolarCoordinates(1.0, -Math.Tau * float k / samplesPerPeriod))

    /// The sums of sample * exp(-j n theta), for n from 0 to last.
    let moments (sample: int -> float) (length: int) (last: int) =
        let sums = Array.create (last + 1) Complex.Zero

        for k in 0 .. length - 1 do
            let mutable term = Complex(sample k, 0.0)

            for n in 0..last do
                sums[n] <- sums[n] + term
                term <- term * turns[k]

        sums

    let signed (sums: Complex[]) (n: int) =
        if n >= 0 then sums[n] else Complex.Conjugate sums[-n]

    let size = 2 * highestOrder + 1

    // The normal equations of the orders -highestOrder to highestOrder depend only on the number of samples.
    let normal =
        [|
            for length in shortest .. shortest + 1 ->
                let sums = moments (fun _ -> 1.0) length (2 * highestOrder)
                Matrix<Complex>.Build.Dense(size, size, fun row column -> signed sums (row - column)).LU()
        |]

    /// Entry 0 is the constant. Entry n stands for |H| sin(n theta + arg H), where theta is 0 at the first sample.
    /// The number of samples is the period rounded down or up.
    member _.Solve(samples: float[]) : Complex[] =
        let sums = moments (Array.get samples) samples.Length highestOrder

        let coefficients =
            normal[samples.Length - shortest]
                .Solve(Vector<Complex>.Build.Dense(size, fun row -> signed sums (row - highestOrder)))

        Array.init (highestOrder + 1) (fun n ->
            coefficients[highestOrder + n]
            * (if n = 0 then Complex.One else Complex(0.0, 2.0)))

    /// The RMS of what the constant and the first harmonic of a fit leave unexplained.
    member _.Distortion(samples: float[], fit: Complex[]) : float =
        let left (k: int) =
            samples[k] - fit[0].Real - (fit[1] * Complex.Conjugate turns[k]).Imaginary

        sqrt (Seq.averageBy (fun k -> left k ** 2.0) (seq { 0 .. samples.Length - 1 }))
