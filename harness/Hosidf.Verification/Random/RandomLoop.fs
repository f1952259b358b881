namespace Hosidf.Verification

open Hosidf.ReferenceSim

/// Random draws that are the same on every machine, which System.Random does not promise. Each keeps three digits, so
/// that the last bit of a machine's power function changes nothing.
[<Sealed>]
type internal Dice(seed: int) =
    let noise = Noise seed

    let next () =
        System.Math.ScaleB(float (noise.NextBits() >>> 11), -53)

    member _.Below(count: int) : int = int (next () * float count)

    /// Nearly Gaussian, with a standard deviation of 1.
    member _.Gaussian() : float = noise.Next()

    member _.LogUniform(low: float, high: float) : float =
        Decimals.significant 3 (low * (high / low) ** next ())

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

    /// Any loop without a delay, stable or not.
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
            Clock = None
        }

    let private firstStable (next: unit -> Recipe) =
        Seq.initInfinite (fun _ -> next ()) |> Seq.find Recipe.isStable

    /// The first loop drawn whose base-linear loop is stable. It has neither a delay nor flexible modes.
    let stable (dice: Dice) : Recipe = firstStable (fun () -> draw dice)

    let private withModes (dice: Dice) (recipe: Recipe) =
        let mode () =
            let pole = dice.LogUniform(3.0, 30.0)
            Mode(dice.LogUniform(0.9 * pole, 1.1 * pole), pole, dice.LogUniform(0.005, 0.03))

        { recipe with
            Plant = recipe.Plant @ List.init (1 + dice.Below 3) (fun _ -> mode ())
        }

    /// A delay is mostly the plant's, and sometimes the sensor's.
    let private withDelay (dice: Dice) (recipe: Recipe) =
        let delay = [ Delay(dice.LogUniform(0.01, 0.5)) ]

        if dice.Below 4 = 0 then
            { recipe with C4 = recipe.C4 @ delay }
        else
            { recipe with
                Plant = recipe.Plant @ delay
            }

    let withClock (dice: Dice) (recipe: Recipe) =
        let clock =
            {
                Rate = dice.LogUniform(15.0, 150.0)
                LatencySamples = float (dice.Below 5) * 0.4
                IsHeld = dice.Below 2 = 0
                IsPrewarped = false
                Law = AtEachZero
            }

        { recipe with Clock = Some clock }

    let private withPrewarping (_: Dice) (recipe: Recipe) =
        { recipe with
            Clock = recipe.Clock |> Option.map (fun clock -> { clock with IsPrewarped = true })
        }

    let private withLaw (law: RandomLaw) (recipe: Recipe) =
        { recipe with
            Clock = recipe.Clock |> Option.map (fun clock -> { clock with Law = law })
        }

    let private withDwell (dice: Dice) =
        withLaw (Dwell(dice.LogUniform(0.05, 2.0)))

    let private withHigs (dice: Dice) (recipe: Recipe) =
        withLaw
            (Higs(dice.LogUniform(0.5, 2.0)))
            { recipe with
                Element = Lag(dice.LogUniform(0.1, 3.0))
                Cs = []
            }

    /// The stable loop of a seed. The seed itself says what the loop has, so that throwing away unstable draws does
    /// not thin out the harder kinds: every second has a delay, every fifth lightly damped modes, and every
    /// seventh a clock, of which a third prewarp and a quarter each have a dwell and a HIGS.
    let ofSeed (seed: int) (dice: Dice) : Recipe =
        let every (count: int) (add: Dice -> Recipe -> Recipe) =
            if seed % count = 0 then add dice else id

        firstStable (fun () ->
            draw dice
            |> every 5 withModes
            |> every 2 withDelay
            |> every 7 withClock
            |> every 21 withPrewarping
            |> (if seed % 28 = 7 then withDwell dice
                elif seed % 28 = 14 then withHigs dice
                else id))
