namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// What a correction follows, in a loop that is at rest until time 0.
type internal Stimulus =
    /// A jump of 1 in the reset state with this number.
    | Jump of int
    | UnitStep
    /// The input sin(omega t). The phasors of each output's steady sinusoid, with the true delays and with their
    /// approximants, are taken out of the correction.
    | Sine of omega: float * steady: (Complex * Complex)[]

/// Integrates a loop with true delays. Over a step no longer than the shortest delay, what comes out of each delay is
/// already known. The loop with Pade approximants runs beside it until the two agree. The unit of time is the sum of
/// the delays, which no way round the loop exceeds.
[<Sealed>]
type internal MethodOfSteps(exact: Stepper, approximate: Stepper, stimulus: Stimulus) =
    /// The tail to accept in a series, relative to the largest that its signal has been.
    let resolved = 1e-14
    let maxSteps = 40_000
    /// A response that grows by this factor after its first time round the loop diverges.
    let runaway = 1e30

    /// When the two loops agree, relative to the same size. Rounding errors add up with time.
    let agreement (time: float) = 1e-13 * (1.0 + time / 10.0)

    // Sums of lags with few digits are exact, so that steps come in few lengths, each of which is prepared only once.
    let lags =
        exact.Network.Delayed
        |> Array.map (fun unknown -> Math.ScaleB(Math.Round(Math.ScaleB(exact.Network.Lags[unknown], 46)), -46))

    let omega, steady =
        match stimulus with
        | Sine(omega, steady) -> omega, steady
        | _ -> 0.0, Array.create exact.Network.Outputs.Length (Complex.Zero, Complex.Zero)

    /// The column of a network's rows in which the stimulus enters.
    let origin (network: Network) =
        match stimulus with
        | Jump j -> network.ResetStates[j].Index
        | _ -> network.Order

    let initial (network: Network) =
        match stimulus with
        | Jump j ->
            Dense.scaled (1.0 / network.Unit network.ResetStates[j]) (Dense.basis network.Order (origin network))
        | _ -> Dense.zeros network.Order

    let kinks = Kinks(exact.Closed, lags, origin exact.Network)
    let kinksPassed = ResizeArray<float>()
    let histories = lags |> Array.map (fun _ -> ResizeArray<Piece>())
    let differences = ResizeArray<Piece[]>()
    let outputSizes = steady |> Array.map (fun (phasor, _) -> phasor.Magnitude)
    let historySizes = Dense.zeros lags.Length

    let mutable exactState, approximateState =
        initial exact.Network, initial approximate.Network

    /// Infinite once the approximants have run away. The true loop then goes on alone, to see whether it does too.
    let mutable lastDisagreement = 0.0
    let mutable firstSize = 0.0
    let mutable lastLength = 1.0

    let sinusoid (start: float, length: float) (phasor: Complex) =
        if phasor = Complex.Zero then
            Dense.zeros Chebyshev.nodes.Length
        else
            let atStart = phasor * Complex.FromPolarCoordinates(1.0, omega * start)

            Chebyshev.nodes
            |> Array.map (fun node -> (atStart * Complex.FromPolarCoordinates(1.0, omega * node * length)).Imaginary)
            |> Chebyshev.through

    let input (step: float * float) =
        match stimulus with
        | Jump _ -> Dense.zeros Chebyshev.nodes.Length
        | UnitStep -> Dense.basis Chebyshev.nodes.Length 0
        | Sine _ -> sinusoid step Complex.One

    let outOfDelay (start: float, length: float) (history: ResizeArray<Piece>) (lag: float) =
        let values = Dense.zeros Chebyshev.nodes.Length

        if start + length > lag + Kinks.Blur then
            Piecewise.addAtNodes history (start - lag, length) Kinks.Blur 1.0 values

        Chebyshev.through values

    let isResolved (sizes: float[]) (fits: StepFit[]) =
        Array.forall2 (fun size (fit: StepFit) -> Chebyshev.tail fit.Series <= resolved * max size fit.Scale) sizes fits

    let keep (start: float, length: float) (truth: Stride) (approximation: Stride) =
        let piece (series: float[]) =
            {
                Start = start
                Length = length
                Step = length
                Series = series
            }

        for i, fit in Array.indexed truth.IntoDelays do
            histories[i].Add(piece fit.Series)
            historySizes[i] <- max historySizes[i] fit.Scale

        let difference (output: int) (fit: StepFit) =
            let other = approximation.Outputs[output]
            let series = Dense.plusScaled fit.Series -1.0 other.Series
            Dense.addScaled -1.0 (sinusoid (start, length) (fst steady[output] - snd steady[output])) series
            outputSizes[output] <- max outputSizes[output] (max fit.Scale other.Scale)

            if not (Chebyshev.bound series <= agreement start * outputSizes[output]) then
                lastDisagreement <- max lastDisagreement (start + length)

            piece series

        differences.Add(Array.mapi difference truth.Outputs)
        exactState <- truth.End
        approximateState <- approximation.End
        lastLength <- length

        if start < 2.0 then
            firstSize <- Dense.largest historySizes

        if not (Dense.largest approximateState < Flow.Bound) then
            lastDisagreement <- infinity

    let fastest =
        lazy (List.max [ Network.rate exact.Closed; Network.rate approximate.Closed; omega; 1.0 ])

    /// Covers a stretch without kinks by halving it. A step is at most twice as long as the one before.
    let rec cover (start: float) (length: float) =
        let step = start, length

        let isCovered () =
            let drive = input step
            let delayed = Array.map2 (outOfDelay step) histories lags
            let truth = exact.Step(exactState, Array.append [| drive |] delayed, length)

            let approximation =
                if lastDisagreement < infinity then
                    approximate.Step(approximateState, [| drive |], length)
                else
                    truth

            let isGood =
                length * fastest.Value <= 1.0
                || (isResolved outputSizes truth.Outputs
                    && isResolved outputSizes approximation.Outputs
                    && isResolved historySizes truth.IntoDelays
                    && Chebyshev.tail drive <= resolved
                    && Array.forall2 (fun size series -> Chebyshev.tail series <= resolved * size) historySizes delayed)

            if isGood then
                keep step truth approximation

            isGood

        if
            differences.Count < maxSteps
            && (length > 2.0 * lastLength || not (isCovered ()))
        then
            cover start (length / 2.0)
            cover (start + length / 2.0) (length / 2.0)

    /// The correction, if it dies out within this time.
    member _.Correction(horizon: float) : Result<DelayCorrection, Halt> =
        let rec march (time: float) =
            if
                not (
                    Dense.largest exactState < Flow.Bound
                    && Dense.largest historySizes <= runaway * firstSize
                )
            then
                Error Halt.diverged
            elif time > horizon || differences.Count >= maxSteps then
                Error(Halt.outOfBudget "what the delays add to a response does not die out within the budget of steps")
            elif time >= lastDisagreement + 1.0 - Kinks.Blur && time > 1.0 + Kinks.Blur then
                Ok(DelayCorrection.ofSteps (differences.ToArray()) outputSizes (kinksPassed.ToArray()))
            else
                if kinks.Pass time then
                    kinksPassed.Add time

                let length = min (Array.min lags) (kinks.Next - time)
                cover time length
                march (time + length)

        march 0.0
