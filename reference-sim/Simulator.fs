namespace Hosidf.ReferenceSim

open System
open System.Runtime.InteropServices
open System.Threading

/// Simulates a reset loop in time. Every method is deterministic and thread-safe, and ends in bounded time.
/// A bad argument throws ArgumentException; whatever the loop itself does is an Outcome.
[<AbstractClass; Sealed>]
type Simulator =
    static member private Prepare(loop: Loop, injection: Injection, omega: float, padeOrder: int) =
        Require.validLoop loop injection
        Require.that (padeOrder >= 0 && padeOrder <= Pade.MaxOrder) $"The Pade order must be at most {Pade.MaxOrder}."
        let delays = Network.delays loop injection

        let order =
            if padeOrder > 0 then
                padeOrder
            else
                Pade.defaultOrder (omega * List.max (0.0 :: delays))

        let delay = DelayApproximation(order, delays)

        if padeOrder = 0 && delay.PhaseError(omega / Math.Tau) > 1e-6 then
            Error
                {
                    Outcome = Outcome.NoSteadyState
                    Reason = "the delay spans too many periods of the input for a Pade approximant"
                },
            delay
        else
            Network.build loop injection omega order, delay

    static member private Record
        (
            loop: Loop,
            injection: Injection,
            plan: Tracing.Plan,
            drive: Network -> HybridSystem,
            padeOrder: int,
            cancellation: CancellationToken
        ) =
        Require.finite "amplitude" [ plan.Amplitude ]
        Require.that (plan.Samples >= 2 && plan.Samples <= 2_000_000) "A trace has from 2 to 2,000,000 samples."

        match Simulator.Prepare(loop, injection, plan.Omega, padeOrder) with
        | Error halt, delay -> Tracing.halted delay halt
        | Ok network, delay ->
            let system = drive network
            Tracing.record plan delay system (Walker(system, cancellation))

    /// The periodic response to amplitude * sin(2 pi hertz t): in closed loop the one reached from rest, in open loop
    /// the one with zero mean. `clockedResets` gives phases w t over a full period at which to reset, in place of the
    /// trigger's zeros. A `padeOrder` of 0 leaves the order to the simulator.
    static member SteadyState
        (
            loop: Loop,
            injection: Injection,
            hertz: float,
            [<Optional; DefaultParameterValue(1.0)>] amplitude: float,
            [<Optional; DefaultParameterValue(null: float[])>] clockedResets: float[],
            [<Optional; DefaultParameterValue(0)>] padeOrder: int,
            [<Optional>] cancellation: CancellationToken
        ) : SteadyStateResult =
        Require.positive "frequency" hertz
        Require.positive "amplitude" amplitude
        let clock = Option.ofObj clockedResets
        Option.iter (Require.finite "reset phases") (Option.map Seq.ofArray clock)
        let network, delay = Simulator.Prepare(loop, injection, Math.Tau * hertz, padeOrder)

        let settle =
            if injection = Injection.OpenLoop then
                Settling.openLoop
            else
                Settling.fromRest

        let solve (system: HybridSystem) =
            settle system (Walker(system, cancellation))
            |> Result.map (fun orbit -> SteadyState(system, orbit, hertz, amplitude))

        SteadyStateResult(network |> Result.bind (HybridSystem.underSine clock >> solve), delay)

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

        Simulator.Record(loop, injection, plan, HybridSystem.underSine None, padeOrder, cancellation)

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

        Simulator.Record(loop, injection, plan, HybridSystem.underStep, padeOrder, cancellation)
