namespace Hosidf.ReferenceSim

open System
open System.Threading

/// What a loop did after its input had stopped.
type FreeRunResult =
    {
        /// The powers of ten by which it grew. A run ends early at +-30.
        Decades: float
        /// Completed, or what stopped the run before its time.
        Outcome: Outcome
        Reason: string
    }

module private FreeRuns =
    /// No transient is this large, in powers of ten.
    [<Literal>]
    let private Decisive = 30.0

    let private completed (decades: float) =
        {
            Decades = decades
            Outcome = Outcome.Completed
            Reason = ""
        }

    let private halted (decades: float) (halt: Halt) =
        {
            Decades =
                if halt.Outcome = Outcome.Diverged then
                    infinity
                else
                    decades
            Outcome = halt.Outcome
            Reason = halt.Reason
        }

    /// The size of a stretch is the largest peak of e, u and the trigger, each over its own peak under the sine.
    let sampled (rig: Rig) (ratio: float, periods: int) (samples: float) (cancellation: CancellationToken) =
        let taps = [| int Tap.E; int Tap.U; int Tap.Trigger |]
        let length = int (Math.Round(float periods / ratio))
        let stretch = max length 256

        let peaks (input: int -> float) =
            cancellation.ThrowIfCancellationRequested()
            let largest = Dense.zeros taps.Length

            for k in 0 .. stretch - 1 do
                if rig.IsBounded then
                    rig.Step(input k)

                    for i in 0 .. taps.Length - 1 do
                        largest[i] <- max largest[i] (abs rig.Signals[taps[i]])

            largest

        let driven =
            peaks (fun k ->
                if k < length then
                    Double.SinPi(2.0 * ratio * float k)
                else
                    0.0)

        let rec follow (taken: float) =
            let decades =
                Array.map2 (fun now first -> if first > 0.0 then now / first else 0.0) (peaks (fun _ -> 0.0)) driven
                |> Array.max
                |> log10

            if not rig.IsBounded then
                halted decades Halt.diverged
            elif abs decades > Decisive || taken >= samples then
                completed decades
            else
                follow (taken + float stretch)

        follow (float stretch)

    /// The state is brought back to a size of 1 after each period, which changes nothing in a homogeneous loop.
    let continuous (system: HybridSystem) (onset: PastEvent[]) (walker: Walker) (periods: int) (freePeriods: float) =
        let period (start: Position) =
            let stretch = walker.Walk(start, Math.Tau)
            walker.Rewind stretch.End, stretch.Halt

        let sizeOf (position: Position) =
            Dense.largest position.State[.. system.Order - 1]

        let unitSized (position: Position) =
            let factor = 1.0 / sizeOf position

            { position with
                State = Array.append (Dense.scaled factor position.State[.. system.Order - 1]) [| 0.0; 0.0 |]
                Past = Array.map (PastEvents.shifted 0.0 factor) position.Past
            }

        let rec free (position: Position) (decades: float) (taken: float) =
            if sizeOf position = 0.0 then
                completed -infinity
            elif abs decades > Decisive || taken >= freePeriods then
                completed decades
            else
                match period (unitSized position) with
                | _, Some halt -> halted decades halt
                | next, None -> free next (decades + log10 (sizeOf next)) (taken + 1.0)

        // To stop the sine is to subtract one that starts now.
        let rec driven (position: Position) (left: int) =
            match left, lazy (period position) with
            | 0, _ ->
                let stopped =
                    { position with
                        State = Dense.plusScaled position.State -1.0 system.Rest
                        Past = Array.append (Array.map (PastEvents.shifted 0.0 -1.0) onset) position.Past
                    }

                free stopped 0.0 0.0
            | _, Lazy(_, Some halt) -> halted 0.0 halt
            | _, Lazy(next, None) -> driven next (left - 1)

        driven (walker.Start(0.0, system.Rest, onset)) periods

    let orHalt (result: Result<FreeRunResult, Halt>) : FreeRunResult = Result.defaultWith (halted 0.0) result

/// The free response of a closed loop. A bad argument throws ArgumentException.
[<AbstractClass; Sealed>]
type FreeResponse =
    /// From rest, whole periods of a sine, and then no input for so many seconds. Without a clock time is continuous.
    static member After
        (
            loop: Loop,
            clock: StageSettings option,
            (injection: Injection, hertz: float, periods: int),
            seconds: float,
            cancellation: CancellationToken
        ) : FreeRunResult =
        Require.validLoop loop injection
        Require.positive "frequency" hertz
        Require.positive "duration" seconds

        match clock with
        | Some stage ->
            let rig = Rig(SampledLoop.create loop.Homogeneous stage, injection, StageSettings())
            FreeRuns.sampled rig (hertz / stage.RateHz, periods) (seconds * stage.RateHz) cancellation
        | None ->
            HybridSystem.build loop injection (Math.Tau * hertz) true 0
            |> Result.bind (fun system ->
                system.Onset.Value
                |> Result.map (fun onset ->
                    FreeRuns.continuous system onset (Walker(system, cancellation)) periods (seconds * hertz)))
            |> FreeRuns.orHalt
