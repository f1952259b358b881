namespace Hosidf.Verification.Studies

open System.Collections.Generic
open System.Threading
open Hosidf
open Hosidf.Analysis.Simulating
open Hosidf.Analysis.Sweeps
open Hosidf.Engine
open Hosidf.Formats.Loops
open Hosidf.Measurements.Files
open Hosidf.Verification

/// What a study measures errors from: the simulator, or the exact method if a measured block cannot be fitted.
/// It is asked only where the engine finds a steady state, since a simulation that does not settle takes seconds.
[<Sealed>]
type ReferenceSolution
    private (loaded: LoadedLoop, model: Result<SimulatorModel, string>, cancellation: CancellationToken) =
    /// A common period of the input and the clock has at least so many samples, so a frequency moves by at most 0.5%.
    let fewestSamples = 99.9

    let simulation (input: System.Nullable<LoopInput>) =
        model
        |> Result.toOption
        |> Option.map (fun model -> Simulation(model.Loaded, input, cancellation))

    let settle (input: System.Nullable<LoopInput>) (harmonics: int) (exact: ResultPoint) =
        match simulation input with
        | Some simulation when exact.HasAnswer -> simulation.Waveforms(exact.Frequency, harmonics)
        | _ -> exact

    new(loaded: LoadedLoop, cancellation: CancellationToken) =
        let model =
            try
                Ok(SimulatorModel.Of(loaded, cancellation))
            with :? InputException as error ->
                Error error.Cause

        ReferenceSolution(loaded, model, cancellation)

    /// The loop that the engine solves.
    member _.Loaded: LoadedLoop = loaded

    member _.Cancellation: CancellationToken = cancellation

    member _.IsSimulator: bool = Result.isOk model

    /// Why the exact method stands in for the simulator, as a sentence; or else empty.
    member _.WhyNotSimulator: string =
        match model with
        | Ok _ -> ""
        | Error cause -> cause

    /// A sentence or two on each fit that the simulator runs in place of a measured response.
    member _.FitNotes: IReadOnlyList<string> =
        match model with
        | Ok model -> model.Notes
        | Error _ -> [||]

    /// The same, with the engine on samples of the fits, so that no difference is the fit's own error.
    member this.OnFits() : ReferenceSolution =
        match model with
        | Ok fitted when fitted.Fits.Count > 0 ->
            ReferenceSolution(fitted.OnOwnSamples(System.Func<_, _> FitSamples.grid).Loaded, model, cancellation)
        | _ -> this

    /// About so many frequencies over a band, evenly spaced on a logarithmic axis. For a sampled loop they are below
    /// the Nyquist frequency, and few samples hold a whole number of their periods, so that the answer is exact.
    member _.Grid(band: FrequencyBand, count: int) : IReadOnlyList<Frequency> =
        match loaded.Loop.Sampling with
        | null -> band.Grid count
        | sampling ->
            let rate = sampling.Rate.Hertz

            let onClock (frequency: Frequency) =
                let samples = rate / frequency.Hertz
                let periods = ceil (fewestSamples / samples)
                Frequency.FromHertz(rate * periods / round (periods * samples))

            band.Grid count
            |> Seq.map onClock
            |> Seq.filter (fun frequency -> 2.0 * frequency.Hertz < rate)
            |> Seq.distinct
            |> Seq.sortBy _.Hertz
            |> Array.ofSeq
            :> _

    member _.Open(frequency: Frequency, harmonics: int) : ResultPoint =
        Waveforms.Open(loaded, frequency, harmonics, cancellation)
        |> settle (System.Nullable()) harmonics

    member _.Closed(frequency: Frequency, input: LoopInput, harmonics: int) : ResultPoint =
        Waveforms.Closed(loaded, frequency, ClosedLoopOptions(Input = input, Harmonics = harmonics), cancellation)
        |> settle (System.Nullable input) harmonics

    /// The points of a solved sweep of the exact method, simulated where that has an answer.
    member _.Beside(exact: ResultTable) : IReadOnlyList<ResultPoint> =
        let points = Array.ofSeq exact.Points

        match simulation exact.Input with
        | None -> points
        | Some simulation ->
            points
            |> Array.Parallel.map (fun point ->
                if point.HasAnswer then
                    Seq.head (simulation.Sweep([| point.Frequency |], 3).Points)
                else
                    point)
            :> _
