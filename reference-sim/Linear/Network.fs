namespace Hosidf.ReferenceSim

/// The first of a network's `Outputs`.
type internal Tap =
    | E = 0
    | Y = 1
    | U = 2
    | M = 3
    | Z = 4
    | Trigger = 5

/// A state that resets.
type internal ResetState =
    {
        /// Its place among the network's states.
        Index: int
        /// The output that gives it in the element's own unit.
        Output: int
        /// A reset adds this multiple of the state to it.
        JumpFactor: float
    }

/// The loop between resets, in balanced states x and with phase for time. Every row is over [x; input; unknowns].
/// The unknowns are e and the outputs of the delays. Keeping e as an unknown of its own spares it the cancellation in
/// r - y where the loop gain is high.
type internal Network =
    {
        Derivatives: float[][]
        /// The row that each unknown equals, one lag earlier.
        Equations: float[][]
        /// Each unknown's delay, as a phase.
        Lags: float[]
        /// A row for each `Tap`, and then one for each state that resets.
        Outputs: float[][]
        ResetStates: ResetState[]
    }

    member this.Order: int = this.Derivatives.Length

    /// The place of an unknown in a row.
    member this.Column(unknown: int) : int = this.Order + 1 + unknown

    /// The unknowns that are outputs of delays.
    member this.Delayed: int[] =
        Array.filter (fun unknown -> this.Lags[unknown] > 0.0) [| 0 .. this.Lags.Length - 1 |]

    /// The element's own unit of a state that resets, per unit of the balanced state.
    member this.Unit(state: ResetState) : float = this.Outputs[state.Output][state.Index]

module internal Network =
    /// Closer than this to -1, the feedthrough round a loop leaves its signals undetermined.
    [<Literal>]
    let private IllPosedDistance = 1e-12

    let private links (loop: Loop) (injection: Injection) =
        let inUse =
            if injection = Injection.OpenLoop then
                { loop with C4 = Block.Constant 0.0 }
            else
                loop

        inUse, inUse.Blocks |> List.collect (snd >> Circuit.ofBlock)

    /// The delays that take part in a simulation, in seconds.
    let delays (loop: Loop) (injection: Injection) : float list =
        Circuit.delays (snd (links loop injection))

    let private mapRows (change: float[] -> float[]) (network: Network) =
        { network with
            Derivatives = Array.map change network.Derivatives
            Equations = Array.map change network.Equations
            Outputs = Array.map change network.Outputs
        }

    let private tryClose (network: Network) =
        let eliminate (soFar: Network) (unknown: int) =
            let column, equation = soFar.Column unknown, soFar.Equations[unknown]

            let substitute (row: float[]) =
                Dense.plusScaled row (row[column] / (1.0 - equation[column])) equation
                |> Array.updateAt column 0.0

            if soFar.Lags[unknown] > 0.0 then
                Some soFar
            elif abs (1.0 - equation[column]) < IllPosedDistance then
                None
            else
                Some(mapRows substitute soFar)

        [ network.Lags.Length - 1 .. -1 .. 0 ]
        |> List.fold (fun soFar unknown -> soFar |> Option.bind (fun left -> eliminate left unknown)) (Some network)

    /// The same network with no row that depends on an undelayed unknown.
    let close (network: Network) : Network = (tryClose network).Value

    let private connect (whole: Loop) (injection: Injection) (omega: float) (padeOrder: int) =
        let loop, linear = links whole injection
        let element = [ Filter [ Realisation.ofElement loop.Element ] ]
        let wiring = Wiring(element @ linear, padeOrder)
        let wire (block: Block) = wiring.Wire(Circuit.ofBlock block)

        let withInput (enters: bool) (signal: float[]) =
            Dense.plusScaled signal (if enters then 1.0 else 0.0) wiring.Input

        let e = wiring.FirstUnknown
        let z = wire loop.C1 e
        let firstOfElement = wiring.Derivatives.Length
        let m = wire loop.Element.After (wiring.Wire element z)
        let trigger = wire loop.Cs z
        let u = wire loop.C3 (Dense.plusScaled m 1.0 (wire loop.C2 z))
        let y = wire loop.Plant (withInput (injection = Injection.Disturbance) u)
        let sensed = wire loop.C4 (withInput (injection = Injection.Noise) y)
        let taps = [| e; y; u; m; z; trigger |]

        let feedback =
            Dense.scaled -1.0 sensed
            |> withInput (injection = Injection.Reference || injection = Injection.OpenLoop)

        let resetStates =
            Array.indexed loop.Element.Gamma
            |> Array.filter (snd >> (<>) 1.0)
            |> Array.mapi (fun k (i, gamma) ->
                {
                    Index = firstOfElement + i
                    Output = taps.Length + k
                    JumpFactor =
                        loop.Element.Law.JumpFactor gamma
                        |> Option.defaultWith (fun () ->
                            raise (System.ArgumentException "The element needs a sample rate to be simulated."))
                })

        {
            Derivatives = wiring.Derivatives |> Array.map (Array.map (fun entry -> entry / omega))
            Equations = Array.append [| feedback |] wiring.Equations
            Lags = Dense.scaled omega wiring.Delays
            Outputs = Array.append taps [| for state in resetStates -> wiring.State state.Index |]
            ResetStates = resetStates
        }

    /// Scales the states, and the outputs of the delays, through which the loop closes.
    let private balance (network: Network) (closed: Network) =
        let columns =
            Array.append [| 0 .. network.Order - 1 |] (Array.map network.Column network.Delayed)

        let scales = Array.create (network.Column network.Lags.Length) 1.0

        Array.append closed.Derivatives [| for unknown in network.Delayed -> closed.Equations[unknown] |]
        |> Array.map (fun row -> Array.map (Array.get row) columns)
        |> Dense.balancingScales
        |> Array.iter2 (Array.set scales) columns

        let rescaled = mapRows (Array.map2 (*) scales) network

        { rescaled with
            Derivatives = rescaled.Derivatives |> Array.mapi (fun i -> Dense.scaled (1.0 / scales[i]))
            Equations =
                rescaled.Equations
                |> Array.mapi (fun i -> Dense.scaled (1.0 / scales[network.Column i]))
        }

    /// The network of a loop whose unit of time is 1 / omega. With a `padeOrder` of 0 its delays are true ones.
    let build (loop: Loop) (injection: Injection) (omega: float) (padeOrder: int) : Result<Network, Halt> =
        let network = connect loop injection omega padeOrder

        match tryClose network with
        | None ->
            "the loop is ill-posed: its direct feedthrough is -1, so e has no unique value"
            |> Halt.because Outcome.IllPosed
            |> Error
        | Some closed ->
            let balanced = balance network closed
            let largest = Dense.norm balanced.Derivatives + Dense.norm balanced.Outputs
            Require.that (largest < 1e250) "The loop's coefficients overflow at this time scale."
            Ok balanced

    /// A bound on the speed of the fastest mode of a closed network.
    let rate (closed: Network) : float =
        closed.Derivatives |> Array.map (Array.take closed.Order) |> Dense.norm
