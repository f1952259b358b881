/// The simulator's answers in the form of the engine's.
module internal Hosidf.Verification.Simulated

open System
open System.Numerics
open Hosidf
open Hosidf.Engine
open Hosidf.ReferenceSim

/// One signal, with the orders from 1 to `orders`.
let signalOf (hertz: float) (orders: int) (signal: PeriodicSignal) : ResultSignal =
    ResultSignal(
        Array.init orders (fun index -> signal.Harmonic(index + 1)),
        signal.Peak,
        signal.Rms,
        signal.Mean,
        At = Func<float, float>(fun phase -> signal.At(phase / (Math.Tau * hertz)))
    )

/// A reference, with the signals of the engine's points in their order.
let pointOf (hertz: float) (resetPhases: float[]) (signals: ResultSignal list) : ResultPoint =
    ResultPoint(Frequency.FromHertz hertz, ResultNames.Ok, Signals = signals, ResetPhases = resetPhases)

let private ofState (hertz: float) (state: SteadyState) (signals: ResultSignal list) =
    (pointOf hertz state.ResetPhases signals)
        .Copy(Periods = state.Periods, ResetSamples = (if state.Samples > 0 then state.ResetSamples else null))

/// A closed loop with the figures that follow from its error.
let withFigures (point: ResultPoint) : ResultPoint =
    let error = point.Signals[0]
    point.Copy(PseudoSensitivity = error.Peak, Sigma2 = sqrt 2.0 * error.Rms / error.Harmonics[0].Magnitude - 1.0)

/// The trigger, if its zeros are the resets. One that jumps can change its sign without a reset.
let trigger (hertz: float) (state: SteadyState) : Reliability.Trigger option =
    let signal = signalOf hertz 1 state.Trigger

    let isContinuous (reset: float) =
        abs (signal.At.Invoke(reset + 1e-11) - signal.At.Invoke(reset - 1e-11)) < 1e-6 * signal.Peak

    if Array.forall isContinuous state.ResetPhases then
        Some
            {
                At = signal.At.Invoke
                FirstHarmonic = signal.Harmonics[0]
                Peak = signal.Peak
                Zeros = state.ResetPhases
                Periods = state.Periods
            }
    else
        None

/// The trigger of a response that repeats on a clock, with straight lines between its samples.
let sampledTrigger (hertz: float) (rate: float) (state: SteadyState) : Reliability.Trigger =
    let signal, step = signalOf hertz 1 state.Trigger, Math.Tau * hertz / rate

    let zeroBefore (sample: float) =
        let before, after =
            signal.At.Invoke(step * (sample - 1.0)), signal.At.Invoke(step * sample)

        step * (sample - after / (after - before))

    {
        At = signal.At.Invoke
        FirstHarmonic = signal.Harmonics[0]
        Peak = signal.Peak
        Zeros = Array.map (float >> zeroBefore) state.ResetSamples
        Periods = int (round (float state.Samples * hertz / rate))
    }

/// e, y and u, with the orders from 1 to `orders`.
let closedLoop (hertz: float) (orders: int) (state: SteadyState) : ResultPoint =
    List.map (signalOf hertz orders) [ state.E; state.Y; state.U ]
    |> ofState hertz state
    |> withFigures

/// The harmonics and the resets alone.
let harmonicsOnly (hertz: float) (orders: int) (state: SteadyState) : ResultPoint =
    [ state.E; state.Y; state.U ]
    |> List.map (fun signal -> ResultSignal.OfHarmonics(Array.init orders (fun index -> signal.Harmonic(index + 1))))
    |> ofState hertz state

/// The element's answer to a sine of amplitude 1 at its own input, and the plant's output.
let openLoop (hertz: float) (orders: int) (state: SteadyState) : ResultPoint =
    List.map (signalOf hertz orders) [ state.Cr; state.Y ] |> ofState hertz state

let noSteadyState (result: SteadyStateResult) : string =
    $"The simulator finds no steady state: {result.Reason}."

/// C1 C3 P C4: the way round the loop from the element's output back to its input.
let roundTrip (loop: Loop) (hertz: float) : Complex =
    [ loop.C1; loop.C3; loop.Plant; loop.C4 ]
    |> List.fold (fun product block -> product * block.ResponseAt hertz) Complex.One

/// The loop gain when nothing resets.
let baseLinearGain (loop: Loop) (hertz: float) : Complex =
    roundTrip loop hertz
    * (loop.Element.ResponseAt hertz + loop.C2.ResponseAt hertz)
