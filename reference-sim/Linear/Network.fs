namespace Hosidf.ReferenceSim

/// The signals that a network gives, in the order of its `Outputs`.
type internal Tap =
    | E = 0
    | Y = 1
    | U = 2
    | M = 3
    | Z = 4
    | Trigger = 5

/// The loop between resets, in balanced states x and with phase for time. Every row is over [x; input; e]:
/// keeping e as an unknown of its own spares it the cancellation in r - y where the loop gain is high.
type internal Network =
    {
        Derivatives: float[][]
        /// The row that e equals.
        Feedback: float[]
        Outputs: float[][]
        /// What a reset multiplies each state by.
        Gamma: float[]
    }

    member this.Order: int = this.Gamma.Length

module internal Network =
    /// The delays that a simulation has to approximate.
    let delays (loop: Loop) (injection: Injection) : float list =
        [ loop.C1; loop.C2; loop.C3; loop.Cs; loop.Plant ]
        @ (if injection = Injection.OpenLoop then [] else [ loop.C4 ])
        |> List.map (fun block -> block.Delay)
        |> List.filter (fun delay -> delay > 0.0)

    /// The row over [x; input] that is left once e is eliminated.
    let close (network: Network) (row: float[]) : float[] =
        let last = network.Order + 1
        Dense.plusScaled row[.. last - 1] (row[last] / (1.0 - network.Feedback[last])) network.Feedback[.. last - 1]

    let private connect (loop: Loop) (injection: Injection) (omega: float) (padeOrder: int) =
        let realise (block: Block) =
            Realisation.rationalPart block
            @ (if block.Delay > 0.0 then
                   [ Pade.section padeOrder block.Delay ]
               else
                   [])

        let element = [ Realisation.ofElement loop.Element ]
        let c1, c2, c3 = realise loop.C1, realise loop.C2, realise loop.C3
        let cs, plant = realise loop.Cs, realise loop.Plant

        let c4 =
            if injection = Injection.OpenLoop then
                [ Realisation.constant 0.0 ]
            else
                realise loop.C4

        let order = List.sumBy Realisation.order [ c1; element; c2; c3; cs; plant; c4 ]
        let derivatives = ResizeArray()
        let wire = Realisation.wire derivatives

        let withInput (enters: bool) (signal: float[]) =
            Dense.plusScaled signal (if enters then 1.0 else 0.0) (Dense.basis (order + 2) order)

        let e = Dense.basis (order + 2) (order + 1)
        let z = wire c1 e
        let m = wire element z
        let trigger = wire cs z
        let u = wire c3 (Dense.plusScaled m 1.0 (wire c2 z))
        let y = wire plant (withInput (injection = Injection.Disturbance) u)
        let sensed = wire c4 (withInput (injection = Injection.Noise) y)
        let gamma = Array.create order 1.0
        loop.Element.Gamma.CopyTo(gamma, Realisation.order c1)

        {
            Derivatives = derivatives.ToArray() |> Array.map (Array.map (fun entry -> entry / omega))
            Feedback =
                Dense.scaled -1.0 sensed
                |> withInput (injection = Injection.Reference || injection = Injection.OpenLoop)
            Outputs = [| e; y; u; m; z; trigger |]
            Gamma = gamma
        }

    let private balance (network: Network) =
        let scales =
            network.Derivatives |> Array.map (close network) |> Dense.balancingScales

        let rescale = Array.map2 (*) (Array.append scales [| 1.0; 1.0 |])

        { network with
            Derivatives =
                Array.map2 (fun scale row -> Dense.scaled (1.0 / scale) (rescale row)) scales network.Derivatives
            Feedback = rescale network.Feedback
            Outputs = Array.map rescale network.Outputs
        }

    /// The network of a loop whose unit of time is 1 / omega.
    let build (loop: Loop) (injection: Injection) (omega: float) (padeOrder: int) : Result<Network, Halt> =
        let network = connect loop injection omega padeOrder

        if abs (1.0 - Array.last network.Feedback) < 1e-12 then
            Error
                {
                    Outcome = Outcome.IllPosed
                    Reason = "the loop is ill-posed: its direct feedthrough is -1, so e has no unique value"
                }
        else
            let balanced = balance network
            let largest = Dense.norm balanced.Derivatives + Dense.norm balanced.Outputs
            Require.that (largest < 1e250) "The loop's coefficients overflow at this time scale."
            Ok balanced
