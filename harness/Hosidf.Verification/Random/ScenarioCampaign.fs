namespace Hosidf.Verification

open Hosidf.Analysis.Scenarios
open Hosidf.Formats.Loops

/// A random sampled loop with random hardware and a random scenario.
module private RandomScenario =
    let private pick (dice: Dice) (choices: 'Choice list) = choices[dice.Below choices.Length]

    /// The integrator is not always in C3, and sometimes there are two.
    let private withIntegrators (dice: Dice) (recipe: Recipe) =
        let integrators, others = recipe.C3 |> List.partition _.IsProportionalIntegral
        let another = [ ProportionalIntegral(dice.LogUniform(0.005, 0.03)) ]

        pick
            dice
            [
                recipe
                { recipe with
                    C1 = recipe.C1 @ integrators
                    C3 = others
                }
                { recipe with
                    C2 = recipe.C2 |> Option.map ((@) another)
                }
                { recipe with C3 = another @ recipe.C3 }
            ]

    /// Times are in periods of the crossover, so that every loop is put to work.
    let private scenario (dice: Dice) (hertz: float) =
        let number = Decimals.shortest

        let time (low: float) (high: float) =
            $"\"{number (dice.LogUniform(low, high))}/{number hertz}\""

        let size () =
            number (pick dice [ 1.0; -1.0 ] * dice.LogUniform(0.1, 10.0))

        // The widths are drawn on their own, so that many moves are too short to reach their bounds.
        let move () =
            let distance = size ()

            let bounds =
                List.init (2 + dice.Below 3) (fun _ -> dice.LogUniform(0.2, 3.0) / hertz)
                |> List.scan (fun bound width -> Decimals.significant 4 (bound / width)) (abs (float distance))
                |> List.tail
                |> Seq.map2 (fun key bound -> $"{key} = {number bound}") [ "velocity"; "acceleration"; "jerk"; "snap" ]

            $"""{{ distance = {distance}, {String.concat ", " bounds}, start = {time 0.1 1.0} }}"""

        let step () = $"{{ step = {size ()} }}"

        let sine () =
            $"{{ hz = {number (dice.LogUniform(0.1 * hertz, 3.0 * hertz))}, amplitude = {size ()} }}"

        let noise () =
            let corner = number (dice.LogUniform(0.2 * hertz, 3.0 * hertz))
            $"{{ rms = {number (dice.LogUniform(0.01, 0.3))}, shape = \"lowpass({corner}, 0.3)\" }}"

        let gain (power: int) = $"\"{size ()}/wc^{power}\""

        [
            "\n[scenarios.drawn]"
            match dice.Below 8 with
            | 0 -> $"reference = {step ()}"
            | 1 ->
                $"reference = {noise ()}"
                "noise = { rms = 0.003 }"
            | 2 -> $"reference = [{move ()}, {noise ()}]"
            | 3 ->
                $"reference = [{move ()}, {sine ()}]"
                $"disturbance = {step ()}"
                $"noise = {move ()}"
            | _ ->
                $"reference = {move ()}"

                $"feedforward = {{ velocity = {gain 1}, acceleration = {gain 2}, jerk = {gain 3}, "
                + $"lead = {time 0.01 0.2} }}"
            $"seconds = {time 30.0 60.0}"
            $"band = {number (dice.LogUniform(0.003, 0.3))}"
            $"window = {time 0.3 3.0}\n"
        ]
        |> String.concat "\n"

    let text (seed: int) (options: GateOptions) : string =
        // Every seventh random loop has a clock.
        let dice = Dice seed

        let recipe =
            RandomLoop.ofSeed (7 * (seed % 100_000_000)) dice |> withIntegrators dice

        let ideal =
            $"# The random scenario of seed {seed}.\n{Recipe.toToml recipe}{scenario dice recipe.CrossoverHz}"

        // A limit that is never reached would test nothing.
        let given = LoopScenario.Of(Recipe.load "drawn" ideal, null, ScenarioFiles())[0]

        let needed =
            (ScenarioCheck.engine given.Loop given options).Figures.TryFind "peakForce"

        let limit () =
            Decimals.significant 3 (dice.LogUniform(0.2, 0.9) * min 1e6 (defaultArg needed 1.0))

        [
            ideal
            "[hardware]"
            if dice.Below 3 = 0 then
                $"resolution = {Decimals.shortest (dice.LogUniform(1e-4, 0.01))}"
            if dice.Below 3 > 0 then
                $"saturation = [{Decimals.shortest -(limit ())}, {Decimals.shortest (limit ())}]"
                $"""anti_windup = {if dice.Below 5 > 0 then "true" else "false"}"""
            ""
        ]
        |> String.concat "\n"

/// Holds the engine's scenarios to the simulator on random loops. A seed names one file, the same on every machine.
[<AbstractClass; Sealed>]
type ScenarioCampaign =
    /// The name and the text of the loop file of a seed.
    static member File(seed: int, options: GateOptions) : string * string =
        $"scenario-{seed}.toml", RandomScenario.text seed options

    /// Checks the scenarios of `count` seeds from `seed` on.
    static member Run(seed: int, count: int, options: GateOptions) : GateResult =
        let ofSeed (own: int) =
            LoopUnderTest.Of(ScenarioCampaign.File(own, options) ||> Recipe.load, Predictor.engine, options)
            |> ScenarioCheck.check
            |> List.map (fun point ->
                { point with
                    Reproduce = $"hosidf verify --scenarios 1 --seed {own} --save ." :: point.Reproduce
                })

        CheckedPoint.summarise "scenario"
        |> Seeds.run options (seed, count) (ofSeed, CheckedPoint.verdict >> (=) Verdict.Failed)
