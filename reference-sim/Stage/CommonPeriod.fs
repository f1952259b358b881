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

    /// The most phases. A run over them takes about a second.
    [<Literal>]
    let MostPhases = 524_288

    /// A fraction follows the sine if it ends within so many periods of it.
    [<Literal>]
    let private MostSlip = 0.01

    /// Below this share of the rate, a few periods take seconds and hundreds of megabytes.
    [<Literal>]
    let Slowest = 5e-7

    /// The periods by which the sine has left a fraction at its end. `ratio` is the frequency over the rate.
    let private slip (ratio: float) (period: CommonPeriod) =
        abs (float period.Turns - ratio * float period.Length)

    /// The common period of a sine that is a fraction of the rate with a short one.
    let exact (ratio: float) : CommonPeriod option =
        seq { 1 .. max 1 (int (float LongestExact * ratio)) }
        |> Seq.map (fun turns ->
            {
                Turns = turns
                Length = int (Math.Round(float turns / ratio))
                IsExact = true
            })
        |> Seq.tryFind (fun period -> slip ratio period <= Rounding * float period.Turns)

    /// The nearest fraction with from one to two times so many phases. A symmetric one has an odd number of periods in
    /// an even number of samples, which leaves the loop its half-wave symmetry. Any other has an odd number of samples.
    let nearest (isSymmetric: bool) (ratio: float) (phases: int) : CommonPeriod =
        let fewest, odd = int (float phases * ratio) ||| 1, (if isSymmetric then 0 else 1)

        seq {
            for turns in fewest .. 2 - odd .. 2 * fewest do
                for step in [ 0; -2; 2 ] ->
                    {
                        Turns = turns
                        Length = 2 * int (Math.Round((float turns / ratio - float odd) / 2.0)) + odd + step
                        IsExact = false
                    }
        }
        |> Seq.sortBy (fun period -> slip ratio period / float period.Turns)
        // Only a fraction in lowest terms meets as many phases as it has samples.
        |> Seq.find (fun period ->
            period.Length > 2 * period.Turns
            && BigInteger.GreatestCommonDivisor(period.Turns, period.Length).IsOne)

    /// Whether a fraction passes through the phases as slowly as the sine does. Beside a simple fraction that takes
    /// many samples, in which a loop that is unstable at some phases can burst.
    let follows (ratio: float) (period: CommonPeriod) : bool = slip ratio period <= MostSlip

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
