namespace Hosidf.ReferenceSim

open System
open System.Runtime.InteropServices
open System.Threading

/// Simulates a reset loop in time. Every method is deterministic and thread-safe, and ends in bounded time.
/// A bad argument throws ArgumentException; whatever the loop itself does is an Outcome.
[<AbstractClass; Sealed>]
type Simulator =
    static member private Prepare(loop: Loop, injection: Injection, omega: float, isSine: bool, padeOrder: int) =
        Require.validLoop loop injection
        Require.that (padeOrder >= 0 && padeOrder <= Pade.MaxOrder) $"The Pade order must be at most {Pade.MaxOrder}."
        let approximated = if padeOrder > 0 then Network.delays loop injection else []
        HybridSystem.build loop injection omega isSine padeOrder, DelayApproximation(padeOrder, approximated)

    static member private Record
        (
            loop: Loop,
            injection: Injection,
            plan: Tracing.Plan,
            isSine: bool,
            padeOrder: int,
            cancellation: CancellationToken
        ) =
        Require.finite "amplitude" [ plan.Amplitude ]
        Require.that (plan.Samples >= 2 && plan.Samples <= 2_000_000) "A trace has from 2 to 2,000,000 samples."

        let built, delay = Simulator.Prepare(loop, injection, plan.Omega, isSine, padeOrder)

        built
        |> Result.bind (fun system ->
            system.Onset.Value
            |> Result.map (Tracing.record plan delay system (Walker(system, cancellation))))
        |> Result.defaultWith (Tracing.halted delay)

    /// The periodic response to amplitude * sin(2 pi hertz t): in closed loop the one reached from rest, in open loop
    /// the one with zero mean. `fixedResets` gives phases w t over a full period at which to reset, in place of the
    /// trigger's zeros. Delays are true ones, unless `padeOrder` asks for approximants.
    static member SteadyState
        (
            loop: Loop,
            injection: Injection,
            hertz: float,
            [<Optional; DefaultParameterValue(1.0)>] amplitude: float,
            [<Optional; DefaultParameterValue(null: float[])>] fixedResets: float[],
            [<Optional; DefaultParameterValue(0)>] padeOrder: int,
            [<Optional>] cancellation: CancellationToken
        ) : SteadyStateResult =
        Require.positive "frequency" hertz
        Require.positive "amplitude" amplitude
        let fixedPhases = Option.ofObj fixedResets
        Option.iter (Require.finite "reset phases") (Option.map Seq.ofArray fixedPhases)

        let built, delay =
            Simulator.Prepare(loop, injection, Math.Tau * hertz, true, padeOrder)

        let settle =
            if injection = Injection.OpenLoop then
                Settling.openLoop
            else
                Settling.fromRest

        let solve (system: HybridSystem) =
            settle system (Walker(system, cancellation))
            |> Result.map (fun orbit -> OrbitSignals.steadyState system orbit hertz amplitude)

        SteadyStateResult(
            built
            |> Result.bind (Option.foldBack HybridSystem.withFixedResets fixedPhases >> solve),
            delay
        )

    /// The response from rest to amplitude * sin(2 pi hertz t), over so many seconds.
    static member SineTrace
        (
            loop: Loop,
            injection: Injection,
            hertz: float,
            seconds: float,
            samples: int,
            [<Optional; DefaultParameterValue(1.0)>] amplitude: float,
            [<Optional; DefaultParameterValue(0)>] padeOrder: int,
            [<Optional>] cancellation: CancellationToken
        ) : Trace =
        Require.positive "frequency" hertz
        Require.positive "duration" seconds
        Require.that (hertz * seconds <= 1e5) "A trace covers at most 100,000 periods."

        let plan: Tracing.Plan =
            {
                Omega = Math.Tau * hertz
                Seconds = seconds
                Samples = samples
                Amplitude = amplitude
            }

        Simulator.Record(loop, injection, plan, true, padeOrder, cancellation)

    /// The response from rest to a step of the given amplitude at time 0, over so many seconds.
    static member StepTrace
        (
            loop: Loop,
            injection: Injection,
            seconds: float,
            samples: int,
            [<Optional; DefaultParameterValue(1.0)>] amplitude: float,
            [<Optional; DefaultParameterValue(0)>] padeOrder: int,
            [<Optional>] cancellation: CancellationToken
        ) : Trace =
        Require.positive "duration" seconds

        let plan: Tracing.Plan =
            {
                Omega = Math.Tau / seconds
                Seconds = seconds
                Samples = samples
                Amplitude = amplitude
            }

        Simulator.Record(loop, injection, plan, false, padeOrder, cancellation)
