namespace Hosidf.ReferenceSim

/// A hybrid integrator-gain system on a clock: h integrates omega z, and stays between 0 and gain * z. It keeps h
/// itself and writes it over the element's one state. What it counts as a reset is a switch between its two modes.
[<Sealed>]
type HigsLaw(omega: float, gain: float) =
    interface IJumpLaw with
        member _.Start(gamma: float[], period: float) : ISampledLaw =
            let h, isClipped = ref 0.0, ref false

            { new ISampledLaw with
                member _.Step(states: float[], input: float, _: float) : bool =
                    let free, before = h.Value + omega * period * input, isClipped.Value

                    if gamma[0] <> 1.0 then
                        h.Value <-
                            if free * input <= 0.0 then 0.0
                            elif abs free > gain * abs input then gain * input
                            else free

                        isClipped.Value <- h.Value <> free
                        states[0] <- h.Value

                    isClipped.Value <> before
            }

        member _.JumpFactor(_: float) : float option = None
        member this.Homogeneous: IJumpLaw = this
        member _.StateRule: StateRule = StateRule.BackwardEuler
