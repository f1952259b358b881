namespace Hosidf.Verification.Studies

open System
open System.Collections.Generic
open System.Threading
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Formats.Results
open Hosidf.ReferenceSim
open Hosidf.Verification

/// What a study measures errors from: the simulator where it holds to rounding, and otherwise the exact method.
/// It is asked only where the engine finds a steady state, since a simulation that does not settle takes seconds.
[<Sealed>]
type Yardstick(loaded: LoadedLoop, cancellation: CancellationToken) =
    /// Ten times the longest series of a study.
    let harmonics = 2000

    let model =
        match SimulatorLoop.tryOfLoop loaded.Loop with
        | Error _ -> Error "the loop has a measured block, and the simulator needs a model"
        | Ok loop when
            [ loop.C1; loop.C2; loop.C3; loop.C4; loop.Cs; loop.Plant ]
            |> List.exists (fun block -> block.Delay > 0.0)
            ->
            Error "the loop has a delay, which the simulator only approximates"
        | Ok loop -> Ok loop

    let periodic (frequency: Frequency) (signal: PeriodicSignal) : Periodic =
        {
            At = Func<_, _>(fun phase -> signal.At(phase / frequency.RadiansPerSecond))
            Harmonic = Func<_, _> signal.Harmonic
            LastOrder = 2 * harmonics - 1
            Mean = signal.Mean
            Rms = lazy signal.Rms
            Peak = lazy signal.Peak
        }

    let settle (injection: Injection) (frequency: Frequency) (exact: Waveforms) =
        match model with
        | Ok loop when exact.Exists ->
            let result =
                Simulator.SteadyState(loop, injection, frequency.Hertz, 1.0, null, 0, cancellation)

            if result.Outcome = Outcome.Completed then
                let state = result.State

                {
                    Signals =
                        [ "e", state.E; "m", state.M; "u", state.U; "y", state.Y ]
                        |> List.filter (fst >> exact.Signals.ContainsKey)
                        |> List.map (fun (key, signal) -> key, periodic frequency signal)
                        |> readOnlyDict
                    ResetPhases = state.ResetPhases
                    Reason = ""
                }
            else
                Waveforms.Missing $"The simulator finds no steady state: {result.Reason}."
        | _ -> exact

    /// The simulator has harmonics of its own, so the engine need only say whether there is a steady state.
    let engineHarmonics = if Result.isOk model then 100 else harmonics

    member _.Loaded: LoadedLoop = loaded

    member _.Cancellation: CancellationToken = cancellation

    member _.IsSimulator: bool = Result.isOk model

    /// Why the exact method stands in for the simulator, as a clause; or else empty.
    member _.WhyNotSimulator: string =
        match model with
        | Error reason -> reason
        | Ok _ -> ""

    member _.Open(frequency: Frequency) : Waveforms =
        Predicted.openWith id loaded frequency engineHarmonics
        |> settle Injection.OpenLoop frequency

    member _.Closed(frequency: Frequency, input: LoopInput) : Waveforms =
        ClosedLoopOptions(Input = input, Harmonics = engineHarmonics)
        |> Predicted.closed loaded frequency
        |> settle (SimulatorLoop.injection input) frequency

    /// The points of a solved sweep of the exact method, simulated where that has an answer.
    member this.Beside(exact: ResultTable) : IReadOnlyList<ResultPoint> =
        let points = Array.ofSeq exact.Points

        if this.IsSimulator then
            let simulation = Simulation(loaded, exact.Input, cancellation)

            points
            |> Array.Parallel.map (fun point ->
                if point.IsOk then
                    Seq.head (simulation.Sweep([| point.Frequency |], 3).Points)
                else
                    point)
            :> _
        else
            points
