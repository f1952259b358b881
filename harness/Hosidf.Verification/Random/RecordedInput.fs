namespace Hosidf.Verification

open System

/// What a lab injects to measure a plant.
[<NoEquality; NoComparison>]
type internal RecordedInput =
    {
        Kind: string
        Samples: float[]
        /// The frequencies that it is meant to excite, in cycles a sample.
        Band: float * float
        /// The samples in a period, if it repeats.
        Period: int option
        /// Whether it needs a record that holds its start.
        IsTransient: bool
    }

module internal RecordedInput =
    /// A record resolves nothing below so many cycles in its length.
    [<Literal>]
    let private LeastCycles = 12.0

    let private transient (kind: string) (band: float * float) (samples: float[]) =
        {
            Kind = kind
            Samples = samples
            Band = band
            Period = None
            IsTransient = true
        }

    /// White noise, or noise through a first-order filter.
    let private noise (count: int) (dice: Dice) =
        let memory = if dice.Below 2 = 0 then 0.0 else 0.8

        let samples =
            Array.init (count - 1) (fun _ -> dice.Gaussian())
            |> Array.scan (fun last white -> memory * last + white) 0.0

        { transient "noise" (LeastCycles / float count, 0.45) samples with
            IsTransient = false
        }

    /// Linear or logarithmic, a quarter downwards, as a sine or a cosine, and half with silence before and after.
    let private chirp (isLinear: bool) (count: int) (dice: Dice) =
        let low, high =
            dice.LogUniform(3.0, 30.0) / float count, dice.LogUniform(0.15, 0.45)

        let first, last = if dice.Below 4 = 0 then high, low else low, high
        let silence, phase = dice.Below 2 * count / 30, float (dice.Below 2) / 2.0
        let length = float (count - 3 * silence)

        let cycles (time: float) =
            if isLinear then
                first * time + (last - first) * time * time / (2.0 * length)
            else
                first * length / log (last / first) * ((last / first) ** (time / length) - 1.0)

        Array.init count (fun k ->
            match float (k - silence) with
            | time when time < 0.0 || time >= length -> 0.0
            | time -> Double.SinPi(2.0 * cycles time + phase))
        |> transient
            (if isLinear then "a linear chirp" else "a logarithmic chirp")
            (max (1.5 * low) (LeastCycles / float count), 0.9 * high)

    /// Three to twelve periods, with random phases on lines that are spread evenly over log frequency.
    let private multisine (count: int) (dice: Dice) =
        let periods = 3 + dice.Below 10
        let period = count / periods

        let lines =
            Extremes.evenly 0.0 (log (0.45 * float period)) (int (dice.LogUniform(80.0, 400.0)))
            |> Array.map (exp >> round)
            |> Array.distinct
            |> Array.map (fun line -> line / float period, float (dice.Below 2000) / 1000.0)

        let one =
            Array.init period (fun k ->
                lines
                |> Array.sumBy (fun (rate, phase) -> Double.SinPi(2.0 * rate * float k + phase)))

        { transient "a multisine" (fst lines[0], fst (Array.last lines)) (Array.init count (fun k -> one[k % period])) with
            Period = Some period
            IsTransient = false
        }

    /// Half a sine, a third of the time with a weaker second blow.
    let private hammer (count: int) (dice: Dice) =
        let start, width = int (dice.LogUniform(0.004, 0.2) * float count), 2 + dice.Below 8
        let bounce, delay = (if dice.Below 3 = 0 then 0.3 else 0.0), 20 + dice.Below 50

        let blow (k: int) =
            if k > 0 && k < width then
                Double.SinPi(float k / float width)
            else
                0.0

        Array.init count (fun k -> blow (k - start) + bounce * blow (k - start - delay))
        |> transient "a hammer" (LeastCycles / float count, 0.9 / float width)

    let private step (count: int) (dice: Dice) =
        let start = int (dice.LogUniform(0.004, 0.5) * float count)

        Array.init count (fun k -> if k < start then 0.0 else 1.0)
        |> transient "a step" (LeastCycles / float count, 0.45)

    /// The seeds take the kinds in turn.
    let draw (seed: int) (count: int) (dice: Dice) : RecordedInput =
        let kinds = [ noise; chirp true; chirp false; multisine; hammer; step ]
        kinds[seed % kinds.Length] count dice
