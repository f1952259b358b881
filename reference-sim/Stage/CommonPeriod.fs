namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// How a sine lies on the samples: so many of its periods last so many of them.
type internal CommonPeriod =
    {
        Turns: int
        Length: int
        /// False where the sine is not commensurate with the rate, and this is a near fraction with a long period.
        /// Its samples meet evenly spread phases of the sine, so that a mean over them is the mean of a long run.
        IsExact: bool
    }

module internal CommonPeriod =
    /// A frequency this near to a fraction of the rate, relative to its size, is that fraction to twelve digits.
    [<Literal>]
    let private Rounding = 1e-12

    [<Literal>]
    let private LongestExact = 200_000

    /// The fewest phases of the sine that a long-run mean is taken over.
    [<Literal>]
    let FewestPhases = 16_384

    /// The most phases. Beside a simple fraction, the frequency is then off by under 1e-5 of itself.
    [<Literal>]
    let MostPhases = 262_144

    /// Below this share of the rate, a few periods take seconds and hundreds of megabytes.
    [<Literal>]
    let Slowest = 5e-7

    /// `ratio` is the frequency over the rate. One that is no simple fraction gets at least so many `phases`.
    let ofRatio (phases: int) (ratio: float) : CommonPeriod =
        let nearest (multiple: int) (turns: int) =
            {
                Turns = turns
                Length = multiple * int (Math.Round(float turns / ratio / float multiple))
                IsExact = true
            }

        let miss (period: CommonPeriod) =
            abs (float period.Turns / float period.Length / ratio - 1.0)

        // An odd number of periods in an even number of samples leaves the loop its half-wave symmetry. Only a fraction
        // in lowest terms meets as many phases as it has samples. Beside a simple one, that is not the nearest.
        let incommensurate () =
            let fewest = int (float phases * ratio) ||| 1

            seq {
                for turns in fewest..2 .. 2 * fewest do
                    let near = nearest 2 turns

                    for step in [ 0; -2; 2 ] ->
                        { near with
                            Length = near.Length + step
                        }
            }
            |> Seq.filter (fun period ->
                period.Length > 2 * period.Turns
                && BigInteger.GreatestCommonDivisor(period.Turns, period.Length).IsOne)
            |> Seq.minBy miss

        seq { 1 .. max 1 (int (float LongestExact * ratio)) }
        |> Seq.map (nearest 1)
        |> Seq.tryFind (fun period -> miss period <= Rounding)
        |> Option.defaultWith (fun () ->
            { incommensurate () with
                IsExact = false
            })

    /// The samples of the sine, with no error that grows along them.
    let sine (period: CommonPeriod) : float[] =
        Array.init period.Length (fun k ->
            Double.SinPi(
                2.0 * float (int64 k * int64 period.Turns % int64 period.Length)
                / float period.Length
            ))

    /// exp(-2 pi j k / N) for each of the N samples.
    let turns (period: CommonPeriod) : Complex[] =
        Array.init period.Length (fun k ->
            let struct (sine, cosine) = Double.SinCosPi(2.0 * float k / float period.Length)
            Complex(cosine, -sine))

    let inline advance (length: int) (stride: int) (index: int) : int =
        if index + stride < length then
            index + stride
        else
            index + stride - length

    /// The discrete Fourier sum at the line that goes round so many times in the common period.
    let line (turns: Complex[]) (stride: int) (values: float[]) : Complex =
        let mutable real, imaginary = 0.0, 0.0
        let mutable index = 0

        for value in values do
            real <- real + value * turns[index].Real
            imaginary <- imaginary + value * turns[index].Imaginary
            index <- advance turns.Length stride index

        Complex(real, imaginary)
