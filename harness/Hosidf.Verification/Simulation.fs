namespace Hosidf.Verification

open System
open System.Collections.Generic
open System.Threading
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Formats.Results
open Hosidf.ReferenceSim

/// The simulator's answers in the records that the engine's answers take.
module private SimulatedResult =
    let status (outcome: Outcome) : string =
        match outcome with
        | Outcome.Completed -> ResultNames.Ok
        | Outcome.Diverged -> ResultNames.Of ResponseStatus.Unstable
        | Outcome.Chattering -> ResultNames.Of ResponseStatus.Chattering
        | Outcome.IllPosed -> ResultNames.Of ResponseStatus.NotApplicable
        | Outcome.Subharmonic -> "subharmonic"
        | _ -> ResultNames.Of ResponseStatus.NoSteadyState

    let sentence (clause: string) : string =
        if clause = "" then
            null
        else
            $"{Char.ToUpperInvariant clause[0]}{clause[1..]}."

    let pade (delay: DelayApproximation) (frequency: Frequency) : PadeNote =
        if delay.Order = 0 then
            null
        else
            PadeNote(delay.Order, frequency, Double.RadiansToDegrees(delay.PhaseError frequency.Hertz))

    let private signal (orders: int[]) (signal: PeriodicSignal) =
        ResultSignal(Array.map signal.Harmonic orders, signal.Peak, signal.Rms, signal.Mean)

    /// Cr_n is the element's answer to a sine of amplitude 1 at its own input, so m is scaled to that.
    let private element (orders: int[]) (state: SteadyState) =
        let first = (state.M.Harmonic 1).Magnitude

        let scale =
            if first = 0.0 then
                0.0
            else
                (state.ElementHarmonic 1).Magnitude / first

        ResultSignal(
            Array.map state.ElementHarmonic orders,
            scale * state.M.Peak,
            scale * state.M.Rms,
            scale * state.M.Mean
        )

    let private warnings (delay: DelayApproximation) (highestHertz: float) =
        [|
            if Double.RadiansToDegrees(delay.PhaseError highestHertz) > 1.0 then
                "At the highest harmonics the Pade approximant misses the delay by more than 1 degree."
        |]

    let point (isOpen: bool) (harmonics: int) (frequency: Frequency) (result: SteadyStateResult) : ResultPoint =
        if result.Outcome <> Outcome.Completed then
            ResultPoint(frequency, status result.Outcome, Reason = sentence result.Reason)
        else
            let state = result.State
            let last = 2 * harmonics - 1
            let orders = [| 1 .. (if state.IsHalfWaveSymmetric then 2 else 1) .. last |]

            let signals =
                if isOpen then
                    [| element orders state; signal orders state.Y |]
                else
                    Array.map (signal orders) [| state.E; state.Y; state.U |]

            ResultPoint(
                frequency,
                ResultNames.Ok,
                Orders = orders,
                ResetPhases = state.ResetPhases,
                Signals = signals,
                Warnings = warnings result.Delay (float last * frequency.Hertz),
                ErrorEstimate = state.ErrorEstimate,
                Pade = pade result.Delay frequency
            )

/// Runs the reference simulator on a loop file. Without an input the loop is open.
/// Throws ArgumentException if the loop has a measured block.
[<Sealed>]
type Simulation(loaded: LoadedLoop, input: Nullable<LoopInput>, cancellation: CancellationToken) =
    let loop = SimulatorLoop.ofLoop loaded.Loop
    let isOpen = not input.HasValue

    let injection =
        if isOpen then
            Injection.OpenLoop
        else
            SimulatorLoop.injection input.Value

    let ofTrace (padeFrequency: Frequency) (trace: Trace) =
        let columns =
            if isOpen then
                [ "m", trace.M; "y", trace.Y ]
            else
                [ "e", trace.E; "y", trace.Y; "u", trace.U ]

        ResultTrace(
            loaded.Name,
            ResultNames.Simulated,
            trace.Time,
            [|
                for key, values in (ResultTrace.InputKey, trace.Input) :: columns -> TraceSignal(key, values)
            |],
            trace.ResetTimes,
            Status = SimulatedResult.status trace.Outcome,
            Reason = SimulatedResult.sentence trace.Reason,
            Pade = SimulatedResult.pade trace.Delay padeFrequency
        )

    /// The phases w t over a full period at which a steady state resets, or null to reset at the trigger's zeros.
    member val ClockedResets: float[] = null with get, set

    /// The order of the approximant of a delay, or 0 to leave it to the simulator.
    member val PadeOrder: int = 0 with get, set

    member private this.Settle(frequency: Frequency) =
        Simulator.SteadyState(loop, injection, frequency.Hertz, 1.0, this.ClockedResets, this.PadeOrder, cancellation)

    /// The steady states, with orders up to 2 * harmonics - 1.
    member this.Sweep(frequencies: IReadOnlyList<Frequency>, harmonics: int) : ResultTable =
        let solve (frequency: Frequency) =
            cancellation.ThrowIfCancellationRequested()
            SimulatedResult.point isOpen harmonics frequency (this.Settle frequency)

        let points = ResultTable.InBatches(frequencies, harmonics, Array.Parallel.map solve)
        ResultTable(loaded.Name, ResultNames.Simulated, input, points)

    /// One period of the steady state, or null if there is none.
    member this.OnePeriod(frequency: Frequency) : ResultTrace =
        let result = this.Settle frequency

        if result.Outcome <> Outcome.Completed then
            null
        else
            let state = result.State

            let signals =
                if isOpen then
                    [ "m", state.M; "y", state.Y ]
                else
                    [ "e", state.E; "y", state.Y; "u", state.U ]

            let overPhase (key: string, signal: PeriodicSignal) =
                struct (key, Func<float, float>(fun phase -> signal.At(phase / frequency.RadiansPerSecond)))

            ResultTrace.OnePeriod(
                loaded.Name,
                ResultNames.Simulated,
                frequency,
                state.ResetPhases,
                List.map overPhase signals,
                SimulatedResult.pade result.Delay frequency
            )

    /// The response from rest to a sine of amplitude 1.
    member this.FromRest(frequency: Frequency, seconds: float, samples: int) : ResultTrace =
        Simulator.SineTrace(loop, injection, frequency.Hertz, seconds, samples, 1.0, this.PadeOrder, cancellation)
        |> ofTrace frequency

    /// The response from rest to a step of 1. The error of a Pade approximant is given at the top of the loop's band.
    member this.Step(seconds: float, samples: int) : ResultTrace =
        Simulator.StepTrace(loop, injection, seconds, samples, 1.0, this.PadeOrder, cancellation)
        |> ofTrace loaded.Band.To
