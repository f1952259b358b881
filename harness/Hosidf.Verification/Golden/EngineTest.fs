namespace Hosidf.Verification.Golden

open System
open System.Numerics
open MathNet.Numerics.Statistics
open Hosidf.Engine
open Hosidf.Verification.Golden.RigLoop

/// One harmonic of a trace beside the engine's, both for an input of amplitude 1, with the terms of its band.
type HarmonicComparison =
    {
        /// e, y or u.
        Signal: string
        Order: int
        Predicted: Complex
        Recorded: Complex
        /// The size of the signal's first predicted harmonic, to which a check's errors are relative.
        Scale: float
        /// Noise, rounding, and what a slow log folds down.
        Scatter: float
        /// Resets that noise can move to another sample, and a phase of the clock that the trace does not tell.
        Resets: float
        /// The sensor's step.
        Step: float
        /// What is left of the plant's drift after the correction.
        Plant: float
    }

    member this.Difference: float = (this.Predicted - this.Recorded).Magnitude

    /// The largest difference that passes.
    member this.Band: float = this.Scatter + this.Resets + this.Step + this.Plant

/// Holds the recorded harmonics to the exact prediction, with the plant corrected by its drift.
module internal EngineTest =
    /// A stored harmonic has seven digits of the signal's largest.
    let private rounding = 1e-6

    /// A harmonic changes with the frequency by up to about this power of it.
    let private steepest = 5.0

    /// The gains that carry an error to a signal are those without resets, and the resets add up to half as much.
    let private resetMargin = 1.5

    /// From this many samples of doubt, noise can take the trigger through zero three times in place of once.
    let private chatter = 0.5

    /// With this many periods in the common period, noise makes as many resets early as late, and that is scatter.
    let private evenLateness = 8

    /// What the corrected plant leaves of Y_n. To the loop that is an error of the sensor.
    let private leftOver (seen: Observation) (stated: ResetLoop) (loop: ResetLoop) readings (prediction: Prediction) =
        fun (order: int) ->
            match
                readings
                |> List.tryFind (fun (reading: PlantTest.PlantSample) -> reading.Order = order)
            with
            | Some reading -> (reading.Output - plantAt loop (seen.FrequencyOf order) * reading.Input).Magnitude
            | None ->
                (seen.Trace.Rig.Drift + PlantTest.uncertainty seen stated order)
                * prediction.Mean("y", order).Magnitude

    /// The RMS of the sensor's noise, from the least standard error. Unless a period is a whole number of samples, the
    /// jitter of the resets adds to that, and twice the roughness of e from sample to sample is a closer bound.
    let private sensorNoise (seen: Observation) (gains: Map<int, Map<string, float>>) : float =
        let trace = seen.Trace

        let samples =
            float trace.Excitation.Periods * trace.Rig.RateHz
            / trace.Excitation.Frequency.Hertz

        let key = Seq.head trace.Signals.Keys

        let byScatter =
            gains
            |> Seq.map (fun gain -> snd (seen.Recorded(key, gain.Key).Value) / gain.Value[key])
            |> Seq.min
            |> (*) (sqrt samples / 2.0)

        let hasSamples = not (isNull trace.Samples) && trace.Samples.E.Count >= 5

        if not hasSamples && seen.ClockPhases.Periods >= evenLateness then
            min byScatter seen.Resolution
        elif not hasSamples || seen.ClockPhases.Periods = 1 then
            byScatter
        else
            // The fourth difference of white noise has the RMS sqrt 70, and its median size is 0.674 of that.
            Seq.windowed 5 trace.Samples.E
            |> Seq.map (fun e -> abs (e[0] - 4.0 * e[1] + 6.0 * e[2] - 4.0 * e[3] + e[4]))
            |> Statistics.Median
            |> fun median -> min byScatter (2.0 * median / (0.674 * sqrt 70.0))

    /// The samples by which an error of e of this size can move a zero of the trigger.
    let private doubtInSamples (seen: Observation) (loop: ResetLoop) (prediction: Prediction) (error: float) : float =
        let shaping (frequency: Frequency) =
            (filterAt loop loop.C1 frequency * filterAt loop loop.Cs frequency).Magnitude

        let first, signal = seen.FrequencyOf 1, prediction.Middle.Error
        let high = Frequency.FromHertz(first.Hertz * max 1.0 (1.0 / seen.Angle))
        let noiseGain = max 1.0 (shaping high / shaping first)

        prediction.Middle.ResetPhases
        |> Seq.map (fun phase ->
            let step = abs (signal.At phase - signal.At(phase - seen.Angle))
            max (0.1 * seen.Angle * signal.Peak) step)
        |> Seq.fold min (seen.Angle * signal.Peak)
        |> fun slope -> min (noiseGain * error / slope) (0.5 / seen.Angle)

    /// The predictions with each reset as early and as late as noise can make it. A reset that is farther than that
    /// from the next sample stays where it is, and adds nothing to the band.
    let private disturbed (seen: Observation) (loop: ResetLoop) (doubt: float) : Prediction list =
        let sample = 1.0 / seen.Trace.Rig.ControllerRateHz
        let shift = doubt + seen.ClockPhases.Slack / seen.Angle

        [
            // A HIGS does not jump, so noise has no instants to move.
            if loop.Resets && isNull loop.Reset.Higs then
                withEarlyTrigger loop sample shift
                withEarlyTrigger loop sample -shift

                if doubt > chatter then
                    loop.WithGamma(fun gamma -> pown gamma 3)

                    if loop.Reset.Gamma |> Seq.exists (fun gamma -> gamma < 0.0) then
                        loop.WithGamma(fun _ -> 0.0)
        ]
        |> List.map seen.Predict

    /// Each odd harmonic that both sides have.
    let compare
        (seen: Observation)
        (stated: ResetLoop)
        (readings: PlantTest.PlantSample list, loop: ResetLoop, prediction: Prediction)
        : HarmonicComparison[] =
        let orders =
            seen.Orders |> List.filter (fun order -> order <= prediction.HighestOrder)

        let byOrder (find: int -> 'Value) =
            orders |> List.map (fun order -> order, find order) |> Map

        let gains = byOrder (seen.FrequencyOf >> sensorGains loop)
        let left = byOrder (leftOver seen stated loop readings prediction)

        let inError (size: int -> float) =
            orders |> List.sumBy (fun order -> size order * gains[order]["e"])

        let noise = seen.Resolution / 2.0 + 3.0 * sensorNoise seen gains

        let others =
            disturbed seen loop (doubtInSamples seen loop prediction (noise + inError (fun n -> left[n])))

        let numerical = rounding + prediction.Middle.TruncationError.GetValueOrDefault()

        let row (key: string) (order: int) =
            let predicted, (recorded, standardError) =
                prediction.Mean(key, order), seen.Recorded(key, order).Value

            let scale = prediction.Mean(key, 1).Magnitude

            // An error of e also changes the size of the jumps, and with them every harmonic.
            let carried (size: int -> float) =
                resetMargin * size order * gains[order][key]
                + inError (fun n -> size n / float n) / prediction.Mean("e", 1).Magnitude
                  * (if order > 1 then predicted.Magnitude else 0.0)

            let alternatives =
                if seen.ClockPhases.IsKnown then
                    [ for other in others -> other.Mean(key, order) ]
                else
                    [
                        for other in prediction :: others do
                            yield! other.Each(key, order)
                    ]

            {
                Signal = key
                Order = order
                Predicted = predicted
                Recorded = recorded
                Scale = scale
                Scatter =
                    seen.Coverage * standardError
                    + numerical * scale
                    + steepest * float order * seen.ClockPhases.Mismatch * predicted.Magnitude
                    + seen.Folded(prediction, key, order)
                Resets =
                    alternatives
                    |> List.fold (fun most value -> max most (value - predicted).Magnitude) 0.0
                Step = carried (fun _ -> seen.Step)
                Plant = carried (fun n -> left[n])
            }

        [|
            for key in seen.Trace.Signals.Keys do
                for order in orders -> row key order
        |]

    /// The mean period at the points of the trace's waveform, with straight lines between samples as it has them.
    let waveform (seen: Observation) (prediction: Prediction) (key: string) : float[] =
        let points = seen.Trace.Signals[key].Waveform.Count
        let signal, timing = Prediction.SignalOf(prediction.Middle, key), seen.ClockPhases
        let start = timing.Phases[timing.Phases.Length / 2]
        let angle = timing.Frequency.RadiansPerSecond / seen.Trace.Rig.ControllerRateHz

        let at (phase: float) =
            let sample = (phase - start) / angle
            let before = start + angle * floor sample
            Double.Lerp(signal.At before, signal.At(before + angle), sample - floor sample)

        Array.init points (fun point ->
            seq { 0 .. timing.Periods - 1 }
            |> Seq.averageBy (fun period -> at (Math.Tau * (float period + float point / float points))))
