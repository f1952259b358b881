namespace Hosidf.Verification.Golden

open System
open System.Numerics
open MathNet.Numerics.Distributions
open Hosidf.Engine
open Hosidf.Formats.Golden

/// The engine has no answer for a loop that the comparison needs, for this reason.
exception internal UnansweredException of string

/// How a recording's sine lay on the controller's samples. Where a few periods are nearly a whole number of samples,
/// the resets are equally late in all of them, and the prediction must have the same phase of the clock.
type internal ClockPhases =
    {
        /// The frequency to solve at: the recording's, or the simple fraction of the rate that it hardly leaves.
        Frequency: Frequency
        /// The periods of that fraction.
        Periods: int
        /// The sine's phase at a sample, at evenly spread times of the recording, or all that it may have been.
        Phases: float[]
        /// Whether the trace tells the phase.
        IsKnown: bool
        /// How far a phase may be from the nearest of these, in radians.
        Slack: float
        /// How far the stand-in for the frequency or the clock is off, as a share.
        Mismatch: float
    }

/// The engine's harmonics at each phase of the clock.
type internal Prediction =
    {
        Responses: ClosedLoopResponse[]
    }

    static member SignalOf(response: ClosedLoopResponse, key: string) : Signal =
        match key with
        | "e" -> response.Error
        | "y" -> response.Output
        | _ -> response.Control

    member this.Middle: ClosedLoopResponse = this.Responses[this.Responses.Length / 2]

    member this.HighestOrder: int =
        this.Responses |> Seq.map (_.Orders >> Seq.last) |> Seq.min

    member this.Each(key: string, order: int) : Complex[] =
        this.Responses
        |> Array.map (fun response -> Prediction.SignalOf(response, key).Harmonic order)

    member this.Mean(key: string, order: int) : Complex =
        Array.reduce (+) (this.Each(key, order)) / float this.Responses.Length

/// A trace as the three tests see it. All sizes are for an input of amplitude 1.
[<Sealed>]
type internal Observation(trace: GoldenTrace, isSampled: bool, knowsClock: bool) =
    /// The chance that scatter alone takes a harmonic outside its band.
    static let falseAlarm = 1e-4

    /// The longest common period that the engine solves exactly on any plant, in samples.
    static let longestCycle = 32768.0

    static let mostPhases = 8

    let excitation, rig = trace.Excitation, trace.Rig
    let hertz = excitation.Frequency.Hertz

    // The log's rate comes from rounded time stamps, and it is the count of samples that matters.
    let ratio =
        hertz
        / (if rig.LogsEverySample then
               rig.RateHz
           else
               rig.ControllerRateHz)

    /// The phase that the sine gains on M periods in N samples over the recording, in steps of 2 pi / N.
    let slide (periods: float, samples: float) =
        (ratio - periods / samples) * samples * float excitation.Periods / ratio

    let locked (periods: float, samples: float) =
        let isKnown = knowsClock && rig.LogsEverySample && excitation.Phase.HasValue
        let step = Math.Tau / samples

        let first, span =
            if isKnown then
                Math.IEEERemainder(excitation.Phase.Value, step), step * slide (periods, samples)
            else
                0.0, step

        let count = min mostPhases (1 + int (4.0 * float mostPhases * abs span / step))

        {
            Frequency = Frequency.FromHertz(rig.ControllerRateHz * periods / samples)
            Periods = int periods
            Phases = Array.init count (fun i -> first + span * (float i + 0.5) / float count)
            IsKnown = isKnown
            Slack = abs span / (2.0 * float count)
            Mismatch = abs (rig.ControllerRateHz * periods / samples / hertz - 1.0)
        }

    member _.Trace: GoldenTrace = trace

    /// The angle w T of one of the controller's samples.
    member _.Angle: float = Math.Tau * ratio

    member val ClockPhases: ClockPhases =
        seq { for periods in 1 .. excitation.Periods -> float periods, Math.Round(float periods / ratio) }
        |> Seq.takeWhile (fun (_, samples) -> isSampled && samples <= longestCycle)
        |> Seq.tryFind (fun fraction -> abs (slide fraction) <= 1.0)
        |> Option.map locked
        |> Option.defaultValue
            {
                Frequency = excitation.Frequency
                Periods = 1
                Phases = [| 0.0 |]
                IsKnown = true
                Slack = 0.0
                Mismatch = Math.Tau / max longestCycle (1.0 / ratio)
            }

    /// Student's t, by which a standard error is multiplied.
    member val Coverage: float = StudentT.InvCDF(0.0, 1.0, float (excitation.Periods - 1), 1.0 - falseAlarm / 2.0)

    /// The sensor's step.
    member _.Resolution: float = rig.Resolution / excitation.Amplitude

    /// What rounding to that step can put into a harmonic: 2/pi steps at the very most. If y spans A steps, it is
    /// 1/sqrt A from its crests, and four standard deviations of white noise over the samples of a common period.
    member this.Step: float =
        let span =
            match this.Recorded("y", 1), this.Recorded("e", 1) with
            | Some(y, _), _ -> y.Magnitude
            | None, Some(e, _) when excitation.Input <> LoopInput.Noise ->
                (e - this.Input(LoopInput.Reference, 1)).Magnitude
            | _ -> 0.0

        let samples = float this.ClockPhases.Periods * rig.RateHz / hertz
        let random = 4.0 * 2.0 / sqrt (12.0 * samples)

        this.Resolution
        * min (2.0 / Math.PI) (random + sqrt (this.Resolution / (span + Double.Epsilon)))

    /// The odd orders that the trace holds.
    member _.Orders: int list =
        [ 1..2 .. (trace.Signals.Values |> Seq.map _.Harmonics.Count |> Seq.min) ]

    member _.FrequencyOf(order: int) : Frequency =
        Frequency.FromHertz(float order * hertz)

    /// A recorded harmonic with its standard error, if the trace has the signal.
    member _.Recorded(key: string, order: int) : (Complex * float) option =
        match trace.Signals.TryGetValue key with
        | true, signal -> Some(signal.Harmonics[order - 1], signal.Uncertainty.Harmonics[order - 1])
        | _ -> None

    /// The first harmonic of the loop's input at a place, and zero for all else.
    member _.Input(place: LoopInput, order: int) : float =
        if order = 1 && excitation.Input = place then 1.0 else 0.0

    /// The harmonics that fold onto an order in a log that is slower than the controller.
    member _.Folded(prediction: Prediction, key: string, order: int) : float =
        let signal = Prediction.SignalOf(prediction.Middle, key)

        // Over the recording, a line this near to the harmonic does not average out.
        let isNear (other: int) =
            abs (abs (Math.IEEERemainder(float other * hertz, rig.RateHz)) / hertz - float order) < 0.5

        prediction.Middle.Orders
        |> Seq.filter (fun other -> other <> order && not rig.LogsEverySample && isNear other)
        |> Seq.sumBy (fun other -> 2.0 * (signal.Harmonic other).Magnitude)

    member this.Predict(loop: ResetLoop) : Prediction =
        let harmonics = if rig.LogsEverySample then 10 else 1000

        let solve (phase: float) =
            let options =
                ClosedLoopOptions(Input = excitation.Input, Harmonics = harmonics, StartPhase = phase)

            match ClosedLoop.Solve(loop, this.ClockPhases.Frequency, options) with
            | response when response.HasAnswer -> response
            | response -> raise (UnansweredException response.Reason)

        {
            Responses = Array.map solve this.ClockPhases.Phases
        }
