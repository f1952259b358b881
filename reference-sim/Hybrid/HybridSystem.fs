namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// The loop and its input as one autonomous system, with state [w; sin; cos] and the input's phase for time.
/// w is the loop's state minus the base-linear sinusoid, so that small jumps are not lost beside a large sinusoid.
/// Under a step, or at a resonance, nothing is subtracted. With true delays, w flows as if they were Pade approximants,
/// and each output is its row times the state, plus the corrections of past events.
type internal HybridSystem =
    {
        /// The network that w belongs to.
        Network: Network
        /// The network with the true delays.
        Exact: Network
        Flow: Flow
        /// The phasors of the sinusoid that was subtracted, as `Resolvent` gives them.
        Sinusoid: Complex[] option
        /// A row for each of the network's outputs.
        Outputs: float[][]
        /// The correction of a jump in each state that resets. Empty without true delays.
        Corrections: DelayCorrection[]
        Rest: float[]
        /// The input's start from rest.
        Onset: Lazy<Result<PastEvent[], Halt>>
        IsPeriodic: bool
        /// Phases in [0, 2 pi), in order, that take the trigger's place.
        FixedResets: float[] option
    }

    member this.Order: int = this.Network.Order
    member this.Trigger: float[] = this.Outputs[int Tap.Trigger]

    member this.Value(output: int, phase: float, state: float[], past: PastEvent[]) : float =
        Dense.dot this.Outputs[output] state + PastEvents.value past output phase

    member this.Slope(output: int, phase: float, state: float[], past: PastEvent[]) : float =
        Dense.dot this.Outputs[output] (this.Flow.Velocity state)
        + PastEvents.slope past output phase

    /// What jumps of the states that reset, in the element's units, add to the state.
    member this.Displacement(jumps: float[]) : float[] =
        let change = Dense.zeros (this.Order + 2)

        for state, jump in Array.zip this.Network.ResetStates jumps do
            change[state.Index] <- jump / this.Network.Unit state

        change

module internal HybridSystem =
    /// The same phase within [0, span).
    let wrapWithin (span: float) (phase: float) : float =
        let wrapped = phase - span * floor (phase / span)
        if wrapped >= 0.0 && wrapped < span then wrapped else 0.0

    let wrap (phase: float) : float = wrapWithin Math.Tau phase

    let isBounded (state: float[]) : bool = Dense.largest state < Flow.Bound

    /// The full state with the given w, at a phase of the input.
    let stateAt (system: HybridSystem) (phase: float) (w: float[]) : float[] =
        Array.append
            w[.. system.Order - 1]
            (if system.IsPeriodic then
                 [| sin phase; cos phase |]
             else
                 [| 1.0; 0.0 |])

    /// `steady` holds the phasors of the network and those of the exact one.
    let private assemble
        (network: Network)
        (exact: Network)
        (steady: (Complex[] * Complex[]) option)
        (isPeriodic: bool)
        =
        let n, closed = network.Order, Network.close network

        let lift (driven: Complex[] -> Complex) (row: float[]) =
            let phasor =
                steady |> Option.fold (fun _ both -> driven (snd both)) (Complex(row[n], 0.0))

            Array.append row[.. n - 1] [| phasor.Real; phasor.Imaginary |]

        let derivatives = closed.Derivatives |> Array.map (lift (fun _ -> Complex.Zero))
        let turn = if isPeriodic then 1.0 else 0.0

        let oscillator =
            [|
                Dense.scaled turn (Dense.basis (n + 2) (n + 1))
                Dense.scaled -turn (Dense.basis (n + 2) n)
            |]

        let atRest (i: int) =
            steady
            |> Option.fold (fun _ (phasors: Complex[], _) -> -phasors[i].Imaginary) 0.0

        Require.that (Network.rate closed < 1e15) "The loop's fastest mode is over 1e15 times faster than the input."

        {
            Network = network
            Exact = exact
            Flow = Flow(Array.append derivatives oscillator, Network.rate closed)
            Sinusoid = Option.map fst steady
            Outputs = Array.map2 (Dense.complexDot >> lift) exact.Outputs closed.Outputs
            Corrections = [||]
            Rest = Array.append (Array.init n atRest) [| 1.0 - turn; turn |]
            Onset = lazy (Ok [||])
            IsPeriodic = isPeriodic
            // A loop with nothing to reset need not watch its trigger.
            FixedResets = if network.ResetStates.Length = 0 then Some [||] else None
        }

    let private withTrueDelays (loop: Loop) (injection: Injection) (omega: float) (isSine: bool) (model: DelayModel) =
        let inPhase = DelayCorrection.stretched (omega * model.Seconds)

        let combine (network: Network) (exact: Network) =
            let steady =
                match isSine, Resolvent.sinusoid network, Resolvent.sinusoid exact with
                | true, Some approximate, Some truth -> Some(approximate, truth)
                | _ -> None

            let phasors (output: int) =
                match steady with
                | Some(approximate, truth) ->
                    Dense.complexDot exact.Outputs[output] truth, Dense.complexDot network.Outputs[output] approximate
                | None -> Complex.Zero, Complex.Zero

            let onset () =
                if isSine then
                    DelayModel.correction model (Sine(omega * model.Seconds, Array.init exact.Outputs.Length phasors))
                else
                    Ok model.OfStep

            let event (correction: DelayCorrection) =
                {
                    Phase = 0.0
                    Jumps = [| 1.0 |]
                    Corrections = [| inPhase correction |]
                }

            { assemble network exact steady isSine with
                Corrections = Array.map inPhase model.OfJumps
                Onset = lazy (onset () |> Result.map (event >> Array.singleton))
            }

        Network.build loop injection omega model.PadeOrder
        |> Result.bind (fun network -> Network.build loop injection omega 0 |> Result.map (combine network))

    /// The loop under sin(omega t), or else under a unit step with 1 / omega for its unit of time.
    /// With a `padeOrder` of 0 its delays are true ones.
    let build (loop: Loop) (injection: Injection) (omega: float) (isSine: bool) (padeOrder: int) =
        if padeOrder = 0 && not (Network.delays loop injection).IsEmpty then
            DelayModel.ofLoop loop injection
            |> Result.bind (withTrueDelays loop injection omega isSine)
        else
            Network.build loop injection omega padeOrder
            |> Result.map (fun network ->
                let sinusoid = if isSine then Resolvent.sinusoid network else None
                assemble network network (sinusoid |> Option.map (fun phasors -> phasors, phasors)) isSine)

    /// The same system with its resets at these phases.
    let withFixedResets (phases: float[]) (system: HybridSystem) : HybridSystem =
        { system with
            FixedResets =
                system.FixedResets
                |> Option.orElse (Some(phases |> Array.map wrap |> Array.distinct |> Array.sort))
        }
