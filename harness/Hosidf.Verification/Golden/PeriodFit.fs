namespace Hosidf.Verification.Golden

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// Fits a constant and the harmonics 1 to highestOrder to one period of samples, by least squares.
/// A period is rarely a whole number of samples, so a Fourier transform would leak from one harmonic into the next.
[<Sealed>]
type internal PeriodFit(samplesPerPeriod: float, highestOrder: int) =
    let length = int (Math.Round samplesPerPeriod)

    let turns =
        Array.init length (fun k -> Complex.FromPolarCoordinates(1.0, -Math.Tau * float k / samplesPerPeriod))

    /// The sums of sample * exp(-j n theta), for n from 0 to last.
    let moments (sample: int -> float) (last: int) =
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

    // The normal equations of the orders -highestOrder to highestOrder are the same for every period.
    let normal =
        let sums = moments (fun _ -> 1.0) (2 * highestOrder)
        Matrix<Complex>.Build.Dense(size, size, fun row column -> signed sums (row - column)).LU()

    /// The number of samples in a fit.
    member _.Length: int = length

    /// Entry 0 is the constant. Entry n stands for |H| sin(n theta + arg H), where theta is 0 at the sample start.
    member _.Solve(samples: float[], start: int) : Complex[] =
        let sums = moments (fun k -> samples[start + k]) highestOrder

        let coefficients =
            normal.Solve(Vector<Complex>.Build.Dense(size, fun row -> signed sums (row - highestOrder)))

        Array.init (highestOrder + 1) (fun n ->
            coefficients[highestOrder + n] * (if n = 0 then Complex.One else Complex(0.0, 2.0)))

    /// The RMS of what the constant and the first harmonic of a fit leave unexplained.
    member _.Distortion(samples: float[], start: int, fit: Complex[]) : float =
        let left (k: int) =
            samples[start + k] - fit[0].Real - (fit[1] * Complex.Conjugate turns[k]).Imaginary

        sqrt (Seq.averageBy (fun k -> left k ** 2.0) (seq { 0 .. length - 1 }))
