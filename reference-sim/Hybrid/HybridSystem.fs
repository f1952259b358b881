namespace Hosidf.ReferenceSim

open System
open System.Numerics

/// The loop and its input as one autonomous system, with state [w; sin; cos] and the input's phase for time.
/// w is the loop's state minus the base-linear sinusoid, so that small jumps are not lost beside a large sinusoid.
/// Under a step, or at a resonance, nothing is subtracted.
type internal HybridSystem =
    {
        Network: Network
        Flow: Flow
        /// The phasors [x; input; e] of the sinusoid that was subtracted.
        Sinusoid: Complex[] option
        /// A row for each `Tap`.
        Outputs: float[][]
        /// The state after a reset is this matrix times the state before.
        Jump: float[][]
        Rest: float[]
        IsPeriodic: bool
        /// Phases in [0, 2 pi), in order, that take the trigger's place.
        Clock: float[] option
    }

    member this.Order: int = this.Network.Order
    member this.Trigger: float[] = this.Outputs[int Tap.Trigger]

module internal HybridSystem =
    let wrap (phase: float) : float =
        let wrapped = phase - Math.Tau * floor (phase / Math.Tau)

        if wrapped >= 0.0 && wrapped < Math.Tau then
            wrapped
        else
            0.0

    /// Past this size a state counts as diverged, well before anything overflows.
    [<Literal>]
    let Bound = 1e120

    let isBounded (state: float[]) : bool = Dense.largest state < Bound

    /// The full state with the given w, at a phase of the input.
    let stateAt (system: HybridSystem) (phase: float) (w: float[]) : float[] =
        Array.append
            w[.. system.Order - 1]
            (if system.IsPeriodic then
                 [| sin phase; cos phase |]
             else
                 [| 1.0; 0.0 |])

    let private assemble (network: Network) (sinusoid: Complex[] option) (isPeriodic: bool) (clock: float[] option) =
        let n = network.Order

        let phasorOf (i: int) =
            sinusoid |> Option.fold (fun _ phasors -> phasors[i]) Complex.Zero

        let lift (driven: Complex[] -> Complex) (row: float[]) =
            let closed = Network.close network row

            let phasor =
                sinusoid
                |> Option.fold (fun _ phasors -> driven phasors) (Complex(closed[n], 0.0))

            Array.append closed[.. n - 1] [| phasor.Real; phasor.Imaginary |]

        let derivatives = network.Derivatives |> Array.map (lift (fun _ -> Complex.Zero))
        let turn = if isPeriodic then 1.0 else 0.0

        let oscillator =
            [|
                Dense.scaled turn (Dense.basis (n + 2) (n + 1))
                Dense.scaled -turn (Dense.basis (n + 2) n)
            |]

        let jump = Dense.identity (n + 2)

        for i in 0 .. n - 1 do
            jump[i][i] <- network.Gamma[i]
            jump[i][n] <- (network.Gamma[i] - 1.0) * (phasorOf i).Real
            jump[i][n + 1] <- (network.Gamma[i] - 1.0) * (phasorOf i).Imaginary

        let rate = derivatives |> Array.map (Array.take n) |> Dense.norm
        Require.that (rate < 1e15) "The loop's fastest mode is over 1e15 times faster than the input."

        {
            Network = network
            Flow = Flow(Array.append derivatives oscillator, rate)
            Sinusoid = sinusoid
            Outputs = network.Outputs |> Array.map (fun row -> lift (Resolvent.output row) row)
            Jump = jump
            Rest = Array.append (Array.init n (fun i -> -(phasorOf i).Imaginary)) [| 1.0 - turn; turn |]
            IsPeriodic = isPeriodic
            // A loop with nothing to reset runs on a clock that never strikes.
            Clock =
                if Array.forall ((=) 1.0) network.Gamma then
                    Some [||]
                else
                    clock
        }

    /// The loop under sin(phase).
    let underSine (clock: float[] option) (network: Network) : HybridSystem =
        let sinusoid = Resolvent.solve network 1 1.0 (Array.zeroCreate network.Order)
        assemble network sinusoid true (clock |> Option.map (Array.map wrap >> Array.distinct >> Array.sort))

    /// The loop under a unit step.
    let underStep (network: Network) : HybridSystem = assemble network None false None
