namespace Hosidf.ReferenceSim

/// How a point of a trajectory varies with the coordinates of its start. Each row is over those coordinates.
type internal Variation =
    {
        At: float
        /// A row for each entry of the state.
        OfState: float[][]
        /// The latest first.
        OfPast: VaryingEvent list
    }

/// Carries small deviations along a trajectory.
module internal Variation =
    /// Deviations of the size of each scale.
    let atStart (system: HybridSystem) (phase: float) (scales: float[]) (past: VaryingEvent list) : Variation =
        let row (i: int) =
            if i < system.Order then
                Dense.scaled scales[i] (Dense.basis scales.Length i)
            else
                Dense.zeros scales.Length

        {
            At = phase
            OfState = Array.init (system.Order + 2) row
            OfPast = past
        }

    let flowTo (system: HybridSystem) (phase: float) (variation: Variation) : Variation =
        { variation with
            At = phase
            OfState = system.Flow.Transport(variation.OfState, phase - variation.At)
        }

    /// How an output varies at a fixed phase.
    let ofOutput (system: HybridSystem) (output: int) (variation: Variation) : float[] =
        let row = Dense.combine system.Outputs[output] variation.OfState

        for event in
            variation.OfPast
            |> Seq.takeWhile (fun event -> variation.At - event.Nominal.Phase < event.Nominal.Span) do
            Dense.addScaled -(PastEvents.slope [| event.Nominal |] output variation.At) event.OfPhase row

            for j, ofJump in Array.indexed event.OfJumps do
                let alone =
                    { event.Nominal with
                        Jumps = Dense.basis event.OfJumps.Length j
                    }

                Dense.addScaled (PastEvents.value [| alone |] output variation.At) ofJump row

        row

    /// Carries the variation to just after a reset. Unless its phase is fixed, the reset moves with the trigger's zero.
    let across (system: HybridSystem) (earlier: Variation) (reset: Reset) : Variation =
        let before = flowTo system reset.Phase earlier

        let slope (output: int) =
            system.Slope(output, reset.Phase, reset.Before, reset.Past)

        let shift =
            if system.FixedResets.IsSome then
                Dense.zeros before.OfState[0].Length
            else
                Dense.scaled (-1.0 / slope (int Tap.Trigger)) (ofOutput system (int Tap.Trigger) before)

        let ofJump (state: ResetState) =
            Dense.plusScaled (ofOutput system state.Output before) (slope state.Output) shift
            |> Dense.scaled state.JumpFactor

        let ofJumps = Array.map ofJump system.Network.ResetStates

        // A later jump has had less time to flow.
        let ofState =
            system.Flow.Velocity(system.Displacement reset.Event.Jumps)
            |> Array.map2 (fun row speed -> Dense.plusScaled row -speed shift) before.OfState

        for state, row in Array.zip system.Network.ResetStates ofJumps do
            Dense.addScaled (1.0 / system.Network.Unit state) row ofState[state.Index]

        { before with
            OfState = ofState
            OfPast =
                {
                    Nominal = reset.Event
                    OfPhase = shift
                    OfJumps = ofJumps
                }
                :: before.OfPast
        }

    /// The same event one span of the cycle earlier.
    let spanBefore (cycle: Cycle) (event: VaryingEvent) : VaryingEvent =
        { event with
            Nominal = PastEvents.shifted -cycle.Span cycle.Sign event.Nominal
            OfJumps = Array.map (Dense.scaled cycle.Sign) event.OfJumps
        }
