namespace Hosidf.Verification

/// SplitMix64, since System.Random does not promise the same numbers in every version. Each draw keeps three digits,
/// so that the last bit of a machine's power function changes nothing.
[<Sealed>]
type internal Dice(seed: int) =
    let mutable state = uint64 seed

    let mix (shift: int) (factor: uint64) (bits: uint64) = (bits ^^^ (bits >>> shift)) * factor

    let next () =
        state <- state + 0x9E3779B97F4A7C15UL

        let bits =
            state
            |> mix 30 0xBF58476D1CE4E5B9UL
            |> mix 27 0x94D049BB133111EBUL
            |> mix 31 1UL

        float (bits >>> 11) / 9007199254740992.0

    member _.Below(count: int) : int = int (next () * float count)

    member _.LogUniform(low: float, high: float) : float =
        Digits.significant 3 (low * (high / low) ** next ())

module internal RandomLoop =
    let private gamma (dice: Dice) =
        if dice.Below 4 = 0 then
            0.0
        else
            float (dice.Below 171 - 80) / 100.0

    let private element (dice: Dice) =
        let corner = dice.LogUniform(0.1, 3.0)

        match dice.Below 6 with
        | 0 -> Integrator(dice.LogUniform(0.03, 1.0)), [ gamma dice ]
        | 1
        | 2 -> Lag corner, [ gamma dice ]
        | 3 -> LeadLag(dice.LogUniform(2.0 * corner, 8.0 * corner), corner), [ gamma dice ]
        | 4 -> Resonance(corner, dice.LogUniform(0.3, 1.2)), [ gamma dice ]
        | _ -> Resonance(corner, dice.LogUniform(0.3, 1.2)), [ gamma dice; gamma dice ]

    let private plant (dice: Dice) =
        let corner = dice.LogUniform(0.03, 0.5)

        match dice.Below 5 with
        | 0 -> [ Resonance(corner, dice.LogUniform(0.01, 0.7)) ]
        | 1 -> [ Lag corner ]
        | 2 -> [ Integrator 1.0; Lag(dice.LogUniform(0.5, 5.0)) ]
        | 3 -> [ Integrator 1.0; Integrator 1.0 ]
        | _ -> [ Lag corner; Resonance(8.0, 0.025) ]

    let private controller (dice: Dice) =
        [
            if dice.Below 2 = 0 then
                ProportionalIntegral(dice.LogUniform(0.02, 0.3))
            for _ in 1 .. dice.Below 3 do
                LeadLag(dice.LogUniform(0.2, 0.67), dice.LogUniform(1.5, 15.0))
            if dice.Below 3 > 0 then
                Lag(dice.LogUniform(5.0, 50.0))
        ]

    /// Any loop, stable or not.
    let draw (dice: Dice) : Recipe =
        let filter () =
            LeadLag(dice.LogUniform(0.2, 5.0), dice.LogUniform(0.2, 10.0))

        let sometimes (factors: Factor list) =
            if dice.Below 2 = 0 then [] else factors

        let element, gamma = element dice

        {
            CrossoverHz = dice.LogUniform(0.1, 5000.0)
            Element = element
            Gamma = gamma
            C1 = sometimes [ filter () ]
            C2 =
                if element.IsIntegrator then
                    Some []
                elif dice.Below 3 = 0 then
                    Some [ Gain(dice.LogUniform(0.1, 1.0)); filter () ]
                else
                    None
            C3 = controller dice
            C4 = sometimes [ Gain(dice.LogUniform(0.5, 2.0)); Lag(dice.LogUniform(5.0, 50.0)) ]
            Cs =
                sometimes
                    [
                        if dice.Below 4 = 0 then
                            Lag(dice.LogUniform(0.1, 5.0))
                        else
                            filter ()
                    ]
            Plant = plant dice
        }

    /// The first loop drawn whose base-linear loop is stable.
    let stable (dice: Dice) : Recipe =
        Seq.initInfinite (fun _ -> draw dice)
        |> Seq.find (fun recipe -> Recipe.isStable (Recipe.load "generated" (Recipe.toToml recipe)).Loop)
