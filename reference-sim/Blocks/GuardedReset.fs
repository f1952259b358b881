namespace Hosidf.ReferenceSim

/// A reset that passes over a change of sign until the trigger has been outside a dead band since the last reset or
/// the start, and until a dwell in seconds has passed since the last reset. Either may be 0.
[<Sealed>]
type GuardedReset(deadBand: float, dwell: float) =
    /// A dwell that is a whole number of samples must not be lost to rounding.
    let rounding = 1e-9

    interface IJumpLaw with
        member _.Start(gamma: float[], period: float) : ISampledLaw =
            let plain, trial =
                ZeroCrossingReset.Law.Start(gamma, period), Dense.zeros gamma.Length

            let largest, since = ref 0.0, ref infinity

            { new ISampledLaw with
                member _.Step(states: float[], input: float, trigger: float) : bool =
                    since.Value <- since.Value + 1.0
                    let isAllowed = largest.Value > deadBand && since.Value + rounding >= dwell / period

                    let resets =
                        plain.Step((if isAllowed then states else trial), input, trigger) && isAllowed

                    largest.Value <- max (abs trigger) (if resets then 0.0 else largest.Value)

                    if resets then
                        since.Value <- 0.0

                    resets
            }

        member _.JumpFactor(_: float) : float option = None
        member _.Homogeneous: IJumpLaw = GuardedReset(0.0, dwell)
        member _.StateRule: StateRule = StateRule.AsTheStage
