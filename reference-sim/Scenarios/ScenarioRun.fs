namespace Hosidf.ReferenceSim

open System
open System.Threading

/// The limit on the force, feedforward included.
type ForceLimit =
    {
        Low: float
        High: float
        /// Whether an integrator skips an input that pushes the force further past its limit.
        AntiWindup: bool
    }

/// The inputs of a run, each with a value for every sample.
type RunInputs =
    {
        Reference: float[]
        Feedforward: float[]
        /// It is added to the force after the limit.
        Disturbance: float[]
        /// It is added to y before the encoder.
        Noise: float[]
    }

/// A run from rest. It stops early if the loop overflows.
type RunRecord =
    {
        /// The true r - y.
        Error: float[]
        Force: float[]
        ResetSamples: int[]
        SaturatedSamples: int[]
        /// The first sample at which rounding error could have changed a reset or a count of the encoder.
        /// From there on, two right computations may part.
        FirstCloseCall: int option
    }

/// The loop with its encoder and its limit, by plain recursion. A bad argument throws ArgumentException.
[<AbstractClass; Sealed>]
type ScenarioRun =
    /// `step` is the encoder's, or 0.
    static member Of
        (
            loop: Loop,
            settings: StageSettings,
            step: float,
            limit: ForceLimit option,
            inputs: RunInputs,
            cancellation: CancellationToken
        ) : RunRecord =
        // A decision is a close call if a change of this share of the largest value so far would turn it.
        let closeCall = 1e-11
        let sampled = SampledLoop.create loop settings

        let c1, c2, c3 =
            HoldingChain sampled.OfC1, HoldingChain sampled.OfC2, HoldingChain sampled.OfC3

        let c4, cs = Chain sampled.OfC4, Chain sampled.OfCs
        let element, plant = ResettingRunner sampled, Runner sampled.OfPlant
        let elementShare = lazy (Integrators.share [ sampled.OfElement ])

        let skipInElement (input: float) =
            for i in 0 .. element.Runner.State.Length - 1 do
                element.Runner.State[i] <- element.Runner.State[i] - input * elementShare.Value[i]

        let ofC1, ofElement, ofC2, ofC3 =
            Integrators.slowGain sampled.OfC1,
            Integrators.slowGain [ sampled.OfElement ],
            Integrators.slowGain sampled.OfC2,
            Integrators.slowGain sampled.OfC3

        let errors, forces = ResizeArray<float>(), ResizeArray<float>()

        let resets, saturated, closeCalls =
            ResizeArray<int>(), ResizeArray<int>(), ResizeArray<int>()

        let mutable position = 0.0
        let mutable largest = 0.0
        let mutable largestTrigger = 0.0
        let mutable largestError = 0.0

        while errors.Count < inputs.Reference.Length && abs position < Flow.Bound do
            cancellation.ThrowIfCancellationRequested()
            let k = errors.Count
            let sensed = position + inputs.Noise[k]

            let counted =
                if step > 0.0 then
                    step * Math.Round(sensed / step)
                else
                    sensed

            let e = inputs.Reference[k] - c4.Step counted
            let z = c1.Step e
            let trigger = cs.Step z
            let sum = element.Step(z, trigger) + c2.Step z
            let wanted = c3.Step sum + inputs.Feedforward[k]

            let force =
                limit
                |> Option.fold (fun asked bounds -> Math.Clamp(asked, bounds.Low, bounds.High)) wanted

            if force <> wanted then
                saturated.Add k

                for skip, input, gain in
                    [
                        c1.Skip, e, ofC1 * (ofElement + ofC2) * ofC3
                        skipInElement, z, ofElement * ofC3
                        c2.Skip, z, ofC2 * ofC3
                        c3.Skip, sum, ofC3
                    ] do
                    if limit.Value.AntiWindup && gain * input * (wanted - force) > 0.0 then
                        skip input

            if element.HasReset then
                resets.Add k

            largest <- max largest (max (abs sensed) (abs inputs.Reference[k]))
            largestError <- max largestError (abs e)
            largestTrigger <- max largestTrigger (abs trigger)

            // The error is a difference of two positions, so it has their rounding error.
            let isCloseCall =
                (largestTrigger > 0.0
                 && abs trigger < closeCall * largestTrigger * largest / largestError
                 && not (step > 0.0 && e = 0.0 && trigger = 0.0))
                || (step > 0.0 && step / 2.0 - abs (sensed - counted) < closeCall * largest)

            if isCloseCall && closeCalls.Count = 0 then
                closeCalls.Add k

            errors.Add(inputs.Reference[k] - position)
            forces.Add force
            position <- plant.Step(force + inputs.Disturbance[k])

        {
            Error = errors.ToArray()
            Force = forces.ToArray()
            ResetSamples = resets.ToArray()
            SaturatedSamples = saturated.ToArray()
            FirstCloseCall = Seq.tryHead closeCalls
        }

/// The figures of a run, straight from their definitions.
module RunFigures =
    /// The samples from `first` to the first from which the error stays in the band, or None if the last is outside.
    let settling (band: float) (first: float) (errors: float[]) : float option =
        match Array.tryFindIndexBack (fun error -> not (abs error <= band)) errors with
        | Some last when last = errors.Length - 1 -> None
        | Some last -> Some(max 0.0 (float (last + 1) - first))
        | None -> Some 0.0

    /// The largest size of the mean, and the largest standard deviation, over all windows of so many samples.
    let maAndMsd (length: int) (errors: float[]) : float * float =
        let mutable ma, msd = 0.0, 0.0

        for start in 0 .. errors.Length - length do
            let mutable sum = 0.0
            let mutable squares = 0.0

            for k in start .. start + length - 1 do
                sum <- sum + errors[k]

            for k in start .. start + length - 1 do
                squares <- squares + pown (errors[k] - sum / float length) 2

            ma <- max ma (abs sum / float length)
            msd <- max msd (sqrt (squares / float length))

        ma, msd
