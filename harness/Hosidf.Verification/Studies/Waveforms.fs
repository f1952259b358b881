namespace Hosidf.Verification.Studies

open System
open System.Collections.Generic
open System.Numerics
open Hosidf.Engine
open Hosidf.Formats.Loops

/// A periodic signal under the input sin(w t), from the engine or from the simulator.
type Periodic =
    {
        /// The value at a phase w t.
        At: Func<float, float>
        Harmonic: Func<int, Complex>
        /// The highest order that Harmonic knows.
        LastOrder: int
        Mean: float
        Rms: Lazy<float>
        Peak: Lazy<float>
    }

/// A steady state at one frequency, or the reason why there is none.
type Waveforms =
    {
        /// m and y in open loop, and e, y and u in closed loop. Empty if there is no answer.
        Signals: IReadOnlyDictionary<string, Periodic>
        ResetPhases: float[]
        /// Empty if there is an answer.
        Reason: string
    }

    member this.Exists: bool = this.Signals.Count > 0

    static member internal Missing(reason: string) : Waveforms =
        {
            Signals = readOnlyDict []
            ResetPhases = [||]
            Reason = reason
        }

/// The engine's steady states.
module Predicted =
    let private periodic (response: Response) (signal: Signal) =
        {
            At = Func<_, _> signal.At
            Harmonic = Func<_, _> signal.Harmonic
            LastOrder = Seq.last response.Orders
            Mean = signal.Mean
            Rms = lazy signal.Rms
            Peak = lazy signal.Peak
        }

    /// Cr_n belongs to a sine of amplitude 1 at the element, and C1 scales and shifts that sine.
    let private behind (c1: Complex) (element: Periodic) =
        { element with
            At = Func<_, _>(fun phase -> c1.Magnitude * element.At.Invoke(phase + c1.Phase))
            Harmonic =
                Func<_, _>(fun order ->
                    element.Harmonic.Invoke order
                    * Complex.FromPolarCoordinates(c1.Magnitude, float order * c1.Phase))
            Mean = c1.Magnitude * element.Mean
            Rms = lazy (c1.Magnitude * element.Rms.Value)
            Peak = lazy (c1.Magnitude * element.Peak.Value)
        }

    let private steady (response: Response) (signals: unit -> (string * Periodic) list) =
        if response.Status = ResponseStatus.Ok then
            {
                Signals = readOnlyDict (signals ())
                ResetPhases = Array.ofSeq response.ResetPhases
                Reason = ""
            }
        else
            Waveforms.Missing response.Reason

    let internal openWith
        (view: Signal -> Signal)
        (loaded: LoadedLoop)
        (frequency: Frequency)
        (count: int)
        : Waveforms =
        let response = OpenLoop.Solve(loaded.Loop, frequency, count)
        let read = view >> periodic response

        steady response (fun () ->
            [
                "m", behind (loaded.Loop.C1.ResponseAt frequency) (read response.Element)
                "y", read response.Output
            ])

    let internal closedWith
        (view: Signal -> Signal)
        (loaded: LoadedLoop)
        (frequency: Frequency)
        (options: ClosedLoopOptions)
        : Waveforms =
        let response = ClosedLoop.Solve(loaded.Loop, frequency, options)
        let read = view >> periodic response

        steady response (fun () ->
            [
                "e", read response.Error
                "y", read response.Output
                "u", read response.Control
            ])

    /// The sum of so many odd harmonics of Theorem 1.
    [<CompiledName "OpenSeries">]
    let openSeries (loaded: LoadedLoop) (frequency: Frequency) (harmonics: int) : Waveforms =
        openWith _.Series loaded frequency harmonics

    /// The whole signals for the exact method, and the sum of the harmonics for the others.
    [<CompiledName "Closed">]
    let closed (loaded: LoadedLoop) (frequency: Frequency) (options: ClosedLoopOptions) : Waveforms =
        closedWith id loaded frequency options
