namespace Hosidf.Verification

open System.Collections.Concurrent
open System.Threading
open Hosidf.Analysis.Simulating
open Hosidf.Engine
open Hosidf.ReferenceSim

/// The simulator's side of one loop. It keeps the runs that several checks share. Any thread may ask.
[<Sealed>]
type internal SimulatedLoop(model: SimulatorModel, cancellation: CancellationToken) =
    let runs = ConcurrentDictionary<Injection option * float, Lazy<SteadyStateResult>>()

    /// A HIGS is simulated only on a clock. One with so many samples a period is within 1e-4 of continuous time.
    let fineSamples = 65536.0

    let upToSum =
        { model.Loop with
            C3 = Block.Constant 1.0
            Plant = Block.Constant 1.0
        }

    member _.Model: SimulatorModel = model

    /// Simulates the loop or a part of it, with its resets on the trigger or at given phases.
    member _.Run(part: Loop, injection: Injection, hertz: float, ?resetPhases: float[]) : SteadyStateResult =
        if (Option.ofObj model.Stage).IsNone && model.Loop.Element.Law :? HigsLaw then
            VirtualStage.SteadyState(part, injection, hertz, StageSettings(RateHz = fineSamples * hertz), cancellation)
        else
            model.SteadyState(part, injection, hertz, Option.toObj resetPhases, 0, cancellation)

    member private this.Shared(injection: Injection, hertz: float) =
        runs.GetOrAdd((Some injection, hertz), lazy (this.Run(model.Loop, injection, hertz))).Value

    member this.Closed(input: LoopInput, hertz: float) : SteadyStateResult =
        this.Shared(SimulatorModel.InjectionOf input, hertz)

    member this.Open(hertz: float) : SteadyStateResult = this.Shared(Injection.OpenLoop, hertz)

    /// The open loop up to the sum m + C2 z, as its y. It has a steady state even if the plant is unstable.
    member this.UpToSum(hertz: float) : SteadyStateResult =
        runs.GetOrAdd((None, hertz), lazy (this.Run(upToSum, Injection.OpenLoop, hertz))).Value
