namespace Hosidf.Verification

open System.Threading
open Hosidf.Analysis.Simulating
open Hosidf.ReferenceSim

/// A random loop whose plant is known to the simulator, and to the engine only through a measurement.
[<NoEquality; NoComparison>]
type internal TrueLoop =
    {
        Recipe: Recipe
        /// The factor on the recipe's C3.
        Gain: float
        /// The loop as the simulator takes it, with the true plant.
        Model: SimulatorModel
        /// Whether it settles in the simulator when nothing resets. If not, it diverges there.
        IsStable: bool
    }

    /// The plant's poles in the open right half plane.
    member this.UnstablePoles: int =
        this.Recipe.Plant
        |> List.sumBy (function
            | Lag pole when pole < 0.0 -> 1
            | Resonance(_, damping) when damping < 0.0 -> 2
            | _ -> 0)

module internal TrueLoop =
    /// The rigid body, and whether its phase calls for a lead. Each has a positive gain at high frequency.
    let private body (isUnstable: bool) (dice: Dice) =
        let corner = dice.LogUniform(0.03, (if isUnstable then 1.0 else 0.5))

        match isUnstable, dice.Below 5 with
        | true, 0 -> [ Gain -1.0; Lag -corner ], false
        | true, 1 -> [ Resonance(corner, -dice.LogUniform(0.01, 0.3)) ], true
        | true, _ -> [ Gain -1.0; Lag -corner; Lag corner ], true
        | false, 0 -> [ Lag corner; Lag(dice.LogUniform(2.0, 20.0)) ], false
        | false, 1 -> [ Integrator 1.0; Lag corner ], true
        | false, 2 -> [ Integrator 1.0; Integrator 1.0 ], true
        | false, _ -> [ Resonance(corner, dice.LogUniform(0.001, 0.3)) ], true

    let private mode (dice: Dice) =
        let pole = dice.LogUniform(1.5, 20.0)
        Mode(dice.LogUniform(0.75 * pole, 1.3 * pole), pole, dice.LogUniform(0.001, 0.03))

    let private draw (seed: int) (dice: Dice) : Recipe =
        let rigid, needsLead = body (seed % 4 = 1) dice
        let loop = RandomLoop.draw dice

        let loop =
            { loop with
                C3 =
                    [
                        if needsLead then
                            LeadLag(dice.LogUniform(0.2, 0.5), dice.LogUniform(3.0, 10.0))
                        yield! loop.C3
                    ]
                Plant =
                    [
                        yield! rigid
                        if seed % 7 = 3 then
                            let zero = dice.LogUniform(2.0, 20.0)
                            LeadLag(-zero, dice.LogUniform(zero, 4.0 * zero))
                        for _ in 1 .. max 0 (seed % 5 - 2) do
                            mode dice
                        if dice.Below 2 = 0 then
                            Delay(dice.LogUniform(0.01, 0.5))
                    ]
            }

        if seed % 11 < 4 then
            RandomLoop.withClock dice loop
        else
            loop

    /// The factor between the designed gain and the one that is set: mostly 1, and sometimes far off or of the wrong
    /// sign.
    let private mistuning (dice: Dice) =
        match dice.Below 8 with
        | 0 -> -1.0
        | 1
        | 2 -> dice.LogUniform(0.1, 5.0)
        | _ -> 1.0

    /// The loop of a seed. The seed itself says what it has, so that the draws which are thrown away do not thin out
    /// the harder kinds: a quarter of the plants are unstable, a seventh have a zero on the right and two fifths
    /// flexible modes, four in eleven loops have a clock, and a third are unstable without their resets.
    let ofSeed (seed: int) (dice: Dice) (cancellation: CancellationToken) : TrueLoop =
        let wanted = if seed % 3 = 0 then Outcome.Diverged else Outcome.Completed

        let attempt (_: int) =
            let recipe = draw seed dice
            let gain = Decimals.significant 4 (mistuning dice * Recipe.gain recipe)
            let loaded = Recipe.load $"measured-{seed}-true.toml" (Recipe.text recipe gain None)

            {
                Recipe = recipe
                Gain = gain
                Model = SimulatorModel.Of(loaded, cancellation)
                IsStable = wanted = Outcome.Completed
            }

        Seq.initInfinite attempt
        |> Seq.find (fun loop -> Recipe.baseLinearOutcome loop.Recipe loop.Model = wanted)
